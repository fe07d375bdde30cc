/** Marginalizes what nothing reads again, so that pieces that differ only there become one. */
import { marginalize, type Piece, PieceSum, type Sink } from "../pieces/piece.js";
import type { RunContext } from "../run/context.js";
import type { Step } from "../run/plan.js";

/** A sink that first marginalizes the `dead` slots and, after draws, the temporaries. */
export function tidying(dead: readonly number[], draws: boolean, context: RunContext, emit: Sink): Sink {
  if (dead.length === 0 && !draws) return emit;
  const isDropped = (slot: number): boolean => dead.includes(slot) || (draws && context.scope.temporaries.has(slot));
  return (piece) => marginalize(piece, isDropped, emit);
}

/** What `split` emits for each block of a branching step, without the variables that only the other block needs. */
export function splitInTwo(
  step: Step,
  context: RunContext,
  split: (first: Sink, second: Sink) => void,
): [Piece[], Piece[]] {
  const [first, second] = [new PieceSum(), new PieceSum()];
  const { unneeded, draws } = step;
  split(tidying(unneeded[0], draws, context, first.add), tidying(unneeded[1], draws, context, second.add));
  return [first.pieces, second.pieces];
}
