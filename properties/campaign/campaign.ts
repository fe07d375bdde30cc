/** Runs cases until a goal is reached, and keeps every finding on disk on the way. */

import { messageOf } from "../engines/refusals.js";
import { Batches } from "./batches.js";
import { shareOf } from "./checking/planned-cases.js";
import { SHRINK_ATTEMPTS } from "./checking/search.js";
import type { Finding, KnownEntry } from "./records/findings.js";
import type { CampaignState } from "./records/state.js";
import { addTally, countFailuresAsKnown } from "./records/tally.js";
import type { Batch, Executor, Failure, GivenCase, ResultOf, Tally, Task } from "./records/tasks.js";
import { CorpusWriter } from "./store/corpus-writer.js";
import { groupOf } from "./triage/groups.js";
import { knownAsEntry, knownExplaining } from "./triage/known.js";
import { admit, deservesSecondLook, dismiss } from "./triage/triage.js";

const LONGEST_TIMER = 2 ** 31 - 1;

export interface CampaignOptions {
  readonly executor: Executor;
  /** The cases, when they are not generated. */
  readonly given?: readonly GivenCase[];
  /** The given cases are corpus entries: each one that fails is a finding as it stands. */
  readonly replay?: boolean;
  /** The folder for findings. Without one, nothing is written. */
  readonly corpus?: string;
  readonly shrinkAttempts?: number;
  readonly signal?: AbortSignal;
  /** Called after each batch, when the state is one to resume from. */
  readonly onProgress?: () => void;
  readonly onProblem: (message: string, entry?: string) => void;
}

export interface Ending {
  /** False if the signal, or a problem, stopped the campaign. */
  readonly complete: boolean;
  /** Those of the state, and after an interruption those that were not yet shrunk. */
  readonly findings: readonly Finding[];
}

/** Brings `state` to the end of its goal. */
export function runCampaign(state: CampaignState, options: CampaignOptions): Promise<Ending> {
  return new Campaign(state, options).run();
}

class Campaign {
  private readonly batches: Batches;
  private readonly corpus?: CorpusWriter;
  /** Failures that no finding explains and that wait for their turn, by position. */
  private readonly waiting = new Map<number, Finding>();
  private readonly start: number;
  private timer?: NodeJS.Timeout;
  /** Settles the shrink that is under way. */
  private abandonShrink?: (nothing: undefined) => void;

  constructor(
    private readonly state: CampaignState,
    private readonly options: CampaignOptions,
  ) {
    const { plan, runs, position, id, created, engines } = state;
    const { executor, given, corpus, onProblem } = options;
    const to = given ? given.length : runs === undefined ? Number.MAX_SAFE_INTEGER : shareOf(runs, plan.shard);
    this.batches = new Batches(executor, { plan, given, from: position, to, onArrival: (batch) => this.secure(batch) });
    if (corpus !== undefined) {
      const provenance = { engine: engines.engine.name, seed: plan.seed };
      this.corpus = new CorpusWriter({ ...provenance, folder: corpus, campaign: id, created, onProblem });
    }
    this.start = performance.now() - state.seconds * 1000;
  }

  async run(): Promise<Ending> {
    const { signal } = this.options;
    const interrupt = () => {
      this.batches.endAt(0);
      this.abandonShrink?.(undefined);
    };
    signal?.addEventListener("abort", interrupt);
    this.watchClock();
    try {
      while (!signal?.aborted) {
        const batch = await this.batches.next();
        if (!batch) break;
        await this.commit(batch);
        // Without a case to generate, a batch is empty, and so would all others be.
        if (batch.tally.cases === 0) break;
      }
      if (!this.options.replay) await this.shrinkChanges();
    } catch (error) {
      // What was found so far is still reported, and the campaign can be resumed.
      this.options.onProblem(`the campaign cannot go on: ${messageOf(error)}`);
      return this.finish(false);
    } finally {
      clearTimeout(this.timer);
      signal?.removeEventListener("abort", interrupt);
      this.batches.endAt(0);
    }
    return this.finish(!signal?.aborted);
  }

  private finish(complete: boolean): Ending {
    const { findings } = this.state.triage;
    this.state.seconds = this.elapsed();
    // A disk may have room again, and another campaign may have withdrawn an entry that we share.
    if (!this.options.replay) for (const finding of findings) this.store(finding);
    return { complete, findings: [...findings, ...this.waiting.values()] };
  }

  private elapsed(): number {
    return (performance.now() - this.start) / 1000;
  }

  /** When the time is up, the campaign goes on only as far as the last failure that it has already seen. */
  private watchClock(): void {
    if (this.state.time === undefined) return;
    const left = (this.state.time - this.elapsed()) * 1000;
    if (left > 0) this.timer = setTimeout(() => this.watchClock(), Math.min(left, LONGEST_TIMER));
    else this.batches.endAt(Math.max(0, ...this.waiting.keys()));
  }

  private secure({ failure, to }: Batch): void {
    if (!failure || this.options.replay || groupOf(this.state.triage.findings, failure)) return;
    if (knownExplaining(this.state.known, failure)) return;
    const file = this.corpus?.storeUnshrunk(failure);
    this.waiting.set(to, { ...failure, occurrences: 1, shrunk: false, ...(file !== undefined && { file }) });
  }

  private async commit({ to, tally, failure }: Batch): Promise<void> {
    const { state } = this;
    if (failure && !(await this.triage(failure, tally))) return;
    for (const [position, finding] of this.waiting) {
      if (position > to && !groupOf(state.triage.findings, finding)) continue;
      if (position > to) this.corpus?.withdrawUnshrunk(finding);
      this.waiting.delete(position);
    }
    addTally(state.tally, tally);
    state.position = to;
    state.seconds = this.elapsed();
    this.options.onProgress?.();
  }

  /** False if it was interrupted, and then nothing has changed. */
  private async triage(failure: Failure, tally: Tally): Promise<boolean> {
    const { triage, plan, known } = this.state;
    const { replay, shrinkAttempts: attempts = SHRINK_ATTEMPTS } = this.options;
    const excuse = (entry: KnownEntry) => {
      entry.occurrences++;
      countFailuresAsKnown(tally);
    };
    const suspect = (replay ? knownAsEntry : knownExplaining)(known, failure);
    if (suspect && (replay || !deservesSecondLook(suspect, failure))) excuse(suspect);
    else if (replay) triage.findings.push({ ...failure, occurrences: 1, shrunk: true, file: failure.origin });
    else if (!dismiss(triage, failure)) {
      const shrunk = await this.unlessAbandoned({ kind: "shrink", failure, laws: plan.laws, attempts });
      if (!shrunk) return false;
      const entry = knownExplaining(known, shrunk);
      if (entry) excuse(entry);
      // What is on disk stays there until its better form is.
      else if (!this.file(failure, shrunk)) return true;
    }
    this.corpus?.withdrawUnshrunk(failure);
    return true;
  }

  /** False if the corpus needs a new entry, and that could not be written. */
  private file(failure: Failure, shrunk: Failure): boolean {
    const { added, replaced } = admit(this.state.triage, failure, shrunk);
    if (added) this.store(added);
    if (added && added.file === undefined) return false;
    if (replaced?.file !== added?.file) this.corpus?.withdraw(replaced?.file);
    return true;
  }

  /** The size of a slow-down's case is its point, so that one stays as it is. */
  private async shrinkChanges(): Promise<void> {
    const { tally } = this.state;
    const { signal, shrinkAttempts: attempts = SHRINK_ATTEMPTS } = this.options;
    for (const [position, change] of tally.changes.entries()) {
      if (change.kind === "slower" || change.shrunk || signal?.aborted) continue;
      tally.changes[position] = (await this.unlessAbandoned({ kind: "shrink-change", change, attempts })) ?? change;
    }
  }

  private unlessAbandoned<Given extends Task>(task: Given): Promise<ResultOf<Given> | undefined> {
    return new Promise((resolve, reject) => {
      this.abandonShrink = resolve;
      this.options.executor.run(task).then(resolve, reject);
    });
  }

  private store(finding: Finding): void {
    const file = this.corpus?.store(finding);
    if (file !== undefined) finding.file = file;
  }
}
