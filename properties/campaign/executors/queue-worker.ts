/** Takes jobs from the queue and runs them on this machine's engine. */

import { setTimeout as delay } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { type } from "arktype";
import { VERSION } from "../../../src/contract/version.js";
import { excerpt } from "../../engines/refusals.js";
import type { Law } from "../../laws/judging/law.js";
import type { Engines, Executor, Task } from "../records/tasks.js";
import { Job, loadBullMQ, QUEUE_NAME, RECORD_KEYS, REFUSED, type WorkerFlags } from "./redis.js";
import { type LinkOptions, RedisLink } from "./redis-link.js";

/** A worker renews the lock on its job while it lives. The job of one that died is run again after this long. */
const LOCK_MS = 5000;
/** Leaves the next jobs to workers that can run them. */
const AFTER_REFUSAL_MS = 250;

/** The task of a job, or why this worker must not run it. */
export function taskOf(data: unknown, engines: Engines, laws: readonly Law[]): Task | string {
  const version = typeof data === "object" && data !== null && "credip" in data ? data.credip : undefined;
  if (typeof version === "string" && version !== VERSION) {
    return `the job is for credip ${excerpt(version, 40)}, and the worker is credip ${VERSION}`;
  }
  const job = Job(data);
  if (job instanceof type.errors) return `the job is not valid: ${excerpt(job.summary)}`;
  if (job.task.kind !== "describe" && !isDeepStrictEqual(job.engines, engines)) {
    return `the campaign tests ${excerpt(JSON.stringify(job.engines ?? null), 120)}, and the worker has another engine`;
  }
  const missing = lawsOf(job.task).find((name) => !laws.some((law) => law.name === name));
  if (missing === undefined) return job.task;
  return `the campaign checks the law ${excerpt(JSON.stringify(missing), 60)}, and the worker has no --law-file with it`;
}

function lawsOf(task: Task): readonly string[] {
  if (task.kind === "describe") return [];
  return task.kind === "batch" ? task.plan.laws : task.kind === "shrink" ? task.laws : [task.change.law];
}

export interface QueueWorkerOptions extends LinkOptions {
  readonly executor: Executor;
  readonly engines: Engines;
  readonly laws: readonly Law[];
  readonly signal: AbortSignal;
  readonly flags: WorkerFlags;
}

/** Works until the signal comes, and returns how many jobs it did. Those that it leaves go to other workers. */
export async function workOnQueue(options: QueueWorkerOptions): Promise<number> {
  const { address, patience, executor, engines, laws, flags, signal, note } = options;
  const stopped = new Promise((resolve) => signal.addEventListener("abort", resolve));
  const { Worker } = await loadBullMQ();
  await address.reach(patience, note);
  let done = 0;
  let lastRefusal = "";
  const runJob = async ({ name, data }: { name?: string; data: unknown }) => {
    // The job has expired, and only its id was left in the list.
    if (name === undefined) return undefined;
    const task = taskOf(data, engines, laws);
    if (typeof task === "string") {
      if (task !== lastRefusal) note(REFUSED + task);
      lastRefusal = task;
      await delay(AFTER_REFUSAL_MS);
      throw new Error(REFUSED + task);
    }
    const [outcome] = await Promise.allSettled([executor.run(task)]);
    // A task that was cut short, such as half a shrink, must not count as done.
    if (signal.aborted) return new Promise(() => {});
    if (outcome.status === "rejected") throw outcome.reason;
    done++;
    return task.kind === "describe" ? { ...outcome.value, flags } : outcome.value;
  };
  const worker = new Worker(QUEUE_NAME, runJob, {
    connection: address.connection,
    concurrency: executor.concurrency,
    lockDuration: LOCK_MS,
    stalledInterval: LOCK_MS / 5,
    maxStalledCount: 100,
    runRetryDelay: 500,
    // Seconds after which it looks for a job, although Redis has lost the key that announces one.
    drainDelay: 1,
    // A job that has its data also has its own setting.
    removeOnComplete: { count: 0 },
  });
  const link = new RedisLink(worker, options);
  const work = async () => {
    await link.persist(() => worker.waitUntilReady());
    note(`working for ${address.name} with ${engines.engine.name}`);
    await link.repeat(() => link.limit(RECORD_KEYS));
  };
  await Promise.race([work(), stopped]).finally(() => link.close(() => worker.close(true)));
  return done;
}
