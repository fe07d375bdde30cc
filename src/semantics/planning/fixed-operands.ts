/** What reads no variable and draws nothing is the same on every piece, so it is computed once, on the unit piece. */
import type { Form } from "../../algebra/forms/form.js";
import type { Expression, ExpressionOf } from "../../language/tree.js";
import { hasDraw } from "../../language/walk.js";
import type { WeightSink } from "../distributions/definition.js";
import type { ValueSink } from "../pieces/affine.js";
import { type Piece, UNIT_PIECE, weighted } from "../pieces/piece.js";
import type { RunContext } from "../run/context.js";
import type { DrawOutcomes } from "../run/memo.js";
import type { Step } from "../run/plan.js";

type WeightRule = (expression: Expression, piece: Piece, context: RunContext, emit: WeightSink) => void;

/** Emits the pieces with the weight that the step's own expression has on them. */
export function byWeight(
  expression: Expression,
  step: Step,
  pieces: readonly Piece[],
  context: RunContext,
  evaluate: WeightRule,
  emit: (parts: readonly Piece[], weight: Form) => void,
): void {
  const isFixed = !step.draws && context.scope.reads(expression) === 0n;
  if (isFixed) evaluate(expression, UNIT_PIECE, context, (_, weight) => emit(pieces, weight));
  else for (const piece of pieces) evaluate(expression, piece, context, (part, weight) => emit([part], weight));
}

type DrawRule = (node: ExpressionOf<"draw">, piece: Piece, context: RunContext, emit: ValueSink) => void;

/** Does what `draw` does. The outcomes of a draw with fixed operands are kept from its second use on. */
export function drawOrRecall(
  node: ExpressionOf<"draw">,
  piece: Piece,
  context: RunContext,
  draw: DrawRule,
  emit: ValueSink,
): void {
  const outcomes = fixedOutcomes(node, context, draw);
  if (!outcomes) draw(node, piece, context, emit);
  for (const [{ state, form }, value] of outcomes ?? [])
    emit({ state: piece.state.join(state), form: weighted(piece, form).form }, value);
}

function fixedOutcomes(node: ExpressionOf<"draw">, context: RunContext, draw: DrawRule): DrawOutcomes | undefined {
  const { draws } = context.run.memo.of(context.scope);
  const known = draws.get(node);
  if (known === undefined) draws.set(node, "once");
  if (known !== "once") return known === "varying" ? undefined : known;
  const isFixed = !node.operands.some(hasDraw) && context.scope.readsAll(node.operands) === 0n;
  const outcomes: DrawOutcomes = [];
  if (isFixed) draw(node, UNIT_PIECE, context, (part, value) => outcomes.push([part, value]));
  draws.set(node, isFixed ? outcomes : "varying");
  return isFixed ? outcomes : undefined;
}
