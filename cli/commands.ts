import type { Command } from "commander";

export interface CommandEntry {
  readonly name: string;
  readonly summary: string;
  /** Only the command that is called is loaded. `define` adds its arguments, flags, example and action. */
  load(): Promise<{ define(command: Command): void }>;
}

/** In the order of the help. */
export const COMMANDS: readonly CommandEntry[] = [
  // The harness
  // The engine
  {
    name: "infer",
    summary: "compute the exact posterior, and answer queries",
    load: () => import("./commands/infer.js"),
  },
  {
    name: "check",
    summary: "decide whether a loop equals a loop-free invariant",
    load: () => import("./commands/check.js"),
  },
  {
    name: "equiv",
    summary: "decide whether two programs agree from every state",
    load: () => import("./commands/equiv.js"),
  },
  // The oracles
  {
    name: "chain",
    summary: "run the Markov-chain oracle alone, and export its chain",
    load: () => import("./commands/chain.js"),
  },
  {
    name: "sample",
    summary: "run the Monte-Carlo oracle alone, with confidence intervals",
    load: () => import("./commands/sample.js"),
  },
];
