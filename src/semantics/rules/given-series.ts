/** Generating functions that the user writes: priors, and the arguments of `iid` and `sample_pgf`. */

import { Singular } from "../../algebra/control/failures.js";
import { cancel, reduce } from "../../algebra/forms/cancel.js";
import { Form } from "../../algebra/forms/form.js";
import { exp, log, raise, root } from "../../algebra/forms/functions.js";
import { isVariable } from "../../algebra/polynomials/symbols.js";
import { sumOrUnbounded, Unbounded } from "../../algebra/series/expansion.js";
import { flawOf, symbolicCoefficients } from "../../algebra/series/positivity.js";
import type { Expression, ExpressionOf } from "../../language/tree.js";
import { requireIn, type WeightDomain } from "../operations/domains.js";
import { drawFrom } from "../operations/drawing.js";
import { splitAt } from "../operations/restrict.js";
import type { ValueSink } from "../pieces/affine.js";
import { gather, type Piece, settle, UNIT_PIECE } from "../pieces/piece.js";
import { State } from "../pieces/state.js";
import type { RunContext } from "../run/context.js";
import { domainError } from "../run/refusals.js";
import { signsOf } from "./series-signs.js";
import { evaluateWeight } from "./weight.js";

export function drawGiven(node: ExpressionOf<"pgf">, piece: Piece, context: RunContext, emit: ValueSink): void {
  drawFrom(node, piece, context, () => givenSeriesOf(node, context), emit);
}

/** The checked series, in the draw's own indeterminate. */
export function givenSeriesOf(node: ExpressionOf<"pgf">, context: RunContext): Form {
  const slot = context.scope.temporaryOf(node);
  const { givenSeries } = context.run.memo;
  const series =
    givenSeries.get(slot) ?? checkedSeries(node.series, () => slot, "generating function", "one", context)[0];
  givenSeries.set(slot, series);
  return series;
}

/** The prior's pieces, and the mass that it lacks. */
export function priorOf(prior: Expression, context: RunContext): { pieces: Piece[]; missing: Form } {
  const [series, mass] = checkedSeries(
    prior,
    (name) => context.scope.lookUp(name).slot,
    "prior",
    "probability",
    context,
  );
  const pieces = gather((emit) => settle(State.EMPTY, series, emit));
  for (const { slot, variable } of context.scope.slots) {
    const { name, upper } = variable;
    if (upper === undefined) continue;
    const refuse = (): never => {
      throw domainError(`The prior gives \`${name}\` a value above ${upper}, the end of its range.`, prior);
    };
    for (const piece of pieces) splitAt(piece, slot, upper + 1n, undefined, refuse);
  }
  return { pieces, missing: Form.ONE.subtract(mass) };
}

function checkedSeries(
  expression: Expression,
  slotOf: (name: string) => number,
  noun: string,
  domain: WeightDomain,
  context: RunContext,
): [series: Form, mass: Form] {
  const series = reduce(closedForm(expression, slotOf, context));
  const flaw = flawOf(series);
  if (flaw) throw domainError(`This ${noun} ${flaw}.`, expression);
  const { assumptions } = context.run;
  for (const coefficient of symbolicCoefficients(series)) assumptions.add(coefficient, "probability");
  const signs = signsOf(
    expression,
    series,
    (part) => reduce(closedForm(part, slotOf, context)),
    assumptions.constraints,
  );
  if (signs === "negative") throw domainError(`This ${noun} has a negative coefficient.`, expression);
  if (signs === "unknown") {
    const place = noun === "prior" || !expression.at ? "" : ` on line ${expression.at.line}`;
    assumptions.unproved.add(`the ${noun}${place} has no negative coefficient`);
  }
  // The mass of `(1 - p)/(1 - p*z)` is 1, but at `p = 1` it is 0.
  if (
    series.denominator.some(
      ({ factor }) => Form.of(factor.polynomial).hasParameters && factor.indeterminates.some(isVariable),
    )
  )
    assumptions.interiorOnly = true;
  const mass = sumOrUnbounded(series, series.variables);
  if (mass instanceof Unbounded) throw domainError(`The mass of this ${noun} is infinite.`, expression);
  return [series, requireIn(reduce(mass), domain, `The mass of this ${noun}`, expression, context)];
}

function closedForm(expression: Expression, slotOf: (name: string) => number, context: RunContext): Form {
  const convert = (node: Expression): Form => {
    if (node.kind === "variable") return Form.symbol(slotOf(node.name));
    if (node.kind === "unary" && node.operator === "-") return convert(node.operand).negate();
    if (node.kind === "unary" && (node.operator === "exp" || node.operator === "log" || node.operator === "sqrt")) {
      return { exp, log, sqrt: root }[node.operator](convert(node.operand));
    }
    if (node.kind === "binary" && "+-*/^".includes(node.operator)) return cancel(arithmetic(node));
    let weight = Form.ZERO;
    evaluateWeight(node, UNIT_PIECE, context, (_, value) => {
      weight = value;
    });
    return weight;
  };
  const arithmetic = ({ operator, left, right }: ExpressionOf<"binary">): Form => {
    if (operator === "/") return convert(left).multiply(reciprocal(right));
    const [first, second] = [convert(left), convert(right)];
    if (operator === "^") return raise(first, second);
    return operator === "*" ? first.multiply(second) : first.add(operator === "+" ? second : second.negate());
  };
  // Inverting factor by factor keeps the denominator a product.
  const reciprocal = (node: Expression): Form => {
    if (node.kind === "binary" && node.operator === "*") return reciprocal(node.left).multiply(reciprocal(node.right));
    if (node.kind === "binary" && node.operator === "^") return raise(convert(node.left), convert(node.right).negate());
    const divisor = convert(node);
    context.run.assumptions.addDivisor(divisor);
    return divisor.inverse();
  };
  try {
    return convert(expression);
  } catch (error) {
    throw error instanceof Singular
      ? domainError(`This is no generating function: it has ${error.reason}.`, expression)
      : error;
  }
}
