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
];
