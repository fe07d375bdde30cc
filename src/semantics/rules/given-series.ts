/** Generating functions that the user writes: priors, and the arguments of `iid` and `sample_pgf`. */

import { Singular } from "../../algebra/control/failures.js";
import { cancel, reduce } from "../../algebra/forms/cancel.js";
import { Form } from "../../algebra/forms/form.js";
import { exp, log, raise, root } from "../../algebra/forms/functions.js";
import { sumOrUnbounded, Unbounded } from "../../algebra/series/expansion.js";
import { flawOf, symbolicCoefficients } from "../../algebra/series/positivity.js";
import type { Expression, ExpressionOf } from "../../language/tree.js";
import { requireIn } from "../operations/domains.js";
import { drawFrom } from "../operations/drawing.js";
import { splitAt } from "../operations/restrict.js";
import type { Domain } from "../parameters/assumptions.js";
import type { ValueSink } from "../pieces/affine.js";
import { gather, type Piece, settle, UNIT_PIECE } from "../pieces/piece.js";
import { State } from "../pieces/state.js";
import type { RunContext } from "../run/context.js";
import { domainError } from "../run/refusals.js";
import { evaluateWeight } from "./weight.js";

export function drawGiven(node: ExpressionOf<"pgf">, piece: Piece, context: RunContext, emit: ValueSink): void {
  const slot = context.scope.temporaryOf(node);
  const { givenSeries } = context.run.memo;
  const series =
    givenSeries.get(slot) ?? checkedSeries(node.series, () => slot, "generating function", "one", context)[0];
  givenSeries.set(slot, series);
  drawFrom(node, piece, context, () => series, emit);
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
  domain: Domain,
  context: RunContext,
): [series: Form, mass: Form] {
  const series = reduce(closedForm(expression, slotOf, context));
  const flaw = flawOf(series);
  if (flaw) throw domainError(`This ${noun} ${flaw}.`, expression);
  for (const coefficient of symbolicCoefficients(series)) context.run.assumptions.add(coefficient, "probability");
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
    return convert(node).inverse();
  };
  try {
    return convert(expression);
  } catch (error) {
    throw error instanceof Singular
      ? domainError(`This is no generating function: it has ${error.reason}.`, expression)
      : error;
  }
}
