import type { Command } from "commander";
import { equiv } from "../../src/index.js";
import { readSource } from "../call/files.js";
import { addExample, limitsOf } from "../call/flags.js";
import { addComparisonFlags, type ComparisonFlags, printVerdict } from "../engine/comparison.js";
import { withProgress } from "../engine/progress.js";

interface EquivFlags extends ComparisonFlags {
  readonly normalized?: boolean;
}

export function define(command: Command): void {
  command
    .argument("<a>", "a program, or - for standard input")
    .argument("<b>", "another program")
    .option("--normalized", "compare posteriors, not final distributions and violations");
  addComparisonFlags(command).action(run);
  addExample(command, "credip equiv before.pgcl after.pgcl --normalized");
}

function run(leftPath: string, rightPath: string, flags: EquivFlags): void {
  const limits = limitsOf(flags);
  const [left, right] = [readSource(leftPath, limits), readSource(rightPath, limits)];
  const answer = withProgress(() =>
    equiv(left, right, { normalized: flags.normalized, parameters: flags.param, limits }),
  );
  printVerdict(answer, flags, [left.file, right.file]);
}
