/**
 * The paper's table "The non-normalized semantics for cpGCL programs": one rule for each statement. `G` is the sum of
 * the pieces, and `<G>_B` its restriction to `B`. The violation term is the mass that no rule passes on.
 */
import { charge, requireWork } from "../../algebra/control/meter.js";
import type { Expression, StatementOf } from "../../language/tree.js";
import { store, toNatural } from "../operations/store.js";
import { type Piece, PieceSum, type Sink, UNIT_PIECE, weighted } from "../pieces/piece.js";
import { inSequence } from "../planning/batches.js";
import type { StatementRules } from "../planning/execution.js";
import { byWeight } from "../planning/fixed-operands.js";
import { foreseeing } from "../planning/forecast.js";
import { splitInTwo, tidying } from "../planning/tidying.js";
import type { RunContext } from "../run/context.js";
import type { Plan, Step } from "../run/plan.js";
import { branch, evaluate, evaluateNumber } from "./expression.js";
import { nestedInference } from "./nested-inference.js";
import { evaluateProbability } from "./weight.js";

/** Sequential composition, `P1; P2`: `[[P2]]([[P1]](G))`. */
export function runPlan({ steps }: Plan, pieces: Piece[], context: RunContext): Piece[] {
  return inSequence(steps, pieces, context, foreseeing(steps, 1, context, runStep));
}

function applyRule(step: Step, pieces: Piece[], context: RunContext, emit: Sink): void {
  const { statement, blocks } = step;
  switch (statement.kind) {
    // `skip`: `G`.
    case "skip":
      return pieces.forEach(emit);
    // Assignment, `x := E`: in each term, the exponent of `X` becomes the value of `E`.
    case "assign":
      return assign(statement, pieces, context, emit);
    // `observe(B)`: `<G>_B`.
    case "observe":
      for (const piece of pieces) branch(statement.condition, piece, context, emit, undefined);
      return;
    // Probabilistic branching, `{P1} [p] {P2}`: `p [[P1]](G) + (1 - p) [[P2]](G)`.
    case "choice":
      return runBoth(blocks, splitByChance(statement.probability, step, pieces, context), context, emit);
    // Conditional branching, `if (B) {P1} else {P2}`: `[[P1]](<G>_B) + [[P2]](<G>_not B)`.
    case "if":
      return runBoth(blocks, splitByGuard(statement.guard, step, pieces, context), context, emit);
    // `while (B) {P1}`: the least fixed point of the unfolding, which a checked invariant equals.
    case "while":
      if (step.replaced) return runPlan(blocks[0], pieces, context).forEach(emit);
      return context.run.whileRule(statement, step, pieces, context).forEach(emit);
    // The paper's table has no rule for the remaining statements.
    case "abort":
      for (const piece of pieces) context.ledger.diverged.push(piece);
      return;
    case "loop":
      return repeat(statement, blocks[0], pieces, context).forEach(emit);
    case "query":
      return nestedInference(statement, blocks[0], pieces, context, emit);
  }
}

function assign(statement: StatementOf<"assign">, pieces: Piece[], context: RunContext, emit: Sink): void {
  const { slot, variable } = context.scope.lookUp(statement.target);
  const target = { slot, variable, at: statement.at };
  for (const piece of pieces)
    evaluate(statement.value, piece, context, (part, value) => store(part, value, target, context, emit));
}

/** `p G` and `(1 - p) G`. */
function splitByChance(probability: Expression, step: Step, pieces: Piece[], context: RunContext): [Piece[], Piece[]] {
  return splitInTwo(step, context, (left, right) =>
    byWeight(probability, step, pieces, context, evaluateProbability, (parts, p) => {
      const q = p.complement();
      for (const part of parts) {
        if (!p.isZero) left(weighted(part, p));
        if (!q.isZero) right(weighted(part, q));
      }
    }),
  );
}

/** `<G>_B` and `<G>_not B`. */
export function splitByGuard(
  guard: Expression,
  step: Step,
  pieces: readonly Piece[],
  context: RunContext,
): [Piece[], Piece[]] {
  return splitInTwo(step, context, (holds, fails) => {
    for (const piece of pieces) branch(guard, piece, context, holds, fails);
  });
}

function runBoth(blocks: readonly Plan[], parts: [Piece[], Piece[]], context: RunContext, emit: Sink): void {
  runPlan(blocks[0], parts[0], context).forEach(emit);
  runPlan(blocks[1], parts[1], context).forEach(emit);
}

function repeat(statement: StatementOf<"loop">, body: Plan, incoming: Piece[], context: RunContext): Piece[] {
  let pieces = incoming;
  const times = repetitions(statement, body, context);
  const run = foreseeing(body.steps, Number(times), context, runStep);
  for (let left = times; left > 0n && pieces.length > 0; left--) pieces = inSequence(body.steps, pieces, context, run);
  return pieces;
}

function repetitions({ count }: StatementOf<"loop">, body: Plan, context: RunContext): bigint {
  let times = 0n;
  evaluateNumber(count, UNIT_PIECE, "a count", context, (_, value) => {
    times = toNatural(value, count);
  });
  if (body.steps.length === 0) return 0n;
  requireWork(4 * Number(times));
  return times;
}

/** Applies a statement's rule, and adds up what it emits. */
function runStep(step: Step, pieces: Piece[], context: RunContext): Piece[] {
  charge(4);
  context.run.progress.at = step.statement.at;
  const sum = new PieceSum();
  applyRule(step, pieces, context, tidying(step.dead, step.draws, context, sum.add));
  return sum.pieces;
}

export const STATEMENT_RULES: StatementRules = { runStep, repetitions };
