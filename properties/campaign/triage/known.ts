/** Faults that the user already knows of. A campaign counts their failures apart, and goes on. */

import type { Known } from "../records/findings.js";
import type { CampaignPlan, Executor, Failure, GivenCase } from "../records/tasks.js";
import { entryStem } from "../store/entry.js";
import { explains } from "./groups.js";

type Entry = Known["entries"][number];

/** An entry whose fault is fixed would excuse new faults in its constructs, so each is replayed before it counts. */
export async function replayKnown(
  cases: readonly GivenCase[],
  plan: CampaignPlan,
  executor: Executor,
): Promise<Entry[]> {
  const entries: Entry[] = [];
  for (const given of cases) {
    const task = {
      kind: "batch" as const,
      plan: { seed: plan.seed, laws: given.laws },
      given: [given],
      from: 0,
      to: 1,
      milliseconds: 0,
    };
    const { failure, tally } = await executor.run(task);
    const status = failure ? "fails" : tally.unjudged > 0 ? "unchecked" : "passes";
    entries.push({ file: given.origin, status, occurrences: 0, ...(failure && { failure }) });
  }
  return entries;
}

/** Of several, the one that needs the most constructs, since it fits best. */
export function knownExplaining(known: Known | undefined, failure: Failure): Entry | undefined {
  const explaining = (known?.entries ?? []).filter((entry) => entry.failure && explains(entry.failure, failure));
  const constructs = (entry: Entry) => entry.failure?.features.length ?? 0;
  return explaining.toSorted((a, b) => constructs(b) - constructs(a))[0];
}

/** A corpus entry stands for a fault of its own, so its constructs are no reason to excuse it. */
export function knownAsEntry(known: Known | undefined, failure: Failure): Entry | undefined {
  const isSame = (own: Failure) =>
    entryStem(own) === entryStem(failure) || (own.cause !== undefined && own.cause === failure.cause);
  return known?.entries.find((entry) => entry.failure && isSame(entry.failure));
}
