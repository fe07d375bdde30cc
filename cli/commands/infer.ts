import type { Command } from "commander";
import type { InferOptions } from "../../src/contract/answers.js";
import { infer } from "../../src/index.js";
import { readSource } from "../call/files.js";
import {
  addExample,
  addLimits,
  addParameters,
  addPrior,
  addQueries,
  collect,
  type LimitFlags,
  limitsOf,
  positiveNumber,
  wholeNumber,
} from "../call/flags.js";
import { delayOptimizing } from "../engine/compiler.js";
import { savePlot, svgPath, withPlotQuery } from "../engine/plot.js";
import { withProgress } from "../engine/progress.js";
import { renderInference } from "../render/inference.js";
import { addLatex, type NotationFlags, printInNotation } from "../render/print.js";

interface InferFlags extends LimitFlags, NotationFlags {
  readonly prior?: string;
  readonly query?: readonly string[];
  readonly param?: Readonly<Record<string, string>>;
  readonly invariant?: readonly string[];
  readonly posterior?: boolean;
  readonly normalize: boolean;
  readonly precision?: number;
  readonly unroll?: number;
  readonly trace?: boolean;
  readonly numeric?: boolean;
  readonly plot?: string;
}

export function define(command: Command): void {
  command.argument("<file>", "the program, or - for standard input");
  addParameters(addQueries(addPrior(command)))
    .option("--invariant <file>", "an invariant for the next `while` in source order (repeatable)", collect)
    .option("--posterior", "print the posterior even if there are queries")
    .option("--no-normalize", "do not divide by the probability that all observations hold")
    .option("--precision <width>", "the width that intervals of probabilities aim for (default: 1e-12)", positiveNumber)
    .option("--numeric", "give guaranteed intervals at once, with no attempt at a closed form")
    .option("--unroll <n>", "unroll each loop without an invariant n times, and do not solve it", wholeNumber(0))
    .option("--trace", "print the generating function after each statement")
    .option("--plot <file.svg>", "draw the last !Plot or ?Pr[e], or else the program's one or two variables", svgPath);
  addLimits(addLatex(command)).action(run);
  addExample(
    command,
    "credip infer coins.pgcl --query 'Ex[t]' --posterior",
    "credip infer loop.pgcl --prior 'n^5' --param p=1/3",
  );
}

const LONG_TEXT = 10_000;

function run(path: string, flags: InferFlags): void {
  const limits = limitsOf(flags);
  const source = readSource(path, limits);
  // Parsing and tables are hot long before much work is counted.
  if (flags.numeric || source.text.length > LONG_TEXT) delayOptimizing();
  const invariants = flags.invariant?.map((invariant) => readSource(invariant, limits));
  const { prior, query: queries, param: parameters, posterior, normalize, precision, unroll, trace, plot } = flags;
  const options = {
    prior,
    queries,
    parameters,
    invariants,
    posterior,
    normalize,
    precision,
    unroll,
    trace,
    numeric: flags.numeric,
    limits,
  } satisfies InferOptions;
  const inferred = withProgress(() => infer(source, plot === undefined ? options : withPlotQuery(source, options)));
  const answer = plot === undefined ? inferred : savePlot(plot, inferred);
  printInNotation(answer, flags, (notation) => renderInference(answer, notation, normalize));
}
