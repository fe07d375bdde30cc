/** The shortest campaign: in this thread, up to the first finding, and with nothing written. */
import type { Engine } from "../engines/engine.js";
import { LAWS } from "../laws/index.js";
import type { Law } from "../laws/judging/law.js";
import { Checker } from "./checking/checker.js";
import { SHRINK_ATTEMPTS } from "./checking/search.js";
import { UNWATCHED } from "./checking/watch.js";
import { addTally, emptyTally } from "./records/tally.js";
import type { Failure, Tally } from "./records/tasks.js";

export interface HuntOptions {
  readonly seed: number;
  readonly runs?: number;
  readonly seconds?: number;
  readonly laws?: readonly Law[];
  /** The counts so far, several times a second. */
  readonly onCounts?: (tally: Tally) => void;
  /** The first failure, and then each smaller one. */
  readonly onFailure?: (failure: Failure) => void;
  /** The number of each attempt to shrink. */
  readonly onAttempt?: (attempt: number) => void;
}

export interface Hunt {
  /** The cases and the time up to the first failure, without shrinking. */
  readonly cases: number;
  readonly seconds: number;
  readonly finding?: Failure;
}

const BATCH_MILLISECONDS = 80;

/** It checks the same cases as `credip fuzz` with this seed. Without `runs` and `seconds` it ends only at a finding. */
export async function hunt(engine: Engine, options: HuntOptions): Promise<Hunt> {
  const { seed, runs = Number.MAX_SAFE_INTEGER, seconds = Number.POSITIVE_INFINITY, laws = LAWS } = options;
  const { onCounts, onFailure, onAttempt = UNWATCHED.begin } = options;
  const checker = await Checker.open(laws, engine);
  const plan = { seed, laws: laws.map(({ name }) => name) };
  const start = performance.now();
  const elapsed = () => (performance.now() - start) / 1000;
  const tally = emptyTally();
  let [position, failure]: [number, Failure?] = [0];
  do {
    const batch = await checker.run({
      kind: "batch",
      plan,
      from: position,
      to: runs,
      milliseconds: BATCH_MILLISECONDS,
    });
    addTally(tally, batch.tally);
    onCounts?.(tally);
    [position, failure] = [batch.to, batch.failure];
  } while (!failure && position < runs && elapsed() < seconds);
  const effort = { cases: tally.cases, seconds: elapsed() };
  if (!failure) return effort;
  onFailure?.(failure);
  const watch = { ...UNWATCHED, begin: onAttempt, shrank: onFailure };
  const finding = await checker.run({ kind: "shrink", failure, laws: plan.laws, attempts: SHRINK_ATTEMPTS }, watch);
  return { ...effort, finding };
}
