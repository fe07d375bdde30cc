/** The statistical test: do the frequencies of a sample contradict what an engine claims? */
import type { Program } from "../../src/language/written-tree.js";
import type { State } from "../states/state.js";
import { areTooMany, type Confidence, clopperPearson } from "./binomial.js";
import { countWhere, type SampleOptions, type SampleResult, sampleProgram } from "./sample.js";

/** The event's probability lies between `lower` and `upper`. */
export interface Claim extends Confidence {
  readonly label: string;
  readonly event: "violation" | "divergence" | ((state: State) => boolean);
  /** Count only the runs that do not violate. */
  readonly normalized?: boolean;
}

export interface Estimate extends Confidence {
  readonly frequency: number;
}

/** `lower` and `upper` are the sampler's bounds, which exclude the claim. */
export interface Refutation extends Estimate {
  readonly claim: Claim;
  readonly runs: number;
}

/** The chance that a campaign of up to 10^9 tests reports anything about an engine that is right. */
export const FALSE_ALARM_BUDGET = 1e-6;
export const FALSE_ALARM_PER_TEST = FALSE_ALARM_BUDGET / 1e9;

/** A suspicion is no finding, so this only trades the cost of confirming against what is noticed. */
export const SUSPICION = 1e-3;
export const DEFAULT_RUNS = 400;
export const CONFIRMING_FACTOR = 25;
/** Covers the rounding of claims and of the sampler's own probabilities to doubles. */
export const SLACK = 1e-12;

/** Unfinished runs may have gone either way, so they count as failures and as successes in turn. */
export interface EventCounts {
  readonly least: number;
  readonly most: number;
  readonly trials: number;
}

export function countsOf(
  sample: SampleResult,
  { event, normalized }: Pick<Claim, "event" | "normalized">,
): EventCounts {
  const stopped = event === "violation" ? sample.violations : sample.divergences;
  const least = typeof event === "function" ? countWhere(sample, event) : stopped;
  const trials = normalized && event !== "violation" ? sample.runs - sample.violations : sample.runs;
  return { least, most: least + sample.unfinished, trials };
}

/** Bounds for the event's probability that are wrong with a chance of at most `alpha`. */
export function estimate({ least, most, trials }: EventCounts, alpha: number): Estimate {
  const [lower, upper] = [clopperPearson(least, trials, alpha).lower, clopperPearson(most, trials, alpha).upper];
  return { lower, upper, frequency: least / Math.max(trials, 1) };
}

function contradicts(sample: SampleResult, claim: Claim, alpha: number): boolean {
  const { least, most, trials } = countsOf(sample, claim);
  return (
    areTooMany(least, trials, claim.upper + SLACK, alpha / 2) ||
    areTooMany(trials - most, trials, 1 - claim.lower + SLACK, alpha / 2)
  );
}

/** A first sample picks the suspects. Only a fresh and larger one can convict, so the false-alarm rate is its own. */
export function refuteBySampling(
  program: Program,
  claims: readonly Claim[],
  options: Omit<SampleOptions, "runs"> & { readonly runs?: number },
): Refutation | undefined {
  const { seed, runs: firstRuns = DEFAULT_RUNS } = options;
  const first = sampleProgram(program, { ...options, runs: firstRuns });
  const suspects = claims.filter((claim) => contradicts(first, claim, SUSPICION));
  if (suspects.length === 0) return undefined;
  const [runs, alpha] = [firstRuns * CONFIRMING_FACTOR, FALSE_ALARM_PER_TEST / suspects.length];
  const fresh = sampleProgram(program, { ...options, runs, seed: `${seed} confirmed` });
  const claim = suspects.find((suspect) => contradicts(fresh, suspect, alpha));
  return claim && { claim, runs, ...estimate(countsOf(fresh, claim), alpha) };
}
