/** The rule for `while`: the closed form where there is one, else guaranteed bounds by unrolling. */

import { LimitExceeded, NoClosedForm, unless } from "../algebra/control/failures.js";
import { withShare } from "../algebra/control/meter.js";
import type { Statement, StatementOf } from "../language/tree.js";
import type { Piece } from "../semantics/pieces/piece.js";
import { planOf } from "../semantics/planning/liveness.js";
import { runPlan, splitByGuard } from "../semantics/rules/statements.js";
import { unroll } from "../semantics/rules/unroll.js";
import { exactly, type LoopRule, type RunContext } from "../semantics/run/context.js";
import type { Step } from "../semantics/run/plan.js";
import { onGap } from "./closed-forms/gap.js";
import { type SolvedLoop, solveLoop } from "./closed-forms/solve.js";

/** The share of the remaining work that solving may use where unrolling can take over. */
const SOLVING_SHARE = 0.6;

/** The rule remembers the loops that it could not solve, so that each refinement of the bounds does not try again. */
export function solvingRule(): LoopRule {
  const unsolved = new Map<Statement, string>();
  return (loop, step, pieces, context) => {
    const { accuracy, run, ledger } = context;
    const solve = (): Piece[] => {
      const exact = exactly(context);
      const [inside, outside] = splitByGuard(loop.guard, step, pieces, exact);
      const solution = inside.length > 0 ? solveSomehow(loop, step, inside, exact) : undefined;
      if (solution && run.loops.get(loop)?.method !== "unrolled") run.loops.set(loop, { method: solution.method });
      if (!run.loops.has(loop)) run.loops.set(loop, { method: "finite-control" });
      for (const piece of [...exact.ledger.diverged, ...(solution?.diverged ?? [])]) ledger.diverged.push(piece);
      return [...outside, ...(solution?.final ?? [])];
    };
    if (!accuracy) return solve();
    if (!unsolved.has(loop) && accuracy.unrollsAll) unsolved.set(loop, "the exact computation passes a limit");
    if (!unsolved.has(loop)) {
      try {
        return withShare(SOLVING_SHARE, solve);
      } catch (error) {
        if (!(error instanceof NoClosedForm || error instanceof LimitExceeded)) throw error;
        unsolved.set(
          loop,
          error instanceof NoClosedForm ? error.reason : `solving it passes the limit on ${error.limit}`,
        );
      }
    }
    run.loops.set(loop, { method: "unrolled", reason: unsolved.get(loop) });
    return unroll(loop, step, pieces, accuracy, context);
  };
}

export function unrollingRule(depth: number): LoopRule {
  return (loop, step, pieces, context) => {
    if (!context.accuracy) throw new NoClosedForm("a loop is to be unrolled");
    context.run.loops.set(loop, { method: "unrolled", reason: `${depth} iterations were asked for` });
    return unroll(loop, step, pieces, { tail: 0, depth }, context);
  };
}

function solveSomehow(loop: StatementOf<"while">, step: Step, inside: Piece[], context: RunContext): SolvedLoop {
  try {
    return solveLoop(loop, step, inside, context);
  } catch (error) {
    const solution =
      error instanceof NoClosedForm
        ? (solveOnGap(loop, step, inside, context) ?? neverLeft(loop, step, inside, context))
        : undefined;
    if (!solution) throw error;
    return solution;
  }
}

function solveOnGap(
  loop: StatementOf<"while">,
  step: Step,
  inside: Piece[],
  context: RunContext,
): SolvedLoop | undefined {
  const block = onGap(loop, step.blocks[0], context.scope);
  if (!block) return undefined;
  const inner = exactly(context);
  const final = runPlan(planOf(block, step.liveAfter, context), inside, inner);
  const method = context.run.loops.get(block[block.length - 1])?.method ?? "finite-control";
  return { method, final, diverged: inner.ledger.diverged };
}

/** If no run leaves the loop, it does not matter what becomes of the variables that do not steer it. */
function neverLeft(
  loop: StatementOf<"while">,
  step: Step,
  inside: Piece[],
  context: RunContext,
): SolvedLoop | undefined {
  const [bare] = planOf([loop], 0n, context).steps;
  if (bare.touched === step.touched) return undefined;
  const solution = unless(NoClosedForm, () => solveLoop(loop, bare, inside, context));
  return solution?.final.length === 0 ? solution : undefined;
}
