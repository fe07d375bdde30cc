/** A call runs the function's body on the caller's piece, in slots of its own, so that correlations are kept. */

import type { ExpressionOf } from "../../language/tree.js";
import { store } from "../operations/store.js";
import type { ValueSink } from "../pieces/affine.js";
import { gather, marginal, marginalize, type Piece } from "../pieces/piece.js";
import { planOf } from "../planning/liveness.js";
import type { RunContext } from "../run/context.js";
import { evaluate } from "./expression.js";
import { runPlan } from "./statements.js";

export function call(node: ExpressionOf<"call">, piece: Piece, context: RunContext, emit: ValueSink): void {
  const { body, result } = node.callee;
  const scope = context.scope.calleeOf(node);
  const inner: RunContext = { ...context, scope };
  const plan = planOf(body, scope.reads(result), inner);
  let pieces = [piece];
  for (const { name, value } of node.bindings) {
    const target = { ...scope.lookUp(name), at: value.at };
    const earlier = pieces;
    pieces = gather((sink) => {
      for (const part of earlier)
        evaluate(value, part, context, (last, argument) => store(last, argument, target, context, sink));
    });
  }
  const unread = scope.slotsOf(scope.everything & ~plan.liveBefore);
  const own = scope.slotsOf(scope.everything);
  for (const finished of runPlan(
    plan,
    marginal(pieces, (slot) => unread.includes(slot)),
    inner,
  )) {
    evaluate(result, finished, inner, (part, given) => {
      const value = given.on(part);
      // What the result still mentions lives on until the caller's statement ends.
      const kept = value.slots;
      for (const slot of kept) context.scope.temporaries.add(slot);
      const isSpent = (slot: number): boolean =>
        !kept.includes(slot) && (own.includes(slot) || scope.temporaries.has(slot));
      marginalize(part, isSpent, (last) => emit(last, value));
    });
  }
}
