/** Runs a campaign's tasks on one engine. Each worker has one. */

import type { Case } from "../../cases/case.js";
import {
  FEATURES,
  featuresOf,
  hasFeature,
  isOriginal,
  isWithin,
  missingFeatures,
  sizeOf,
} from "../../cases/features.js";
import type { Engine } from "../../engines/engine.js";
import type { Law, Outcome } from "../../laws/judging/law.js";
import { count, countOutcome, emptyTally } from "../records/tally.js";
import type { Batch, BatchTask, CampaignPlan, Failure, ResultOf, Tally, Task } from "../records/tasks.js";
import { checkAgainstBaseline } from "./baseline.js";
import { type DescribedEngine, described, Interview } from "./interview.js";
import { type CaseSource, caseSource, indexAt, type PlannedCase, textOf } from "./planned-cases.js";
import { shrink } from "./search.js";

/** A shrink gives up after this many attempts that ran out of time or memory. */
const LOST_ATTEMPTS = 3;

/** Lets another thread see which step hangs, and run the task again without it. */
export interface Watch {
  /** Why each of these steps ended an earlier run of the task. A step is a case, or an attempt to shrink one. */
  readonly lost: ReadonlyMap<number, string>;
  begin(step: number): void;
  beat(): void;
  stopped(): boolean;
}

const UNWATCHED: Watch = { lost: new Map(), begin() {}, beat() {}, stopped: () => false };

export class Checker {
  private source?: { readonly key: string; readonly cases?: CaseSource };

  private constructor(
    private readonly laws: readonly Law[],
    private readonly subject: DescribedEngine,
    private readonly baseline?: DescribedEngine,
  ) {}

  static async open(laws: readonly Law[], engine: Engine, baseline?: Engine): Promise<Checker> {
    return new Checker(laws, await described(engine), baseline && (await described(baseline)));
  }

  run<Given extends Task>(task: Given, watch?: Watch): Promise<ResultOf<Given>>;
  async run(task: Task, watch = UNWATCHED): Promise<ResultOf<Task>> {
    if (task.kind === "batch") return this.batch(task, watch);
    if (task.kind === "shrink") return this.shrink(task.failure, task.attempts, watch);
    // A round trip through JSON drops undefined fields, as a queue would.
    return JSON.parse(JSON.stringify({ engine: this.subject.description, baseline: this.baseline?.description }));
  }

  private async batch(task: BatchTask, watch: Watch): Promise<Batch> {
    const tally = emptyTally();
    const deadline = performance.now() + task.milliseconds;
    let position = task.from;
    let failure: Failure | undefined;
    do {
      watch.begin(position);
      const planned = this.caseAt(task, position);
      if (!planned) return { from: task.from, to: task.to, tally };
      const index = indexAt(position, task.plan.shard);
      const skip = watch.lost.get(position) ?? this.reasonToLeaveOut(task.plan, planned.testCase);
      countCase(tally, planned.testCase);
      if (skip === undefined) failure = await this.check(planned, index, tally, watch);
      else for (const law of planned.laws) countOutcome(tally, law.name, { kind: "skip", reason: skip });
      if (skip && watch.lost.has(position)) tally.abandoned.push({ ...textOf(planned.testCase), index, reason: skip });
      position++;
    } while (position < task.to && !failure && performance.now() < deadline && !watch.stopped());
    return { from: task.from, to: position, tally, ...(failure && { failure }) };
  }

  private caseAt({ plan, given, from }: BatchTask, position: number): PlannedCase | undefined {
    if (given) {
      const { laws, origin, ...testCase } = given[position - from];
      return { testCase, origin, laws: laws.map((name) => this.lawNamed(name)) };
    }
    const key = JSON.stringify(plan);
    if (this.source?.key !== key) {
      const laws = plan.laws.map((name) => this.lawNamed(name));
      this.source = { key, cases: caseSource(plan, laws, this.subject.features) };
    }
    return this.source.cases?.(indexAt(position, plan.shard));
  }

  /** Generators respect the engine's features by construction; an enumeration does not know them. */
  private reasonToLeaveOut(plan: CampaignPlan, testCase: Case): string | undefined {
    return plan.exhaustive === undefined || isWithin(testCase, this.subject.features)
      ? undefined
      : "outside the engine's features";
  }

  /** Every law is counted. The first one that fails speaks for the case. */
  private async check(planned: PlannedCase, index: number, tally: Tally, watch: Watch): Promise<Failure | undefined> {
    const { testCase, laws, origin } = planned;
    const { interview, judge } = this.prepare(testCase, index, tally, watch);
    const passed: string[] = [];
    let failure: Failure | undefined;
    for (const law of laws) {
      const outcome = await judge(law);
      countOutcome(tally, law.name, outcome);
      if (outcome.kind === "fail") failure ??= failureOf(law, testCase, outcome, { index, origin, passed });
      if (outcome.kind === "pass" && !failure) passed.push(law.name);
    }
    if (interview.timeout) tally.abandoned.push({ ...textOf(testCase), index, reason: "timeout" });
    return failure;
  }

  private prepare(testCase: Case, index: number, tally: Tally, watch: Watch) {
    const interview = new Interview(this.subject, testCase, watch.beat);
    const { baseline } = this;
    const earlier =
      baseline &&
      missingFeatures(testCase, baseline.features).every(isOriginal) &&
      new Interview(baseline, testCase, watch.beat);
    const judge = (law: Law) =>
      earlier ? checkAgainstBaseline(law, interview, earlier, index, tally) : interview.check(law);
    return { interview, judge };
  }

  private async shrink(failure: Failure, attempts: number, watch: Watch): Promise<Failure> {
    const law = this.lawNamed(failure.law);
    const { features } = this.subject;
    const allowed = new Set([...FEATURES.filter((name) => hasFeature(features, name)), ...failure.features]);
    let smallest = failure;
    let attempt = 0;
    let lost = 0;
    await shrink(textOf(failure), async (candidate) => {
      if (attempt >= attempts || lost >= LOST_ATTEMPTS || watch.stopped()) return "stop";
      if (!isWithin(candidate, allowed)) return false;
      watch.begin(++attempt);
      const { interview, judge } = this.prepare(candidate, failure.index, emptyTally(), watch);
      const outcome = watch.lost.has(attempt) ? undefined : await judge(law);
      if (!outcome || interview.timeout) lost++;
      if (outcome?.kind !== "fail" || outcome.symptom !== failure.symptom) return false;
      smallest = failureOf(law, candidate, outcome, failure);
      return true;
    });
    return smallest;
  }

  private lawNamed(name: string): Law {
    const law = this.laws.find((candidate) => candidate.name === name);
    if (!law) throw new Error(`there is no law named "${name}"`);
    return law;
  }
}

function countCase(tally: Tally, testCase: Case): void {
  tally.cases++;
  tally.programs += testCase.programs.length;
  for (const feature of featuresOf(testCase)) count(tally.coverage, feature);
  count(tally.sizes, String(sizeOf(testCase)));
}

function failureOf(
  law: Law,
  testCase: Case,
  { symptom, expected, actual, comparison }: Extract<Outcome, { kind: "fail" }>,
  { index, origin, passed = [] }: Pick<Failure, "index" | "origin" | "passed">,
): Failure {
  return {
    law: law.name,
    symptom,
    ...textOf(testCase),
    expected,
    actual,
    // JSON has no room for what is not finite.
    ...(comparison && { comparison: JSON.parse(JSON.stringify(comparison), (_, value) => value ?? undefined) }),
    index,
    ...(origin !== undefined && { origin }),
    ...(passed.length > 0 && { passed }),
    size: sizeOf(testCase),
    features: [...featuresOf(testCase)].sort(),
  };
}
