/** Repeats the rounds of `infer` with ever smaller tails, until its intervals are as narrow as was asked for. */
import { LimitExceeded, unless } from "../algebra/control/failures.js";
import { tryWithShare, withOwnWork, withShare } from "../algebra/control/meter.js";
import type { Accuracy } from "../semantics/run/context.js";

export interface RoundResult<Answer> {
  readonly answer: Answer;
  /** Absent if the answer is exact. */
  readonly width: number | undefined;
  readonly reachedDepth: boolean;
}

/** A first round that is cheap leaves an answer in hand if a later one runs out of work. */
const FIRST: Accuracy = { tail: 1e-5, depth: 24 };
const COARSEST: Accuracy = { tail: 1e-2, depth: 4, unrollsAll: true };
const FIRST_SHARE = 0.88;
const MAX_DEPTH = 1 << 18;
/** From this depth on, a round that does not narrow the intervals is the last. */
const PATIENCE = 1 << 12;
const MAX_ROUNDS = 24;

type Runner<Answer> = (accuracy: Accuracy) => RoundResult<Answer>;

interface FirstRound<Answer> {
  readonly accuracy: Accuracy;
  readonly result: RoundResult<Answer>;
}

function firstRound<Answer>(run: Runner<Answer>): FirstRound<Answer> {
  try {
    return { accuracy: FIRST, result: withShare(FIRST_SHARE, () => run(FIRST)) };
  } catch (error) {
    const result = error instanceof LimitExceeded ? unless(LimitExceeded, () => run(COARSEST)) : undefined;
    if (!result) throw error;
    return { accuracy: COARSEST, result };
  }
}

export const NOTHING_RUN: Accuracy = { ...COARSEST, depth: 0, cutsAll: true };

/** It is exact if the first round is, but gives up early if not: other methods then take over. */
export function scout<Answer>(run: Runner<Answer>): RoundResult<Answer> {
  try {
    return withShare(FIRST_SHARE, () => run({ ...FIRST, afterCut: COARSEST }));
  } catch (error) {
    const fallBackOn = (accuracy: Accuracy): RoundResult<Answer> | undefined =>
      withOwnWork(0.1, () => unless(LimitExceeded, () => run(accuracy)));
    const result =
      error instanceof LimitExceeded ? (fallBackOn(COARSEST) ?? fallBackOn({ ...COARSEST, depth: 0 })) : undefined;
    if (!result) throw error;
    return result;
  }
}

export function refine<Answer>(precision: number, mayStall: boolean, run: Runner<Answer>): RoundResult<Answer> {
  let { accuracy, result: best } = firstRound(run);
  for (let round = 1; round <= MAX_ROUNDS && best.width !== undefined && best.width > precision; round++) {
    const { width } = best;
    const shrink = Math.max((0.02 * precision) / width, 10 ** (-3 - round));
    accuracy = {
      ...accuracy,
      tail: Math.max(accuracy.tail * shrink, 1e-300),
      depth: best.reachedDepth ? Math.min(4 * accuracy.depth, MAX_DEPTH) : accuracy.depth,
    };
    const next = tryWithShare(0.7, () => run(accuracy));
    if (!next) break;
    if ((next.width ?? 0) <= width) best = next;
    const isStuck = mayStall ? accuracy.tail < 1e-3 * precision : next.reachedDepth && accuracy.depth >= PATIENCE;
    if ((next.width ?? 0) > 0.99 * width && isStuck) break;
  }
  return best;
}
