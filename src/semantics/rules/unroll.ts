/** Kleene iteration of a loop's unfolding. What is still in the loop at the end is cut off. */
import type { StatementOf } from "../../language/tree.js";
import { roughMass } from "../operations/enumerate.js";
import { type Piece, PieceSum } from "../pieces/piece.js";
import { tidying } from "../planning/tidying.js";
import { type Accuracy, cutOff, inForce, type RunContext } from "../run/context.js";
import type { Step } from "../run/plan.js";
import { runPlan, splitByGuard } from "./statements.js";

export function unroll(
  loop: StatementOf<"while">,
  step: Step,
  incoming: Piece[],
  accuracy: Accuracy,
  context: RunContext,
): Piece[] {
  const finished = new PieceSum();
  const finish = tidying(step.dead, false, context, finished.add);
  let pieces = incoming;
  for (let iteration = 0; pieces.length > 0; iteration++) {
    const [inside, outside] = splitByGuard(loop.guard, step, pieces, context);
    outside.forEach(finish);
    const { tail, depth } = inForce(accuracy, context.run);
    if (iteration === depth && inside.length > 0 && tail > 0) context.run.reachedDepth = true;
    const kept: Piece[] = [];
    for (const piece of inside) {
      const goesOn = iteration < depth && (tail === 0 || roughMass(piece) > tail);
      if (goesOn) kept.push(piece);
      else cutOff(piece, context);
    }
    pieces = runPlan(step.blocks[0], kept, context);
  }
  return finished.pieces;
}
