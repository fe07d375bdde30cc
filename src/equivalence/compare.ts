/** Decides whether two programs agree from every initial state, by the paper's lemma "eSOP Characterization". */

import { LimitExceeded, NoClosedForm, unless } from "../algebra/control/failures.js";
import { charge, tryWithShare, withShare } from "../algebra/control/meter.js";
import { Form } from "../algebra/forms/form.js";
import type { Block, Statement } from "../language/tree.js";
import { findLoop } from "../language/walk.js";
import type { VariableSet } from "../semantics/pieces/scope.js";
import type { State } from "../semantics/pieces/state.js";
import { planOf } from "../semantics/planning/liveness.js";
import type { RunContext } from "../semantics/run/context.js";
import { isDomainError } from "../semantics/run/refusals.js";
import { differsByBounds } from "./bounded.js";
import type { ProgramPair } from "./program-pair.js";
import { differencesOf, markChecked, type Result, runExactly, runFromAllStates } from "./second-order.js";
import { firstStateOf, isCertainlyNonzero, statesBySum } from "./states.js";

export type ComparisonResult =
  | { readonly kind: "same" }
  /**
   * `state` has the smallest sum. With parameters, the programs agree at most where all `differences` vanish. With
   * `isPartial` these come from a few states only, so the programs may differ there too.
   */
  | {
      readonly kind: "different";
      readonly state: State;
      readonly differences: readonly Form[];
      readonly isPartial?: true;
    }
  /** `exceeded` is present if a higher limit might decide it. */
  | { readonly kind: "unknown"; readonly reason: string; readonly exceeded?: LimitExceeded };

/** How many states are tried in turn where the second-order series has no closed form. */
const MAX_SEARCHED_STATES = 2000;
const FURTHER_STATES = 6;

export function compare(pair: ProgramPair, context: RunContext): ComparisonResult {
  const symbolic = orUnknown(0.6, () => compareSeries(pair, context));
  if (symbolic.kind !== "unknown") return symbolic;
  if (agreeApartFromCommonEnds(pair, context)) return { kind: "same" };
  const searched = orUnknown(0.1, () => search(pair, context) ?? symbolic);
  return searched.kind === "unknown" ? symbolic : searched;
}

function orUnknown(share: number, method: () => ComparisonResult): ComparisonResult {
  try {
    return withShare(share, method);
  } catch (error) {
    if (error instanceof NoClosedForm) return { kind: "unknown", reason: error.reason };
    if (error instanceof LimitExceeded)
      return { kind: "unknown", reason: `the comparison passes the limit on ${error.limit}`, exceeded: error };
    throw error;
  }
}

function compareSeries(pair: ProgramPair, context: RunContext): ComparisonResult {
  const { partners, results } = runFromAllStates([pair.left, pair.right], pair.live, context);
  const differences = differencesBetween(results, pair);
  if (differences.length === 0) return { kind: "same" };
  const state = differences
    .map((difference) => firstStateOf(difference, partners, context.scope))
    .reduce((first, other) => (other.sum < first.sum ? other : first));
  // A refutation rests on a run from the state itself.
  if (!differencesFrom(state, pair, context).some(isCertainlyNonzero))
    throw new NoClosedForm("the difference cannot be told from 0");
  return { kind: "different", state, differences };
}

function resultFrom(state: State, block: Block, live: VariableSet, context: RunContext): Result {
  const plan = planOf(block, live, context);
  const read = context.scope.slotsOf(plan.liveBefore);
  return runExactly(plan, [{ state: state.without((slot) => !read.includes(slot)), form: Form.ONE }], context);
}

/** Those that are not 0. */
function differencesBetween(results: readonly Result[], { onlyDivergence }: ProgramPair): Form[] {
  const [left, right] = results.map((result) => (onlyDivergence ? { ...result, final: [] } : result));
  return differencesOf(left, right).filter((difference) => !difference.isZero);
}

function differencesFrom(state: State, pair: ProgramPair, context: RunContext): Form[] {
  return differencesBetween(
    [pair.left, pair.right].map((block) => resultFrom(state, block, pair.live, context)),
    pair,
  );
}

/** Trying states can refute, and proves only where the ranges leave finitely many. */
function search(pair: ProgramPair, context: RunContext): ComparisonResult | undefined {
  const [left, right] = [pair.left, pair.right].map((block) => planOf(block, pair.live, context));
  const varied = context.scope.members((left.touched | right.touched) & (left.liveBefore | right.liveBefore));
  const limit = findLoop([...pair.left, ...pair.right]) ? MAX_SEARCHED_STATES / 10 : MAX_SEARCHED_STATES;
  let tried = 0;
  const states = statesBySum(context.scope, varied);
  for (const state of states) {
    if (tried++ === limit) return undefined;
    const differences = unless(NoClosedForm, () => differencesFrom(state, pair, context));
    if (!differences)
      return differsByBounds(state, pair, context)
        ? { kind: "different", state, differences: [], isPartial: true }
        : undefined;
    if (differences.length === 0) continue;
    if (!differences.some(isCertainlyNonzero)) return undefined;
    const further = differences.some((form) => form.hasParameters) ? furtherDifferences(states, pair, context) : [];
    return { kind: "different", state, differences: [...differences, ...further], isPartial: true };
  }
  markChecked([...pair.left, ...pair.right], context);
  return { kind: "same" };
}

/** A few more states rule out most values of the parameters that suit the first one by chance. */
function furtherDifferences(states: Iterator<State>, pair: ProgramPair, context: RunContext): Form[] {
  const next = Array.from({ length: FURTHER_STATES }, () => states.next()).filter(({ done }) => !done);
  return next.flatMap(({ value }) => tryWithShare(0.1, () => differencesFrom(value, pair, context)) ?? []);
}

/** Statements that both programs start or end with need no closed form. */
function agreeApartFromCommonEnds({ left, right }: ProgramPair, context: RunContext): boolean {
  const isSame = (a: Statement | undefined, b: Statement | undefined): boolean => !!a && !!b && isSameTree(a, b);
  let start = 0;
  while (isSame(left[start], right[start])) start++;
  let end = 0;
  while (start + end < Math.min(left.length, right.length) && isSame(left.at(-1 - end), right.at(-1 - end))) end++;
  if (start + end === 0) return false;
  const middle = {
    left: left.slice(start, left.length - end),
    right: right.slice(start, right.length - end),
    live: context.scope.declared,
  };
  try {
    return orUnknown(0.3, () => compareSeries(middle, context)).kind === "same";
  } catch (error) {
    if (isDomainError(error)) return false;
    throw error;
  }
}

/** Functions and constants of two files may share a name, so the trees are compared and not the texts. */
function isSameTree(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (typeof left !== "object" || typeof right !== "object" || !left || !right) return false;
  const fields = (node: object): [string, unknown][] =>
    Object.entries(node).filter(([key, value]) => key !== "at" && value !== undefined);
  const others = new Map(fields(right));
  charge(1 + others.size);
  return (
    fields(left).length === others.size && fields(left).every(([key, value]) => isSameTree(value, others.get(key)))
  );
}
