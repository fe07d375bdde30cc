/** The shortest campaign: in this thread, up to the first finding, and with nothing written. */
import type { Engine } from "../engines/engine.js";
import { LAWS } from "../laws/index.js";
import type { Law } from "../laws/judging/law.js";
import { Checker } from "./checking/checker.js";
import { SHRINK_ATTEMPTS } from "./checking/search.js";
import type { Failure } from "./records/tasks.js";

export interface HuntOptions {
  readonly seed: number;
  readonly runs?: number;
  readonly seconds?: number;
  readonly laws?: readonly Law[];
}

export interface Hunt {
  /** The cases and the time up to the first failure, without shrinking. */
  readonly cases: number;
  readonly seconds: number;
  readonly finding?: Failure;
}

/** It checks the same cases as `credip fuzz` with this seed. Without `runs` and `seconds` it ends only at a finding. */
export async function hunt(engine: Engine, options: HuntOptions): Promise<Hunt> {
  const { seed, runs = Number.MAX_SAFE_INTEGER, seconds = Number.POSITIVE_INFINITY, laws = LAWS } = options;
  const checker = await Checker.open(laws, engine);
  const plan = { seed, laws: laws.map(({ name }) => name) };
  const start = performance.now();
  const { tally, failure } = await checker.run({
    kind: "batch",
    plan,
    from: 0,
    to: runs,
    milliseconds: seconds * 1000,
  });
  return {
    cases: tally.cases,
    seconds: (performance.now() - start) / 1000,
    finding: failure && (await checker.run({ kind: "shrink", failure, laws: plan.laws, attempts: SHRINK_ATTEMPTS })),
  };
}
