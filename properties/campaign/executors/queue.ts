/** Hands tasks to workers on other machines. It knows its open tasks itself, so Redis may lose any of them. */
import { randomUUID } from "node:crypto";
import { setTimeout as delay } from "node:timers/promises";
import { type } from "arktype";
import type { Queue, Job as QueuedJob } from "bullmq";
import { VERSION } from "../../../src/contract/version.js";
import { excerpt } from "../../engines/refusals.js";
import { type Engines, type Executor, RESULTS, type ResultOf, type Task } from "../records/tasks.js";
import { type Job, loadBullMQ, QUEUE_NAME, RECORD_KEYS, REFUSED, WorkerFlags } from "./redis.js";
import { type LinkOptions, RedisLink } from "./redis-link.js";

const POLL_MS = 100;
/** Whether a job is still in one of the queue's lists is asked only at every this many polls. */
const POLLS_PER_SEARCH = 10;
/** A task that is refused this often, while no other task gets done, has no worker that fits. */
const REFUSALS = 20;
/** BullMQ removes an old job only when a later one ends. That clears its lists of the jobs whose keys have expired. */
const KEPT = { age: 3600 };
const QUEUE_KEYS = ["wait", "active", "stalled", "id", ...RECORD_KEYS];
/** Nobody reads BullMQ's log of events, which holds a copy of each result. */
const STREAMS = { events: { maxLen: 100 } };

const Description = type({ flags: WorkerFlags });

export class QueueExecutor implements Executor {
  readonly batchMilliseconds = 2000;
  private readonly open = new Set<string>();
  private readonly noted = new Set<string>();
  /** Those of the first worker that answered. All others must have the same. */
  private engines?: Engines;
  workerFlags?: WorkerFlags;
  private finished = 0;
  private readonly link: RedisLink;

  private constructor(
    private readonly queue: Queue<Job>,
    readonly concurrency: number,
    private readonly options: LinkOptions,
  ) {
    this.link = new RedisLink(queue, options);
    void this.keepKeys();
  }

  static async connect(concurrency: number, options: LinkOptions) {
    const { address, patience, note } = options;
    const { Queue } = await loadBullMQ();
    await address.reach(patience, note);
    const queue = new Queue<Job>(QUEUE_NAME, { connection: address.connection, streams: STREAMS });
    return new QueueExecutor(queue, concurrency, options);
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

  close(): Promise<void> {
    return this.link.close(async () => {
      await Promise.allSettled([...this.open].map((id) => this.queue.remove(id)));
      await this.link.renew([...QUEUE_KEYS, ...this.open]).finally(() => this.queue.close());
    });
  }

  /** The keys of a killed campaign are not renewed, so Redis itself removes them. */
  private async keepKeys(): Promise<void> {
    // The open tasks fail for the same reason, and say so.
    await this.link.repeat(() => this.link.renew([...QUEUE_KEYS, ...this.open])).catch(() => {});
  }

  /** One job for the task, and another whenever Redis loses a part of it. However often it runs, one result is read. */
  private async complete(task: Task): Promise<QueuedJob<Job>> {
    const { link, queue, open } = this;
    const data: Job = { credip: VERSION, ...(this.engines && { engines: this.engines }), task };
    for (;;) {
      const jobId = randomUUID();
      // The campaign stands still while it waits for a shrink.
      const options = { jobId, lifo: task.kind !== "batch", removeOnComplete: KEPT, removeOnFail: KEPT };
      open.add(jobId);
      await link.persist(() => queue.add(task.kind, data, options).then(() => link.renew([...QUEUE_KEYS, jobId])));
      const job = await this.ended(jobId);
      await link.persist(() => queue.remove(jobId));
      open.delete(jobId);
      if (job) return job;
      this.noteOnce(`${this.options.address.explain("it has lost a job")}; adding it again`);
    }
  }

  /** Nothing if the job's data are gone, or if no list leads a worker to them. */
  private async ended(jobId: string): Promise<QueuedJob<Job> | undefined> {
    const { link, queue } = this;
    for (let polls = 1; ; polls++) {
      await delay(POLL_MS);
      const job = await link.persist(() => queue.getJob(jobId));
      if (!job?.name) return undefined;
      if (job.finishedOn) return job;
      if (polls % POLLS_PER_SEARCH === 0 && (await link.persist(() => job.getState())) === "unknown") return undefined;
    }
  }

  private accept(task: Task, data: unknown): ResultOf<Task> {
    const result = RESULTS[task.kind](data);
    if (result instanceof type.errors) throw new Error(`a worker's result is damaged: ${excerpt(result.summary)}`);
    if (task.kind === "batch" && "to" in result) {
      const fits = result.from === task.from && result.to > task.from && result.to <= task.to;
      if (!fits) throw new Error("a worker's result is for other cases than its job");
    }
    this.finished++;
    return "engine" in result ? this.learn(result) : result;
  }

  private learn(description: Engines): Engines {
    const own = Description(description);
    if (own instanceof type.errors) throw new Error(`a worker's result is damaged: ${excerpt(own.summary)}`);
    const { engine, baseline } = description;
    this.workerFlags = own.flags;
    this.engines = { engine, ...(baseline && { baseline }) };
    return this.engines;
  }

  private noteOnce(message: string): void {
    if (!this.noted.has(message)) this.options.note(message);
    this.noted.add(message);
  }
}
