import type { Failure } from "../records/tasks.js";

/** Lets another thread see which step hangs, and run the task again without it. */
export interface Watch {
  /** Why each of these steps ended an earlier run of the task. A step is a case, or an attempt to shrink one. */
  readonly lost: ReadonlyMap<number, string>;
  begin(step: number): void;
  beat(): void;
  stopped(): boolean;
  /** A shrink has moved on to this smaller failure. */
  shrank?(failure: Failure): void;
}

export const UNWATCHED: Watch = { lost: new Map(), begin() {}, beat() {}, stopped: () => false };
