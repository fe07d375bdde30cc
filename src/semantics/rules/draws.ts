/** The generating function of each distribution. An infinite draw lives in a temporary variable. */
import { reduce } from "../../algebra/forms/cancel.js";
import { Form } from "../../algebra/forms/form.js";
import { exp, log } from "../../algebra/forms/functions.js";
import { Rational } from "../../algebra/numbers/rational.js";
import { checkedExponent } from "../../algebra/polynomials/monomial.js";
import type { Distribution, Expression, ExpressionOf } from "../../language/tree.js";
import { bySign } from "../operations/restrict.js";
import { AffineValue, type ValueSink } from "../pieces/affine.js";
import { type Piece, settle, weighted } from "../pieces/piece.js";
import { drawOrRecall } from "../planning/fixed-operands.js";
import type { RunContext } from "../run/context.js";
import { brief, domainError } from "../run/refusals.js";
import { evaluate, evaluateNumber } from "./expression.js";
import { compound, countInto } from "./iid.js";
import { evaluateProbability, evaluateWeight, hasParameter, requireIn } from "./weight.js";

type Draw = ExpressionOf<"draw">;
type Rule = (node: Draw, piece: Piece, context: RunContext, emit: ValueSink) => void;

/** A wider uniform distribution stays a closed form until its values are needed. */
const MAX_LISTED_VALUES = 256n;

const RULES: Readonly<Record<Distribution, Rule>> = { bernoulli, unif, binomial, geometric, poisson, logdist };

export function draw(node: Draw, piece: Piece, context: RunContext, emit: ValueSink): void {
  drawOrRecall(node, piece, context, RULES[node.distribution], emit);
}

/** Multiplies by the generating function that `series` gives for the draw's own indeterminate. */
export function drawFrom(
  node: Expression,
  piece: Piece,
  context: RunContext,
  series: (x: Form) => Form,
  emit: ValueSink,
): void {
  const slot = context.scope.temporaryOf(node);
  settle(piece.state, piece.form.multiply(series(Form.symbol(slot))), (part) => emit(part, AffineValue.slot(slot)));
}

function bernoulli({ operands }: Draw, piece: Piece, context: RunContext, emit: ValueSink): void {
  evaluateProbability(operands[0], piece, context, (part, p) => {
    if (!p.isOne) emit(weighted(part, p.complement()), AffineValue.ZERO);
    if (!p.isZero) emit(weighted(part, p), AffineValue.ONE);
  });
}

function unif(node: Draw, piece: Piece, context: RunContext, emit: ValueSink): void {
  evaluateNumber(node.operands[0], piece, "an end of unif", context, (first, low) =>
    evaluateNumber(node.operands[1], first, "an end of unif", context, (part, high) => {
      const call = `unif(${brief(low)}, ${brief(high)})`;
      if (!low.isInteger || !high.isInteger) throw domainError(`The ends of ${call} must be whole numbers.`, node);
      const count = high.numerator - low.numerator + 1n;
      if (count <= 0n) throw domainError(`${call} is empty. Write the lower end first.`, node);
      const share = weighted(part, Form.rational(Rational.of(1n, count)));
      if (count <= MAX_LISTED_VALUES) {
        for (let value = low.numerator; value <= high.numerator; value++) emit(share, AffineValue.integer(value));
        return;
      }
      const series = (x: Form): Form => Form.ONE.subtract(x.power(checkedExponent(count))).divide(Form.ONE.subtract(x));
      drawFrom(node, share, context, series, (last, value) => emit(last, value.add(AffineValue.of(low))));
    }),
  );
}

function binomial(node: Draw, piece: Piece, context: RunContext, emit: ValueSink): void {
  const slot = context.scope.temporaryOf(node);
  countInto(slot, node.operands[0], piece, context, (counted) =>
    evaluateProbability(node.operands[1], counted, context, (part, p) => {
      const trial = p.complement().add(p.multiply(Form.symbol(slot)));
      compound(part, slot, trial, (last) => emit(last, AffineValue.slot(slot)));
    }),
  );
}

function geometric(node: Draw, piece: Piece, context: RunContext, emit: ValueSink): void {
  evaluateWeight(node.operands[0], piece, context, (part, p) => {
    requireIn(p, "success", "The probability of geometric", node, context);
    drawFrom(node, part, context, (x) => p.divide(Form.ONE.subtract(p.complement().multiply(x))), emit);
  });
}

function logdist(node: Draw, piece: Piece, context: RunContext, emit: ValueSink): void {
  evaluateWeight(node.operands[0], piece, context, (part, p) => {
    requireIn(p, "proper", "The parameter of logdist", node, context);
    drawFrom(node, part, context, (x) => log(Form.ONE.subtract(p.multiply(x))).divide(log(p.complement())), emit);
  });
}

const poissonSeries = (rate: Form, x: Form): Form => exp(rate.multiply(x.subtract(Form.ONE)));

function poisson(node: Draw, piece: Piece, context: RunContext, emit: ValueSink): void {
  const fixed = (part: Piece, rate: Form): void => {
    requireIn(rate, "rate", "The rate of poisson", node, context);
    drawFrom(node, part, context, (x) => poissonSeries(rate, x), emit);
  };
  const [factor, scaled] = splitRate(node.operands[0], context);
  if (!scaled) {
    evaluateWeight(node.operands[0], piece, context, fixed);
    return;
  }
  const withUnit = (part: Piece, unit: Form): void =>
    evaluate(scaled, part, context, (last, given) => {
      const value = given.on(last);
      if (value.isConstant) fixed(last, unit.times(value.constant));
      else poissonOfVariables(node, last, unit, value, context, emit);
    });
  if (factor) evaluateWeight(factor, piece, context, withUnit);
  else withUnit(piece, Form.ONE);
}

/** A rate as a symbolic factor without variables, times an expression without parameters, if it is one. */
function splitRate(rate: Expression, context: RunContext): [factor?: Expression, scaled?: Expression] {
  if (!hasParameter(rate)) return [undefined, rate];
  if (rate.kind !== "binary" || rate.operator !== "*") return [];
  const [factor, scaled] = hasParameter(rate.left) ? [rate.left, rate.right] : [rate.right, rate.left];
  return hasParameter(scaled) || context.scope.reads(factor) !== 0n ? [] : [factor, scaled];
}

/** A rate of `n/d` is the sum of `n` draws with the rate `1/d`. */
function poissonOfVariables(
  node: Draw,
  piece: Piece,
  unit: Form,
  rate: AffineValue,
  context: RunContext,
  emit: ValueSink,
): void {
  const slot = context.scope.temporaryOf(node);
  const scale = Rational.of(rate.denominator);
  const step = requireIn(unit, "rate", "The rate of poisson", node, context).times(scale.inverse());
  const refuse = (): never => {
    throw domainError("The rate of poisson can be negative, but it must be at least 0.", node);
  };
  bySign(piece, rate, context, refuse, (valid) =>
    countInto(slot, rate.times(scale), valid, context, (counted) =>
      compound(counted, slot, poissonSeries(step, Form.symbol(slot)), (part) => emit(part, AffineValue.slot(slot))),
    ),
  );
}

export function categorical(
  node: ExpressionOf<"categorical">,
  piece: Piece,
  context: RunContext,
  emit: ValueSink,
): void {
  let parts: [Piece, Form[]][] = [[piece, []]];
  for (const { probability } of node.outcomes) {
    const extended: [Piece, Form[]][] = [];
    for (const [part, earlier] of parts) {
      evaluateProbability(probability, part, context, (next, weight) => extended.push([next, [...earlier, weight]]));
    }
    parts = extended;
  }
  for (const [part, weights] of parts) {
    requireIn(reduce(Form.sum(weights)), "one", "The sum of these probabilities", node, context);
    node.outcomes.forEach(({ value }, i) => {
      if (!weights[i].isZero) evaluate(value, weighted(part, weights[i]), context, emit);
    });
  }
}
