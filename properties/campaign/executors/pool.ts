/** Runs tasks on worker threads. A case that hangs or exhausts memory ends its thread, and costs nothing else. */

import { Tinypool } from "tinypool";
import { secondsToStart } from "../../engines/protocol.js";
import { within } from "../../engines/within.js";
import type { Executor, ResultOf, Task } from "../records/tasks.js";
import type { Assignment } from "./handlers.js";
import { Pulse } from "./pulse.js";

const WATCH_MS = 100;
const CLOSING_MS = 1000;

export interface EngineSettings {
  /** Commands that speak the protocol. Without `engine`, the built-in one is tested. */
  readonly engine?: string;
  readonly baseline?: string;
  /** Each thread loads them for itself. */
  readonly lawFiles?: readonly string[];
  /** Seconds for one answer. */
  readonly timeout: number;
  readonly work: number;
}

export interface PoolOptions {
  /** The built form of `thread.ts`. */
  readonly entry: URL;
  readonly workers: number;
  /** Megabytes of heap for each thread. */
  readonly memory: number;
  readonly settings: EngineSettings;
}

export class PoolExecutor implements Executor {
  readonly batchMilliseconds = 250;
  readonly concurrency: number;
  private readonly pool: Tinypool;
  /** Milliseconds without a sign of life after which a thread hangs. */
  private readonly patience: number;
  private readonly running = new Map<Pulse, Promise<unknown>>();
  private readonly stops = new Set<AbortController>();
  private closed = false;

  constructor({ entry, workers, memory, settings }: PoolOptions) {
    const { engine, baseline, timeout } = settings;
    this.concurrency = workers;
    // A thread that waits for a command keeps that time-out itself, and may have to start the command again.
    this.patience = 1000 * ((engine ?? baseline) === undefined ? timeout : secondsToStart(timeout) + 2 * timeout);
    this.pool = new Tinypool({
      filename: entry.href,
      name: "run",
      minThreads: workers,
      maxThreads: workers,
      workerData: settings,
      // An idle thread must go on reading its engine's pipes.
      useAtomics: false,
      // The algebra makes many short-lived numbers.
      resourceLimits: { maxOldGenerationSizeMb: memory, maxYoungGenerationSizeMb: 96 },
    });
    // A thread failed that had no task, such as one that could not start. The waiting tasks would wait for ever.
    this.pool.on("error", (error) => {
      if (!reasonForLoss(error)) for (const stop of this.stops) stop.abort(error);
    });
  }

  async run<Given extends Task>(task: Given): Promise<ResultOf<Given>> {
    const lost = new Map<number, string>();
    for (;;) {
      const pulse = new Pulse();
      const attempt = this.attempt({ task, pulse: pulse.buffer, lost }, pulse);
      this.running.set(pulse, attempt);
      try {
        return (await attempt) as ResultOf<Given>;
      } catch (error) {
        const reason = reasonForLoss(error);
        if (!reason || this.closed || pulse.beats === 0 || lost.has(pulse.step)) throw error;
        lost.set(pulse.step, reason);
      } finally {
        this.running.delete(pulse);
      }
    }
  }

  /** Threads get a moment to close their engines. The engine of a thread that does not is ended with it. */
  async close(): Promise<void> {
    this.closed = true;
    this.pool.cancelPendingTasks();
    for (const pulse of this.running.keys()) pulse.stop();
    await within(CLOSING_MS, this.running.values());
    const idle = Math.max(0, this.concurrency - this.running.size);
    await within(
      CLOSING_MS,
      Array.from({ length: idle }, () => this.pool.run({}, { name: "close" })),
    );
    await within(CLOSING_MS, [this.pool.destroy()]);
  }

  private async attempt(assignment: Assignment, pulse: Pulse): Promise<unknown> {
    const stop = new AbortController();
    this.stops.add(stop);
    let beats = 0;
    let quiet = 0;
    // Ticks are counted, not the clock read: a machine that slept, or a stopped process, has not hung.
    const watchdog = setInterval(() => {
      quiet = pulse.beats === beats && beats > 0 ? quiet + WATCH_MS : 0;
      beats = pulse.beats;
      if (quiet >= this.patience) stop.abort();
    }, WATCH_MS);
    try {
      return await this.pool.run(assignment, { signal: stop.signal });
    } catch (error) {
      throw stop.signal.reason ?? error;
    } finally {
      this.stops.delete(stop);
      clearInterval(watchdog);
    }
  }
}

function reasonForLoss(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  if (error.name === "AbortError") return "timeout";
  return "code" in error && error.code === "ERR_WORKER_OUT_OF_MEMORY" ? "out of memory" : undefined;
}
