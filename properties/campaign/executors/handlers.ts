/** What a worker thread does for the pool. */
import type { Engine } from "../../engines/engine.js";
import type { Law } from "../../laws/judging/law.js";
import { Checker } from "../checking/checker.js";
import type { ResultOf, Task } from "../records/tasks.js";
import { Pulse } from "./pulse.js";

export interface Assignment {
  readonly task: Task;
  readonly pulse: SharedArrayBuffer;
  readonly lost: ReadonlyMap<number, string>;
}

export function threadHandlers(laws: readonly Law[], engine: Engine, baseline?: Engine) {
  let checker: Checker | undefined;
  return {
    async run({ task, pulse, lost }: Assignment): Promise<ResultOf<Task>> {
      checker ??= await Checker.open(laws, engine, baseline);
      const { begin, beat, stopped } = new Pulse(pulse);
      return checker.run(task, { lost, begin, beat, stopped });
    },
    async close(): Promise<void> {
      await Promise.all([engine.close?.(), baseline?.close?.()]);
    },
  };
}
