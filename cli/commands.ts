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
