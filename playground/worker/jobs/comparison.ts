/** The engine, the chain and the sampler on one program, with a value for each parameter. */
import { type ChainAnswer, chainAnswer } from "../../../cli/oracles/chain-answer.js";
import { type Input, inputOf, type OracleFlags } from "../../../cli/oracles/input.js";
import {
  affordableRuns,
  SAMPLE_DEFAULTS,
  type SampleAnswer,
  sampleAnswer,
} from "../../../cli/oracles/sample-answer.js";
import { sampleProgram, unfoldChain } from "../../../oracles/index.js";
import { infer } from "../../../src/index.js";
import { parseProgram, printQuery, type Query } from "../../../src/language/index.js";
import type { Handler } from "../../contract/jobs.js";
import { priorOf, withoutQueries } from "./reading.js";
import { opinionOf } from "./refusal.js";

const CHAIN_BUDGET = 20_000;
const SEED = 1;
/** Far more than a plot shows, so that the oracles list the values that the engine finds likeliest. */
const LISTED = 400;
const SCALARS: readonly Query["kind"][] = ["probability", "expectation", "variance", "reach", "ticks"];

export const comparison: Handler<"comparison"> = async ({ program: text, values, subject, ...model }, tell) => {
  const options = { prior: priorOf(model.prior), normalize: model.normalize };
  const { program } = parseProgram(text, { parameters: values });
  const atValues = Object.keys(values).length > 0 ? infer(text, { ...options, parameters: values }) : undefined;
  const bare = withoutQueries(program);
  // `Pr` of a `bool` alone would be one probability.
  const isCount = program.variables.some(({ name, type }) => name === subject && type === "nat");
  const plotted = subject === undefined ? [] : [isCount ? `Pr[${subject}]` : `Pr[${subject} + 0]`];
  const engine =
    subject === undefined
      ? undefined
      : opinionOf(() => infer(bare, { ...options, queries: plotted }).queries[0].distribution);
  await tell({ subject, atValues, engine, chain: undefined, sampler: undefined });

  const scalars = program.queries.filter(({ kind }) => SCALARS.includes(kind)).map((query) => printQuery(query));
  const input = inputOf(bare, { prior: options.prior, query: [...plotted, ...scalars] });
  const flags = { normalize: model.normalize, top: LISTED };
  await tell({ chain: opinionOf(() => byChain(input, flags)) });
  await tell({ sampler: opinionOf(() => bySampler(input, flags)) });
};

function byChain(input: Input, flags: OracleFlags): ChainAnswer {
  const options = { prior: input.prior, budget: CHAIN_BUDGET };
  return chainAnswer(unfoldChain(input.program, options), input, flags, options);
}

function bySampler(input: Input, flags: OracleFlags): SampleAnswer {
  const options = { prior: input.prior, seed: String(SEED), steps: SAMPLE_DEFAULTS.steps };
  const runs = affordableRuns(input.program, options);
  const sample = sampleProgram(input.program, { ...options, runs });
  return sampleAnswer(sample, input, { ...flags, ...SAMPLE_DEFAULTS, seed: SEED, runs });
}
