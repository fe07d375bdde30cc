import type { Command } from "commander";
import { parseProgram, toJson } from "../../src/language/index.js";
import { readSource } from "../call/files.js";
import { addExample, addLimits, addParameters, type LimitFlags, limitsOf } from "../call/flags.js";
import { print, printJson, printWarnings } from "../terminal/output.js";

interface ParseFlags extends LimitFlags {
  readonly param?: Readonly<Record<string, string>>;
  readonly json?: boolean;
}

export function define(command: Command): void {
  command.argument("<file>", "a program, or - for standard input");
  addLimits(addParameters(command), ["size", "nesting", "bits"]).action(run);
  addExample(command, "echo 'x := bernoulli(1/2)' | credip parse -");
}

function run(path: string, flags: ParseFlags): void {
  const limits = limitsOf(flags);
  const { program, warnings } = parseProgram(readSource(path, limits), { limits, parameters: flags.param });
  printWarnings(warnings);
  const tree = toJson(
    program,
    program.queries.some(({ kind }) => kind === "ticks"),
  );
  if (flags.json) printJson(tree);
  else print(JSON.stringify(tree, undefined, 2));
}
