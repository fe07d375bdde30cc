/** The semantics of `tab:semanics`: one rule for each statement, from pieces to pieces. */

import { charge, requireWork } from "../../algebra/control/meter.js";
import type { Form } from "../../algebra/forms/form.js";
import { Rational } from "../../algebra/numbers/rational.js";
import type { Expression, StatementOf } from "../../language/tree.js";
import { store, toNatural } from "../operations/store.js";
import { marginalize, type Piece, PieceSum, type Sink, UNIT_PIECE, weighted } from "../pieces/piece.js";
import type { Plan, Step } from "../planning/liveness.js";
import { type RunContext, withLedger } from "../run/context.js";
import { branch, evaluate, evaluateNumber } from "./expression.js";
import { nestedInference } from "./nested-inference.js";
import { evaluateProbability } from "./weight.js";

/** In words, and in statements. */
const LONG_WEIGHT = 8;
const BATCH = 32;

export function runPlan({ steps }: Plan, incoming: Piece[], context: RunContext): Piece[] {
  let pieces = incoming;
  for (let i = 0; i < steps.length && pieces.length > 0; ) {
    const batch = pieces.length === 1 && pieces[0].form.scale.words > LONG_WEIGHT ? steps.slice(i, i + BATCH) : [];
    const isPlain = batch.length > 2 && batch.every(({ blocks }) => blocks.length === 0);
    pieces = isPlain ? runWithoutWeight(batch, pieces[0], context) : runStep(steps[i], pieces, context);
    i += isPlain ? batch.length : 1;
  }
  return pieces;
}

/** By linearity, a long weight need only be multiplied once for a whole batch of statements. */
function runWithoutWeight(steps: readonly Step[], { state, form }: Piece, context: RunContext): Piece[] {
  const inner = withLedger(context);
  const weight = form.scale.sign < 0 ? form.scale.negate() : form.scale;
  const restore = (piece: Piece): Piece => ({ state: piece.state, form: piece.form.times(weight) });
  const outputs = steps.reduce(
    (pieces, step) => runStep(step, pieces, inner),
    [{ state, form: form.withScale(Rational.of(BigInt(form.scale.sign))) }],
  );
  for (const piece of inner.ledger.diverged) context.ledger.diverged.push(restore(piece));
  for (const piece of inner.ledger.cut) context.ledger.cut.push(restore(piece));
  return outputs.map(restore);
}

export function runStep(step: Step, pieces: Piece[], context: RunContext): Piece[] {
  charge(4);
  context.run.progress.at = step.statement.at;
  const sum = new PieceSum();
  applyRule(step, pieces, context, tidying(step.dead, step.draws, context, sum.add));
  return sum.pieces;
}

/** A sink that first marginalizes the `dead` slots and, after draws, the temporaries. */
export function tidying(dead: readonly number[], draws: boolean, context: RunContext, emit: Sink): Sink {
  if (dead.length === 0 && !draws) return emit;
  const isDropped = (slot: number): boolean => dead.includes(slot) || (draws && context.scope.temporaries.has(slot));
  return (piece) => marginalize(piece, isDropped, emit);
}

function applyRule(step: Step, pieces: Piece[], context: RunContext, emit: Sink): void {
  const { statement, blocks } = step;
  switch (statement.kind) {
    case "skip":
      return pieces.forEach(emit);
    case "abort":
      for (const piece of pieces) context.ledger.diverged.push(piece);
      return;
    case "assign":
      return assign(statement, pieces, context, emit);
    case "observe":
      for (const piece of pieces) branch(statement.condition, piece, context, emit, undefined);
      return;
    case "choice":
      return runBoth(blocks, choose(statement.probability, step, pieces, context), context, emit);
    case "if":
      return runBoth(blocks, splitByGuard(statement.guard, step, pieces, context), context, emit);
    case "loop":
      return repeat(statement, blocks[0], pieces, context).forEach(emit);
    case "query":
      return nestedInference(statement, blocks[0], pieces, context, emit);
    case "while":
      if (step.replaced) return runPlan(blocks[0], pieces, context).forEach(emit);
      return context.run.whileRule(statement, step, pieces, context).forEach(emit);
  }
}

function assign(statement: StatementOf<"assign">, pieces: Piece[], context: RunContext, emit: Sink): void {
  const { slot, variable } = context.scope.lookUp(statement.target);
  const target = { slot, variable, at: statement.at };
  for (const piece of pieces)
    evaluate(statement.value, piece, context, (part, value) => store(part, value, target, context, emit));
}

/** The parts where the guard holds, and where it fails. */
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

function choose(probability: Expression, step: Step, pieces: Piece[], context: RunContext): [Piece[], Piece[]] {
  return splitInTwo(step, context, (left, right) => {
    const split = (parts: readonly Piece[], p: Form): void => {
      const q = p.complement();
      for (const part of parts) {
        if (!p.isZero) left(weighted(part, p));
        if (!q.isZero) right(weighted(part, q));
      }
    };
    const isFixed = !step.draws && context.scope.reads(probability) === 0n;
    if (isFixed) evaluateProbability(probability, UNIT_PIECE, context, (_, p) => split(pieces, p));
    else for (const piece of pieces) evaluateProbability(probability, piece, context, (part, p) => split([part], p));
  });
}

function splitInTwo(step: Step, context: RunContext, split: (first: Sink, second: Sink) => void): [Piece[], Piece[]] {
  const [first, second] = [new PieceSum(), new PieceSum()];
  const { unneeded, draws } = step;
  split(tidying(unneeded[0], draws, context, first.add), tidying(unneeded[1], draws, context, second.add));
  return [first.pieces, second.pieces];
}

function runBoth(blocks: readonly Plan[], parts: [Piece[], Piece[]], context: RunContext, emit: Sink): void {
  runPlan(blocks[0], parts[0], context).forEach(emit);
  runPlan(blocks[1], parts[1], context).forEach(emit);
}

export function repetitions({ count }: StatementOf<"loop">, body: Plan, context: RunContext): bigint {
  let times = 0n;
  evaluateNumber(count, UNIT_PIECE, "a count", context, (_, value: Rational) => {
    times = toNatural(value, count);
  });
  if (body.steps.length === 0) return 0n;
  requireWork(4 * Number(times));
  return times;
}

function repeat(statement: StatementOf<"loop">, body: Plan, incoming: Piece[], context: RunContext): Piece[] {
  let pieces = incoming;
  for (let left = repetitions(statement, body, context); left > 0n && pieces.length > 0; left--) {
    pieces = runPlan(body, pieces, context);
  }
  return pieces;
}
