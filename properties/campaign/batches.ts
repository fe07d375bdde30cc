/** Keeps an executor busy, and gives its batches back in the order of their cases. */
import type { Batch, BatchTask, CampaignPlan, Executor, GivenCase } from "./records/tasks.js";

/** How many finished batches, and how many with a failure, may wait behind a slow batch or a shrink, per worker. */
const LOOKAHEAD = { batches: 64, failures: 3 };
const LARGEST_BATCH = 20_000;

export interface BatchOptions {
  readonly plan: CampaignPlan;
  readonly given?: readonly GivenCase[];
  readonly from: number;
  readonly to: number;
  /** Called as soon as a batch is done, whatever is still missing before it. */
  readonly onArrival: (batch: Batch) => void;
}

export class Batches {
  private readonly arrived = new Map<number, Batch>();
  /** What batches that ended early have left. */
  private readonly gaps: { from: number; to: number }[] = [];
  private inFlight = 0;
  private size = 1;
  private delivered: number;
  private issued: number;
  private end: number;
  private error?: { readonly cause: unknown };
  private wake?: () => void;

  constructor(
    private readonly executor: Executor,
    private readonly options: BatchOptions,
  ) {
    this.delivered = options.from;
    this.issued = options.from;
    this.end = options.to;
  }

  async next(): Promise<Batch | undefined> {
    while (this.delivered < this.end) {
      const batch = this.arrived.get(this.delivered);
      if (batch) {
        this.arrived.delete(batch.from);
        this.delivered = batch.to;
        this.issue();
        return batch;
      }
      if (this.error) throw this.error.cause;
      this.issue();
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
    return undefined;
  }

  /** Gives no batch that starts at `position` or later. */
  endAt(position: number): void {
    this.end = Math.min(this.end, position);
    this.wake?.();
  }

  private issue(): void {
    while (this.inFlight < this.executor.concurrency && !this.error) {
      const crowded = this.isCrowded();
      const range = this.takeGap(crowded) ?? (crowded ? undefined : this.takeFresh());
      if (!range) return;
      void this.run(range.from, range.to);
    }
  }

  private isCrowded(): boolean {
    const { concurrency } = this.executor;
    const failures = [...this.arrived.values()].filter(({ failure }) => failure).length;
    return this.arrived.size >= LOOKAHEAD.batches * concurrency || failures >= LOOKAHEAD.failures * concurrency;
  }

  /** With too many batches waiting, only the gap that they wait for is worth filling. */
  private takeGap(crowded: boolean) {
    const [gap] = this.gaps;
    if (!gap || gap.from >= this.end) return undefined;
    if (crowded && [...this.arrived.keys()].some((from) => from < gap.from)) return undefined;
    const range = { from: gap.from, to: Math.min(gap.to, gap.from + this.size) };
    gap.from = range.to;
    if (gap.from === gap.to) this.gaps.shift();
    return range;
  }

  private takeFresh() {
    if (this.issued >= this.end) return undefined;
    const from = this.issued;
    // Smaller batches towards the end, so that the workers finish together.
    this.issued += Math.min(this.size, Math.ceil((this.end - from) / this.executor.concurrency));
    return { from, to: this.issued };
  }

  private async run(from: number, to: number): Promise<void> {
    const { plan, given, onArrival } = this.options;
    const aim = this.executor.batchMilliseconds;
    const task: BatchTask = { kind: "batch", plan, from, to, milliseconds: aim };
    if (given) task.given = given.slice(from, to);
    this.inFlight++;
    try {
      const batch = await this.executor.run(task);
      if (batch.to < to) {
        this.gaps.push({ from: batch.to, to });
        this.gaps.sort((a, b) => a.from - b.from);
        this.size = Math.ceil(Math.max(this.size / 2, (batch.to - from) * 0.75));
      } else if (to - from >= this.size) this.size = Math.min(LARGEST_BATCH, Math.ceil(this.size * 1.5));
      this.arrived.set(from, batch);
      if (from < this.end) onArrival(batch);
    } catch (cause) {
      this.error ??= { cause };
    }
    this.inFlight--;
    this.issue();
    this.wake?.();
  }
}
