/** From a sample to what `credip sample --json` prints. */
import { approximate, countWhere, type SampleResult } from "../../oracles/index.js";
import { type Estimate, estimate } from "../../oracles/sampler/claims.js";
import { type Input, likeliestValues, type NamedState, named, type OracleFlags, type OracleQuery } from "./input.js";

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

const countOf = (finals: SampleResult["finals"]): number => finals.reduce((sum, { count }) => sum + count, 0);

/** Runs that diverge or are unfinished count 0. */
function moment(sample: SampleResult, { kind, valueIn }: OracleQuery, trials: number): MomentEstimate {
  const values = sample.finals.map(({ state, count }) => ({ value: approximate(valueIn(state)), count }));
  values.push({ value: 0, count: trials - countOf(sample.finals) });
  const average = (f: (value: number) => number): number =>
    values.reduce((sum, { value, count }) => sum + f(value) * count, 0) / trials;
  const mean = average((value) => value);
  const variance = average((value) => (value - mean) ** 2);
  if (kind === "variance") return { estimate: variance };
  return { estimate: mean, standardError: trials > 1 ? Math.sqrt(variance / (trials - 1)) : undefined };
}

export function sampleAnswer(sample: SampleResult, { questions, warnings }: Input, flags: SampleFlags): SampleAnswer {
  const { seed, runs, confidence, top } = flags;
  const { finals, unfinished } = sample;
  const [accepted, trials] = [countOf(finals), flags.normalize ? runs - sample.violations : runs];
  const share = (least: number, among = trials): Estimate =>
    estimate({ least, most: least + unfinished, trials: among }, 1 - confidence);

  function answer(question: OracleQuery): SampledQuery {
    const { query, kind, valueIn } = question;
    if (sample.violations === runs) return { query };
    if (kind === "probability") return { query, value: share(countWhere(sample, (state) => valueIn(state).n !== 0n)) };
    if (kind !== "distribution") return { query, moment: moment(sample, question, trials) };
    const groups = likeliestValues(finals, valueIn, ({ count }) => count, top);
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
    queries: questions.map(answer),
    warnings: warnings.length > 0 ? warnings : undefined,
  };
}
