/** From a sample to what `credip sample --json` prints. */

import { approximate, countWhere, type SampleOptions, type SampleResult, sampleProgram } from "../../oracles/index.js";
import { type Estimate, estimate } from "../../oracles/sampler/claims.js";
import { sampleCosts, sampleReach } from "../../oracles/sampler/runs.js";
import type { Program } from "../../src/language/written-tree.js";
import {
  type Input,
  likeliestValues,
  type NamedState,
  named,
  type OracleFlags,
  type OracleQuery,
  type RunQuery,
} from "./input.js";

export interface SampleFlags extends OracleFlags {
  readonly seed: number;
  readonly runs: number;
  readonly steps: number;
  readonly confidence: number;
}

/** No sample bounds a moment of an unbounded variable, so it has no interval. */
export interface MomentEstimate {
  readonly estimate: number;
  readonly standardError?: number;
}

export interface SampledQuery {
  readonly query: string;
  readonly value?: Estimate;
  readonly moment?: MomentEstimate;
  readonly distribution?: {
    readonly masses: readonly { readonly at: string; readonly value: Estimate }[];
    readonly rest: Estimate;
  };
}

export interface SampleAnswer {
  readonly seed: number;
  readonly runs: number;
  readonly confidence: number;
  /** Runs that ended in a final state. */
  readonly accepted: number;
  readonly unfinished: number;
  readonly states: readonly { readonly state: NamedState; readonly value: Estimate }[];
  readonly rest: Estimate;
  readonly violation: Estimate;
  readonly divergence: Estimate;
  readonly queries: readonly SampledQuery[];
  readonly warnings?: readonly string[];
}

export const SAMPLE_DEFAULTS = { runs: 20_000, steps: 2000, confidence: 0.99 };
const TRIAL_RUNS = 100;
const AFFORDABLE_STEPS = 3_000_000;

/** The number of runs comes from a trial of its own: stopping a sample by what it shows would bias its intervals. */
export function affordableRuns(program: Program, options: Omit<SampleOptions, "runs">): number {
  const trial = sampleProgram(program, { ...options, seed: `${options.seed} trial`, runs: TRIAL_RUNS });
  return Math.max(
    TRIAL_RUNS,
    Math.min(SAMPLE_DEFAULTS.runs, Math.floor((AFFORDABLE_STEPS * TRIAL_RUNS) / trial.steps)),
  );
}

const countOf = (finals: readonly { readonly count: number }[]): number =>
  finals.reduce((sum, { count }) => sum + count, 0);

/** Runs that diverge or are unfinished count 0. */
function moment(
  ended: readonly { value: number; count: number }[],
  kind: OracleQuery["kind"],
  trials: number,
): MomentEstimate {
  const values = [...ended, { value: 0, count: trials - countOf(ended) }];
  const average = (f: (value: number) => number): number =>
    values.reduce((sum, { value, count }) => sum + f(value) * count, 0) / trials;
  const mean = average((value) => value);
  const variance = average((value) => (value - mean) ** 2);
  if (kind === "variance") return { estimate: variance };
  return { estimate: mean, standardError: trials > 1 ? Math.sqrt(variance / (trials - 1)) : undefined };
}

export function sampleAnswer(
  sample: SampleResult,
  { program, prior, questions, warnings }: Input,
  flags: SampleFlags,
): SampleAnswer {
  const { seed, runs, confidence, top } = flags;
  const { finals, unfinished } = sample;
  const [accepted, trials] = [countOf(finals), flags.normalize ? runs - sample.violations : runs];
  const share = (least: number, among = trials): Estimate =>
    estimate({ least, most: least + unfinished, trials: among }, 1 - confidence);

  function ofRuns({ query, run }: RunQuery): SampledQuery {
    const options = { prior, runs, steps: flags.steps, seed: String(seed) };
    if (run.kind === "reach") {
      const counts = sampleReach(program, run.expression, options, flags.normalize);
      return counts.trials === 0 ? { query } : { query, value: estimate(counts, 1 - confidence) };
    }
    const { costs, violations } = sampleCosts(program, options);
    const values = costs.map((value) => ({ value, count: 1 }));
    return violations === runs
      ? { query }
      : { query, moment: moment(values, "expectation", flags.normalize ? runs - violations : runs) };
  }

  function answer(question: OracleQuery): SampledQuery {
    const { query, kind, valueIn } = question;
    if (sample.violations === runs) return { query };
    if (kind === "probability") return { query, value: share(countWhere(sample, (state) => valueIn(state).n !== 0n)) };
    if (kind !== "distribution") {
      const values = finals.map(({ state, count }) => ({ value: approximate(valueIn(state)), count }));
      return { query, moment: moment(values, kind, trials) };
    }
    const groups = likeliestValues(
      finals,
      ({ state }) => valueIn(state),
      ({ count }) => count,
      top,
    );
    const masses = groups.map((group) => ({ at: group.at, value: share(countOf(group.finals)) }));
    return {
      query,
      distribution: { masses, rest: share(accepted - countOf(groups.flatMap((group) => group.finals))) },
    };
  }

  return {
    seed,
    runs,
    confidence,
    accepted,
    unfinished,
    states: finals
      .slice(0, top)
      .map(({ state, count }) => ({ state: named(state, sample.variables), value: share(count) })),
    rest: share(countOf(finals.slice(top))),
    violation: share(sample.violations, runs),
    divergence: share(sample.divergences, runs),
    queries: questions.map((question) => ("run" in question ? ofRuns(question) : answer(question))),
    warnings: warnings.length > 0 ? warnings : undefined,
  };
}
