import type { Command } from "commander";
import { check } from "../../src/index.js";
import { readSource } from "../call/files.js";
import { addExample, limitsOf } from "../call/flags.js";
import { addComparisonFlags, type ComparisonFlags, printVerdict } from "../engine/comparison.js";
import { withProgress } from "../engine/progress.js";

export function define(command: Command): void {
  command.argument("<loop>", "a program whose body is one while loop").argument("<invariant>", "a loop-free program");
  addComparisonFlags(command).action(run);
  addExample(command, "credip check loop.pgcl invariant.pgcl");
}

function run(loop: string, invariant: string, flags: ComparisonFlags): void {
  const limits = limitsOf(flags);
  const [first, second] = [readSource(loop, limits), readSource(invariant, limits)];
  const answer = withProgress(() => check(first, second, { parameters: flags.param, limits }));
  printVerdict(answer, flags);
}
