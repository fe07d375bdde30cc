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
  {
    name: "fuzz",
    summary: "generate programs, test the laws on an engine, and store what fails",
    load: () => import("./commands/fuzz.js"),
  },
  { name: "verify", summary: "test the laws on your own programs", load: () => import("./commands/verify.js") },
  { name: "replay", summary: "run corpus entries again", load: () => import("./commands/replay.js") },
  { name: "merge", summary: "merge the reports of a campaign's shards", load: () => import("./commands/merge.js") },
  {
    name: "worker",
    summary: "run the batches that `fuzz --queue` hands out",
    load: () => import("./commands/worker.js"),
  },
  {
    name: "serve",
    summary: "put the built-in engine behind the engine protocol",
    load: () => import("./commands/serve.js"),
  },
  {
    name: "adapter",
    summary: "put PSI, Genfer, PRISM, WebPPL or ProbLog behind the engine protocol",
    load: () => import("./commands/adapter.js"),
  },
  {
    name: "parse",
    summary: "print a program's checked syntax tree as JSON",
    load: () => import("./commands/parse.js"),
  },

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
  // All of them, in a browser
  {
    name: "playground",
    summary: "try the engine, the oracles and a hunt in a browser",
    load: () => import("./commands/playground.js"),
  },
];
