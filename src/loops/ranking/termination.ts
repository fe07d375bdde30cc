/**
 * Almost-sure termination by linear ranking functions. An iteration is split into cases. A function that is bounded
 * below and rises on average in no case converges, so the cases in which it can fall come up only finitely often.
 * They are dropped, and the next function deals with the rest.
 */
import { LimitExceeded, unless } from "../../algebra/control/failures.js";
import { remainingWork, withShare } from "../../algebra/control/meter.js";
import type { Form } from "../../algebra/forms/form.js";
import { Affine } from "../../algebra/solving/affine.js";
import type { StatementOf, Variable } from "../../language/tree.js";
import { hasDraw } from "../../language/walk.js";
import { Analysis } from "./analysis.js";
import { candidatesFor } from "./candidates.js";
import { type IterationCase, lastingCases } from "./cases.js";
import { Constants } from "./constants.js";
import { DriftRule } from "./drift.js";
import { branchOn } from "./expressions.js";
import { phasesOf } from "./phases.js";
import { namesIn, sliceFor } from "./slice.js";
import { execute } from "./statements.js";
import { bind, EXIT, GiveUp, leaf, type Next, pathsOf } from "./tree.js";

/** The cases multiply with each branch of a body, and other methods need the rest of the work. */
const MAX_WORK = 1_000_000;
const MAX_SHARE = 0.5;

/**
 * True only if the loop ends with probability 1 from every state in the ranges. A violation is an end, and so is an
 * error. `parameters` gives values to some; probabilities and rates that still have one are taken to lie strictly
 * inside their domains.
 */
export function hasRankingFunction(
  loop: StatementOf<"while">,
  variables: readonly Variable[],
  parameters: ReadonlyMap<string, Form> = new Map(),
): boolean {
  const constants = new Constants(parameters);
  const known = new Map<StatementOf<"while">, boolean>();
  const terminates = (own: StatementOf<"while">, scope: readonly Variable[]): boolean => {
    const isProvedBy = (analysis: Analysis): boolean => unless(GiveUp, () => isRanked(own, scope, analysis)) ?? false;
    if (!known.has(own)) {
      const plain = new Analysis(false, constants, terminates);
      known.set(own, isProvedBy(plain) || (plain.couldPeel && isProvedBy(new Analysis(true, constants, terminates))));
    }
    return known.get(own) === true;
  };
  const share = Math.min(MAX_SHARE, MAX_WORK / remainingWork());
  return unless(LimitExceeded, () => withShare(share, () => terminates(loop, variables))) ?? false;
}

function isRanked(loop: StatementOf<"while">, variables: readonly Variable[], analysis: Analysis): boolean {
  const { body, names } = sliceFor(loop.body, namesIn(loop.guard));
  const context = { analysis, variables };
  const relevant = variables.filter(({ name }) => names.has(name));
  const initial = relevant.map(() => analysis.unknowns.create([]));
  const facts = relevant.flatMap(({ lower, upper }, i) => [
    ...(lower > 0n ? [initial[i].subtract(Affine.integer(lower))] : []),
    ...(upper === undefined ? [] : [Affine.integer(upper).subtract(initial[i])]),
  ]);
  const store = new Map(relevant.map(({ name }, i) => [name, initial[i]]));
  const guarded =
    (next: Next): Next =>
    (path) =>
      branchOn(loop.guard, path, context, next, () => EXIT);
  // Where the guard is sure to fail next, the exit shows one iteration early, and the jump there needs no rank.
  const lookAhead: Next = (path) =>
    hasDraw(loop.guard) || pathsOf(guarded(leaf)(path)).length > 0 ? leaf(path) : EXIT;
  const iterate = guarded((path) => bind(execute(body, path, context), lookAhead));
  const tree = iterate({ facts, store, drawn: [], value: undefined });
  analysis.unknowns.forgetTested(tree);
  const rule = new DriftRule([...store.keys()], analysis.unknowns);
  return isLeft(lastingCases(tree, facts), initial, rule);
}

/** Whether a run that stays within the cases for ever has probability 0. */
function isLeft(cases: readonly IterationCase[], variables: readonly Affine[], rule: DriftRule): boolean {
  if (cases.length === 0) return true;
  const rest = withoutRanked(cases, variables, rule);
  const parts = rest ? [rest] : phasesOf(cases, rule);
  return parts.every((part) => part.length < cases.length && isLeft(part, variables, rule));
}

/** The cases that are left by the first function that ranks some; nothing if there is no such function. */
function withoutRanked(
  cases: readonly IterationCase[],
  variables: readonly Affine[],
  rule: DriftRule,
): IterationCase[] | undefined {
  for (const rank of candidatesFor(cases, variables, rule)) {
    const kept: IterationCase[] = [];
    const holds = cases.every((own) => {
      const effect = rule.effectOf(rank, own);
      if (effect === "keeps") kept.push(own);
      return effect !== "fails";
    });
    if (holds && kept.length < cases.length) return kept;
  }
  return undefined;
}
