import type { Checker } from "../checking/checker.js";
import type { Executor } from "../records/tasks.js";

/** Runs tasks in this thread, one after another. Nothing can stop a case that never ends. */
export function localExecutor(checker: Checker): Executor {
  let turn: Promise<unknown> = Promise.resolve();
  return {
    concurrency: 1,
    batchMilliseconds: 100,
    run(task) {
      // Timers and signals get their turn between tasks.
      const result = turn.then(() => new Promise(setImmediate)).then(() => checker.run(task));
      turn = result.catch(() => {});
      return result;
    },
    close: async () => void (await turn),
  };
}
