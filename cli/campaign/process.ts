/** A long-running command's life as a process: its threads, its signals and its end. */
import { availableParallelism } from "node:os";
import { PoolExecutor } from "../../properties/campaign/executors/pool.js";
import { tuneV8 } from "../../properties/campaign/executors/v8-settings.js";
import type { Executor } from "../../properties/campaign/records/tasks.js";
import { messageOf } from "../../properties/engines/refusals.js";
import { CallError } from "../call/failure.js";
import { printable, printError } from "../terminal/output.js";
import type { EngineFlags } from "./flags.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
export const INTERRUPTED = 130;

/** No more threads, and so no more engines, than there are `cases`. */
export function openPool(flags: EngineFlags, cases = Number.POSITIVE_INFINITY): Executor {
  const {
    engine,
    baseline,
    lawFile: lawFiles,
    timeout,
    maxWork: work,
    maxMemory: memory,
    workers = availableParallelism(),
  } = flags;
  tuneV8();
  return new PoolExecutor({
    // The build puts the thread's entry beside this file's chunk.
    entry: new URL("./thread.js", import.meta.url),
    workers: Math.max(1, Math.min(workers, cases)),
    memory,
    settings: { engine, baseline, lawFiles, timeout, work },
  });
}

/** Runs `work` with a signal for Ctrl-C, and then closes the executor. */
export async function withExecutor(executor: Executor, work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const interruption = new AbortController();
  // Repeats are ignored: npm and a terminal both pass on one Ctrl-C, and stopping takes only a moment.
  for (const name of SIGNALS) process.on(name, () => interruption.abort());
  try {
    await work(interruption.signal);
  } finally {
    await executor.close();
    // A connection to a server that has gone would keep the process alive.
    setTimeout(() => process.stdout.write("", () => process.exit()), 1000).unref();
  }
}

/** Nothing if the signal comes first. */
export function unlessAborted<Result>(signal: AbortSignal, result: Promise<Result>): Promise<Result | undefined> {
  return new Promise((resolve, reject) => {
    signal.addEventListener("abort", () => resolve(undefined));
    result.then(resolve, reject);
  });
}

/** For steps that fail only for a reason outside credip, such as an engine that does not start. */
export async function asCallError<Result>(step: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await step();
  } catch (error) {
    const message = messageOf(error);
    throw new CallError(
      `${message.charAt(0).toUpperCase()}${message
        .slice(1)
        .trimEnd()
        .replace(/(?<![.?])$/, ".")}`,
    );
  }
}

export function note(message: string): void {
  printError(`${process.stderr.isTTY ? "\r\u001b[K" : ""}${printable(message)}`);
}
