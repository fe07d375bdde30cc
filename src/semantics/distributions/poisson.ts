import { Form } from "../../algebra/forms/form.js";
import { exp } from "../../algebra/forms/functions.js";
import { NATURAL } from "../../algebra/numbers/range.js";
import { Rational } from "../../algebra/numbers/rational.js";
import type { Expression, ExpressionOf } from "../../language/tree.js";
import { hasParameter } from "../../language/walk.js";
import { requireIn } from "../operations/domains.js";
import { compound, drawFrom } from "../operations/drawing.js";
import { bySign } from "../operations/restrict.js";
import { store } from "../operations/store.js";
import { AffineValue, type ValueSink } from "../pieces/affine.js";
import type { Piece } from "../pieces/piece.js";
import type { RunContext } from "../run/context.js";
import { domainError } from "../run/refusals.js";
import type { DistributionDefinition } from "./definition.js";

/** `poisson(r)`: `exp(r (X - 1))`. */
export const poisson: DistributionDefinition = {
  draw(node, piece, context, evaluate, emit) {
    const fixed = (part: Piece, rate: Form): void => {
      requireIn(rate, "rate", "The rate of poisson", node, context);
      drawFrom(node, part, context, (x) => poissonSeries(rate, x), emit);
    };
    const [factor, scaled] = splitRate(node.operands[0], context);
    if (!scaled) {
      evaluate.weight(node.operands[0], piece, context, fixed);
      return;
    }
    const withUnit = (part: Piece, unit: Form): void =>
      evaluate.value(scaled, part, context, (last, given) => {
        const value = given.on(last);
        if (value.isConstant) fixed(last, unit.times(value.constant));
        else poissonOfVariables(node, last, unit, value, context, emit);
      });
    if (factor) evaluate.weight(factor, piece, context, withUnit);
    else withUnit(piece, Form.ONE);
  },
  range: () => NATURAL,
  shape: ([parameter]) => ({ kind: "unbounded", parameter, domain: "rate", least: 0n, mean: "parameter" }),
};

const poissonSeries = (rate: Form, x: Form): Form => exp(rate.multiply(x.subtract(Form.ONE)));

/** A rate as a symbolic factor without variables, times an expression without parameters, if it is one. */
function splitRate(rate: Expression, context: RunContext): [factor?: Expression, scaled?: Expression] {
  if (!hasParameter(rate)) return [undefined, rate];
  if (rate.kind !== "binary" || rate.operator !== "*") return [];
  const [factor, scaled] = hasParameter(rate.left) ? [rate.left, rate.right] : [rate.right, rate.left];
  return hasParameter(scaled) || context.scope.reads(factor) !== 0n ? [] : [factor, scaled];
}

/** A rate of `n/d` is the sum of `n` draws with the rate `1/d`. */
function poissonOfVariables(
  node: ExpressionOf<"draw">,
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
    store(valid, rate.times(scale), { slot }, context, (counted) =>
      compound(counted, slot, poissonSeries(step, Form.symbol(slot)), (part) => emit(part, AffineValue.slot(slot))),
    ),
  );
}
