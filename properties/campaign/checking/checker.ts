/** Runs a campaign's tasks on one engine. Each worker has one. */

import type { Case } from "../../cases/case.js";
import { featuresOf, sizeOf } from "../../cases/features.js";
import type { Engine } from "../../engines/engine.js";
import { isUnsupported } from "../../engines/refusals.js";
import type { Law } from "../../laws/judging/law.js";
import { count, countOutcome, countRequest, emptyTally } from "../records/tally.js";
import type { Batch, BatchTask, CampaignPlan, Failure, ResultOf, Tally, Task } from "../records/tasks.js";
import type { ChangeRecord } from "./baseline.js";
import type { Parties } from "./hearing.js";
import { commandOfCase, failureOf, featuresOfEither, Hearing } from "./hearing.js";
import { described } from "./interview.js";
import { type CaseSource, caseSource, indexAt, type PlannedCase, textOf } from "./planned-cases.js";
import { Shrinker } from "./shrinker.js";
import type { Watch } from "./watch.js";
import { UNWATCHED } from "./watch.js";

export class Checker {
  private source?: { readonly plan: CampaignPlan; readonly key: string; readonly cases?: CaseSource };

  private constructor(
    private readonly laws: readonly Law[],
    private readonly parties: Parties,
  ) {}

  static async open(laws: readonly Law[], engine: Engine, baseline?: Engine): Promise<Checker> {
    return new Checker(laws, { engine: await described(engine), baseline: baseline && (await described(baseline)) });
  }

  run<Given extends Task>(task: Given, watch?: Watch): Promise<ResultOf<Given>>;
  async run(task: Task, watch = UNWATCHED): Promise<ResultOf<Task>> {
    if (task.kind === "batch") return this.batch(task, watch);
    if (task.kind === "describe") {
      const { engine, baseline } = this.parties;
      // A round trip through JSON drops undefined fields, as a queue would.
      return JSON.parse(JSON.stringify({ engine: engine.description, baseline: baseline?.description }));
    }
    const shrinker = new Shrinker(this.parties, (name) => this.lawNamed(name), task.attempts, watch);
    return task.kind === "shrink" ? shrinker.failure(task.failure, task.laws) : shrinker.change(task.change);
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
      const loss = watch.lost.get(position);
      countCase(tally, planned.testCase);
      if (loss === undefined) failure = await this.check(planned, { index, tally }, watch);
      else countLost(planned, loss, { index, tally });
      position++;
    } while (position < task.to && !failure && performance.now() < deadline && !watch.stopped());
    return { from: task.from, to: position, tally, ...(failure && { failure }) };
  }

  private caseAt({ plan, given, from }: BatchTask, position: number): PlannedCase | undefined {
    if (given) {
      const { laws, origin, ...testCase } = given[position - from];
      return { testCase, origin, laws: laws.map((name) => this.lawNamed(name)) };
    }
    return this.casesOf(plan)?.(indexAt(position, plan.shard));
  }

  /** Each batch brings its own copy of the plan. With seed cases that is long, so it is compared once a batch. */
  private casesOf(plan: CampaignPlan): CaseSource | undefined {
    if (this.source?.plan === plan) return this.source.cases;
    const key = JSON.stringify(plan);
    const laws = plan.laws.map((name) => this.lawNamed(name));
    const cases = this.source?.key === key ? this.source.cases : caseSource(plan, laws, featuresOfEither(this.parties));
    this.source = { plan, key, cases };
    return cases;
  }

  /** Every law is counted. The first one that fails speaks for the case. */
  private async check(
    { testCase, laws, origin }: PlannedCase,
    record: ChangeRecord,
    watch: Watch,
  ): Promise<Failure | undefined> {
    const { index, tally } = record;
    const hearing = new Hearing(this.parties, testCase, record, watch.beat);
    const passed: string[] = [];
    let failure: Failure | undefined;
    for (const law of laws) {
      const outcome = await hearing.judge(law);
      countOutcome(tally, outcome, { law: law.name, command: hearing.commandOf(outcome), origin });
      if (outcome.kind === "fail") failure ??= failureOf(law.name, testCase, outcome, { index, origin, passed });
      if (outcome.kind === "pass" && !failure) passed.push(law.name);
    }
    for (const { command, answer } of hearing.exchanges) countRequest(tally, command, isUnsupported(answer));
    if (passed.length === 0 && !failure) tally.unjudged++;
    if (hearing.timedOut) tally.abandoned.push({ ...textOf(testCase), index, reason: "timeout" });
    return failure;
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

function countLost({ testCase, laws, origin }: PlannedCase, reason: string, { index, tally }: ChangeRecord): void {
  const command = commandOfCase(testCase);
  for (const { name } of laws) countOutcome(tally, { kind: "skip", reason }, { law: name, command, origin });
  // It was a request too, and not one that the engine called unsupported.
  countRequest(tally, command, false);
  tally.unjudged++;
  tally.abandoned.push({ ...textOf(testCase), index, reason });
}
