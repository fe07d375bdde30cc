/** A law's check, with every request also put to an earlier build of the engine. */
import type { Case } from "../../cases/case.js";
import { hasFeature } from "../../cases/features.js";
import { isRefusal } from "../../engines/refusals.js";
import type { Law, Outcome } from "../../laws/judging/law.js";
import { count } from "../records/tally.js";
import type { Change, Tally } from "../records/tasks.js";
import { type Difference, differenceOf } from "./differences.js";
import type { Exchange, Interview } from "./interview.js";
import { textOf } from "./planned-cases.js";

/** A slow-down is large at this factor, and beyond noise at this many milliseconds. */
const SLOWER = { factor: 5, milliseconds: 100, measurements: 3 };

/** Where differences are counted, and for the case with which index. */
export interface ChangeRecord {
  readonly index: number;
  readonly tally: Tally;
}

/** A regression that the law itself lets pass becomes its failure. */
export async function checkAgainstBaseline(
  law: Law,
  current: Interview,
  earlier: Interview,
  record: ChangeRecord,
): Promise<Outcome> {
  const known = current.exchanges.length;
  const outcome = await current.check(law);
  const differences: Difference[] = [];
  for (const exchange of current.exchanges.slice(known)) {
    // A build without the numeric path would answer exactly, which is no better.
    if ("numeric" in exchange.request && !hasFeature(earlier.context.features, "numeric")) continue;
    differences.push(...(await compare(exchange, current, earlier)));
    record.tally.compared++;
  }
  if (differences.length === 0) return outcome;
  const right = sideThatIsRight(outcome, await earlier.check(law));
  for (const difference of differences) note({ ...difference, right, law: law.name }, current.testCase, record);
  // A time-out is counted as one, and like a slow-down it depends on the machine.
  const regression = differences.find(({ kind }) => kind !== "improved" && kind !== "slower");
  if (!regression || outcome.kind === "fail" || right === "engine" || current.timeout) return outcome;
  return regressed(regression);
}

/** A failure, if the baseline passes the law on a case whose features the engine no longer lists. */
export async function checkDroppedFeatures(
  law: Law,
  dropped: readonly string[],
  earlier: Interview,
  record: ChangeRecord,
): Promise<Outcome | undefined> {
  if ((await earlier.check(law)).kind !== "pass") return undefined;
  const difference = {
    kind: "became-refusal",
    before: "an answer",
    after: `no longer among the features: ${dropped.join(", ")}`,
  } as const;
  note({ ...difference, right: "baseline", law: law.name }, earlier.testCase, record);
  return regressed(difference);
}

function regressed({ kind, before, after }: Difference): Outcome {
  return { kind: "fail", symptom: `${kind} since the baseline`, expected: before, actual: after };
}

function note(
  change: Difference & Pick<Change, "right" | "law">,
  testCase: Case,
  { index, tally }: ChangeRecord,
): void {
  count(tally.changeCounts, change.kind);
  if (tally.changes.some((listed) => listed.index === index && listed.kind === change.kind)) return;
  tally.changes.push({ ...change, index, ...textOf(testCase) });
}

async function compare(exchange: Exchange, current: Interview, earlier: Interview): Promise<Difference[]> {
  const old = await earlier.exchange(exchange);
  const tolerance = Math.max(current.context.tolerance, earlier.context.tolerance);
  const difference = differenceOf(old.answer, exchange.answer, tolerance);
  if (difference) return [difference];
  if (isRefusal(old.answer)) return [];
  let [before, after] = [old.milliseconds, exchange.milliseconds];
  for (let measured = 1; after > SLOWER.factor * before && after > before + SLOWER.milliseconds; measured++) {
    if (measured === SLOWER.measurements) {
      return [{ kind: "slower", before: `${before.toFixed(1)} ms`, after: `${after.toFixed(1)} ms` }];
    }
    before = Math.min(before, (await earlier.exchange(exchange)).milliseconds);
    after = Math.min(after, (await current.exchange(exchange)).milliseconds);
  }
  return [];
}

function sideThatIsRight(current: Outcome, earlier: Outcome): Change["right"] {
  if (current.kind === "fail") return earlier.kind === "fail" ? "neither" : "baseline";
  return earlier.kind === "fail" ? "engine" : "undecided";
}
