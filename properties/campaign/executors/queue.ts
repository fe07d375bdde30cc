/** Hands tasks to workers on other machines. It knows its open tasks itself, so Redis may lose any of them. */
import { randomUUID } from "node:crypto";
import { setTimeout as delay } from "node:timers/promises";
import { type } from "arktype";
import type { Queue, Job as QueuedJob } from "bullmq";
import { VERSION } from "../../../src/contract/version.js";
import { excerpt } from "../../engines/refusals.js";
import { within } from "../../engines/within.js";
import { type Engines, type Executor, RESULTS, type ResultOf, type Task } from "../records/tasks.js";
import { CLOSING_MS, type Job, loadBullMQ, QUEUE_NAME, REFUSED, type RedisAddress } from "./redis.js";

const POLL_MS = 100;
/** A task that is refused this often, while no other task gets done, has no worker that fits. */
const REFUSALS = 20;
/** What a killed campaign leaves in Redis expires. */
const KEPT = { age: 3600 };

export class QueueExecutor implements Executor {
  readonly batchMilliseconds = 2000;
  private readonly open = new Set<string>();
  private readonly noted = new Set<string>();
  /** Those of the first worker that answered. All others must have the same. */
  private engines?: Engines;
  private finished = 0;
  private closed = false;

  private constructor(
    private readonly queue: Queue<Job>,
    private readonly complain: (error: unknown) => void,
    readonly concurrency: number,
    private readonly note: (message: string) => void,
  ) {}

  static async connect(address: RedisAddress, concurrency: number, note: (message: string) => void) {
    const { Queue } = await loadBullMQ();
    await address.reach();
    const complain = address.complainer(note);
    const queue = new Queue<Job>(QUEUE_NAME, { connection: address.connection }).on("error", complain);
    return new QueueExecutor(queue, complain, concurrency, note);
  }

  async run<Given extends Task>(task: Given): Promise<ResultOf<Given>> {
    for (let refusals = 0, finished = this.finished; ; ) {
      const job = await this.complete(task);
      if (!job.failedReason) return this.accept(task, job.returnvalue) as ResultOf<Given>;
      const reason = excerpt(job.failedReason);
      if (!reason.startsWith(REFUSED)) throw new Error(`a worker failed: ${reason}`);
      refusals = finished === this.finished ? refusals + 1 : 1;
      finished = this.finished;
      if (refusals >= REFUSALS) throw new Error(`every worker ${reason}`);
      this.noteOnce(`a worker ${reason}`);
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    const tidy = Promise.allSettled([...this.open].map((id) => this.queue.remove(id))).then(() => this.queue.close());
    await within(CLOSING_MS, [tidy]);
  }

  /** One job for the task, added again if Redis forgets it. However often it runs, one result is read. */
  private async complete(task: Task): Promise<QueuedJob<Job>> {
    const jobId = randomUUID();
    const data: Job = { credip: VERSION, ...(this.engines && { engines: this.engines }), task };
    // The campaign stands still while it waits for a shrink.
    const options = { jobId, lifo: task.kind !== "batch", removeOnComplete: KEPT, removeOnFail: KEPT };
    this.open.add(jobId);
    while (!this.closed) {
      try {
        const job = await this.queue.getJob(jobId);
        if (job?.finishedOn) {
          await this.queue.remove(jobId);
          this.open.delete(jobId);
          return job;
        }
        if (!job && !this.closed) await this.queue.add(task.kind, data, options);
      } catch (error) {
        if (!this.closed) this.complain(error);
      }
      await delay(POLL_MS);
    }
    throw new Error("the queue was closed");
  }

  private accept(task: Task, data: unknown): ResultOf<Task> {
    const result = RESULTS[task.kind](data);
    if (result instanceof type.errors) throw new Error(`a worker's result is damaged: ${excerpt(result.summary)}`);
    if (task.kind === "batch" && "to" in result) {
      const fits = result.from === task.from && result.to > task.from && result.to <= task.to;
      if (!fits) throw new Error("a worker's result is for other cases than its job");
    }
    if ("engine" in result) this.engines = result;
    this.finished++;
    return result;
  }

  private noteOnce(message: string): void {
    if (!this.noted.has(message)) this.note(message);
    this.noted.add(message);
  }
}
