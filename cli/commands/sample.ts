import { randomInt } from "node:crypto";
import { type Command, InvalidArgumentError } from "commander";
import { sampleProgram } from "../../oracles/index.js";
import type { Estimate } from "../../oracles/sampler/claims.js";
import { addExample, wholeNumber } from "../flags.js";
import { addOracleFlags, readInput, showState } from "../oracles/input.js";
import { type SampleAnswer, type SampledQuery, type SampleFlags, sampleAnswer } from "../oracles/sample-answer.js";
import { paint, printAnswer } from "../output.js";

function confidenceOf(text: string): number {
  const confidence = Number(text);
  if (confidence > 0 && confidence < 1) return confidence;
  throw new InvalidArgumentError("Give a number between 0 and 1, such as 0.999.");
}

const brief = (value: number): string => String(Number(value.toPrecision(4)));

function showEstimate({ frequency, lower, upper }: Estimate, width = 0): string {
  return `${brief(frequency).padEnd(width)} in [${brief(lower)}, ${brief(upper)}]`;
}

function table(heading: string, rows: readonly (readonly [string, Estimate])[], rest: Estimate): string[] {
  const all = rest.frequency > 0 ? [...rows, ["other", rest] as const] : rows;
  const width = all.reduce((widest, [label]) => Math.max(widest, label.length), 0);
  return [
    paint("bold", heading),
    ...all.map(([label, value]) => `  ${label.padStart(width)}  ${showEstimate(value, 9)}`),
  ];
}

function renderQuery({ query, value, moment, distribution }: SampledQuery): string[] {
  const subject = paint("bold", query);
  if (distribution)
    return table(
      query,
      distribution.masses.map((mass) => [mass.at, mass.value]),
      distribution.rest,
    );
  if (value) return [`${subject} ≈ ${showEstimate(value)}`];
  if (!moment) return [`${subject} has no estimate: every run failed an observation.`];
  const error = moment.standardError === undefined ? "" : `  (standard error ${brief(moment.standardError)})`;
  return [`${subject} ≈ ${brief(moment.estimate)}${error}`];
}

function render(answer: SampleAnswer, flags: SampleFlags): string[] {
  const { states, rest, queries, runs, accepted, unfinished } = answer;
  const rows = states.map(({ state, value }) => [showState(state), value] as const);
  const warning = `${unfinished} runs passed the limit of ${flags.steps} steps, and widen every interval. Raise it with --steps.`;
  return [
    ...(queries.length === 0 && accepted > 0
      ? table(flags.normalize ? "posterior" : "final distribution", rows, rest)
      : []),
    ...queries.flatMap(renderQuery),
    `violation ≈ ${showEstimate(answer.violation)}`,
    `divergence ≈ ${showEstimate(answer.divergence)}`,
    paint(
      "dim",
      `${accepted} of ${runs} runs accepted, with --seed ${answer.seed}. Each interval has confidence ${answer.confidence}.`,
    ),
    ...(unfinished > 0 ? [paint("yellow", warning)] : []),
  ];
}

function run(file: string, given: Omit<SampleFlags, "seed"> & { readonly seed?: number }): void {
  const flags = { ...given, seed: given.seed ?? randomInt(2 ** 31) };
  const input = readInput(file, flags);
  const sample = sampleProgram(input.program, {
    prior: input.prior,
    seed: String(flags.seed),
    runs: flags.runs,
    steps: flags.steps,
  });
  printAnswer(sampleAnswer(sample, input, flags), flags, (answer) => render(answer, flags));
}

export function define(command: Command): void {
  addOracleFlags(command)
    .option("--seed <n>", "repeat an earlier sample (default: a random seed)", wholeNumber(0))
    .option("--runs <n>", "how often to run the program", wholeNumber(1), 20_000)
    .option("--steps <n>", "the limit for one run, in rounds of loops", wholeNumber(1), 2000)
    .option("--confidence <level>", "the chance that an interval holds the true value", confidenceOf, 0.99)
    .action(run);
  addExample(command, "credip sample die.pgcl --runs 100000 --seed 7 --query 'Pr[x = 6]'");
}
