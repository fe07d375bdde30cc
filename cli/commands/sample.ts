import { randomInt } from "node:crypto";
import { type Command, InvalidArgumentError } from "commander";
import { sampleProgram } from "../../oracles/index.js";
import type { Estimate } from "../../oracles/sampler/claims.js";
import { addExample, wholeNumber } from "../call/flags.js";
import { addOracleFlags, readInput } from "../oracles/flags.js";
import { showState } from "../oracles/input.js";
import {
  affordableRuns,
  SAMPLE_DEFAULTS,
  type SampleAnswer,
  type SampledQuery,
  type SampleFlags,
  sampleAnswer,
} from "../oracles/sample-answer.js";
import { brief, showEstimate } from "../render/estimates.js";
import { paint, printAnswer } from "../terminal/output.js";

type GivenSampleFlags = Omit<SampleFlags, "seed" | "runs"> & Partial<Pick<SampleFlags, "seed" | "runs">>;

function confidenceOf(text: string): number {
  const confidence = Number(text);
  if (confidence > 0 && confidence < 1) return confidence;
  throw new InvalidArgumentError("Give a number between 0 and 1, such as 0.999.");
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

function run(file: string, flags: GivenSampleFlags): void {
  const input = readInput(file, flags);
  const { seed = randomInt(2 ** 31), steps } = flags;
  const options = { prior: input.prior, seed: String(seed), steps };
  const runs = flags.runs ?? affordableRuns(input.program, options);
  const settled = { ...flags, seed, runs };
  const sample = sampleProgram(input.program, { ...options, runs });
  printAnswer(sampleAnswer(sample, input, settled), flags, (answer) => render(answer, settled));
}

export function define(command: Command): void {
  addOracleFlags(command)
    .option("--seed <n>", "repeat an earlier sample (default: a random seed)", wholeNumber(0))
    .option(
      "--runs <n>",
      `how often to run the program (default: ${SAMPLE_DEFAULTS.runs}, or fewer if runs are long)`,
      wholeNumber(1),
    )
    .option("--steps <n>", "the limit for one run, in rounds of loops", wholeNumber(1), SAMPLE_DEFAULTS.steps)
    .option(
      "--confidence <level>",
      "the chance that an interval holds the true value",
      confidenceOf,
      SAMPLE_DEFAULTS.confidence,
    )
    .action(run);
  addExample(command, "credip sample die.pgcl --runs 100000 --seed 7 --query 'Pr[x = 6]'");
}
