import type { Command } from "commander";
import { workOnQueue } from "../../properties/campaign/executors/queue-worker.js";
import { RedisAddress } from "../../properties/campaign/executors/redis.js";
import { plural } from "../../properties/campaign/reports/numbers.js";
import { addExample } from "../call/flags.js";
import { addEngineFlags, addQueueTimeoutFlag, type EngineFlags, FUZZ_DEFAULTS } from "../campaign/flags.js";
import { asCallError, note, openPool, unlessAborted, withExecutor } from "../campaign/process.js";
import { printAnswer } from "../terminal/output.js";

export function define(command: Command): void {
  command.requiredOption("--queue <url>", "the Redis server of `credip fuzz --queue`");
  addEngineFlags(addQueueTimeoutFlag(command), FUZZ_DEFAULTS).action(work);
  addExample(command, "credip worker --queue redis://localhost:6379 --engine 'python3 my_engine.py'");
}

async function work(flags: EngineFlags & { readonly queue: string; readonly queueTimeout: number }): Promise<void> {
  const { engine, baseline, timeout, maxWork, laws, queueTimeout: patience } = flags;
  const address = await asCallError(() => new RedisAddress(flags.queue));
  const executor = openPool(flags);
  await withExecutor(executor, async (signal) => {
    const engines = await asCallError(() => unlessAborted(signal, executor.run({ kind: "describe" })));
    const options = { address, patience, executor, laws, flags: { engine, baseline, timeout, maxWork }, signal, note };
    const jobs = engines ? await asCallError(() => workOnQueue({ ...options, engines })) : 0;
    printAnswer({ jobs }, flags, () => [`Stopped after ${plural(jobs, "job")}.`]);
  });
}
