/** Makes failures, and changes since the baseline, as small as they can be. */
import type { Case } from "../../cases/case.js";
import { isWithin } from "../../cases/features.js";
import type { Law, Outcome } from "../../laws/judging/law.js";
import { strongerLaws } from "../../laws/strength.js";
import { emptyTally } from "../records/tally.js";
import type { Change, Failure, Tally } from "../records/tasks.js";
import type { Parties } from "./hearing.js";
import { failureOf, featuresOfEither, Hearing } from "./hearing.js";
import { textOf } from "./planned-cases.js";
import { shrink } from "./search.js";
import type { Watch } from "./watch.js";

/** A shrink gives up after this many attempts that ran out of time or memory since its last success. */
const LOST_ATTEMPTS = 10;

/** One task's worth of attempts. */
export class Shrinker {
  private attempt = 0;
  private lost = 0;

  constructor(
    private readonly parties: Parties,
    private readonly lawNamed: (name: string) => Law,
    private readonly attempts: number,
    private readonly watch: Watch,
  ) {}

  /** Ends under the strongest of the `allowed` laws that fails. A smaller case may show to a law what a larger hid. */
  async failure(failure: Failure, allowed: readonly string[]): Promise<Failure> {
    const smallest = await this.underOneLaw((await this.stronger(failure, allowed)) ?? failure);
    const promoted = await this.stronger(smallest, allowed);
    return promoted ? this.underOneLaw(promoted) : smallest;
  }

  async change(change: Change): Promise<Change> {
    let smallest = change;
    await this.search(change, change.law, (_, { changes }) => {
      const same = changes.find(({ kind, right }) => kind === change.kind && right === change.right);
      smallest = same ? { ...same, index: change.index } : smallest;
      return same !== undefined;
    });
    return { ...smallest, shrunk: true };
  }

  private async underOneLaw(failure: Failure): Promise<Failure> {
    let smallest = failure;
    await this.search(failure, failure.law, (outcome, _, candidate) => {
      if (outcome.kind !== "fail" || outcome.symptom !== failure.symptom || outcome.cause !== failure.cause)
        return false;
      smallest = failureOf(failure.law, candidate, outcome, failure);
      this.watch.shrank?.(smallest);
      return true;
    });
    return smallest;
  }

  private async stronger(failure: Failure, allowed: readonly string[]): Promise<Failure | undefined> {
    for (const law of strongerLaws(failure.law, failure.symptom).filter((name) => allowed.includes(name))) {
      const outcome = await this.try(textOf(failure), law, emptyTally());
      if (outcome?.kind !== "fail" || outcome.cause !== failure.cause) continue;
      return failureOf(law, failure, outcome, { ...failure, passed: failure.passed?.filter((name) => name !== law) });
    }
    return undefined;
  }

  private search(
    start: Case,
    law: string,
    isKept: (outcome: Outcome, tally: Tally, candidate: Case) => boolean,
  ): Promise<void> {
    const features = featuresOfEither(this.parties);
    return shrink(textOf(start), async (candidate) => {
      if (this.attempt >= this.attempts || this.lost >= LOST_ATTEMPTS || this.watch.stopped()) return "stop";
      if (!isWithin(candidate, features)) return false;
      const tally = emptyTally();
      const outcome = await this.try(candidate, law, tally);
      if (outcome === undefined || !isKept(outcome, tally, candidate)) return false;
      this.lost = 0;
      return true;
    });
  }

  /** Nothing for an attempt that ended an earlier run of the task. */
  private async try(testCase: Case, law: string, tally: Tally): Promise<Outcome | undefined> {
    this.watch.begin(++this.attempt);
    const hearing = new Hearing(this.parties, testCase, { index: 0, tally }, this.watch.beat);
    const outcome = this.watch.lost.has(this.attempt) ? undefined : await hearing.judge(this.lawNamed(law));
    if (!outcome || hearing.timedOut) this.lost++;
    return outcome;
  }
}
