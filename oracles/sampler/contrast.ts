/** The statistical test of two programs: are some runs provably commoner in one than in the other? */

import type { Program } from "../../src/language/written-tree.js";
import type { Claim, Estimate, EventCounts } from "./claims.js";
import { CONFIRMING_FACTOR, countsOf, estimate, FALSE_ALARM_PER_TEST, SLACK } from "./claims.js";
import type { SampleOptions, SampleResult } from "./sample.js";
import { sampleProgram } from "./sample.js";

export type Observation = Pick<Claim, "label" | "event" | "normalized">;

export interface Contrast {
  /** The larger share of unfinished runs, of which nothing is known. */
  readonly unfinished: number;
  readonly difference?: { readonly label: string; readonly estimates: readonly Estimate[]; readonly runs: number };
}

/** In standard deviations. A suspicion is no finding, so this only trades cost against what is noticed. */
const SUSPICIOUS = 3;
const LEAST_CONFIRMING_RUNS = 5000;

/** The gap that unfinished runs cannot close, in standard deviations. */
function gapBetween([a, b]: readonly EventCounts[]): number {
  if (a.trials === 0 || b.trials === 0) return 0;
  const gap = Math.max(a.least / a.trials - b.most / b.trials, b.least / b.trials - a.most / a.trials);
  const pooled = (a.least + b.least + 1) / (a.trials + b.trials + 2);
  return gap / Math.sqrt(pooled * (1 - pooled) * (1 / a.trials + 1 / b.trials));
}

/** The first samples suggest what to observe, and pick one suspect. Only fresh and larger ones can convict. */
export function contrastBySampling(
  programs: readonly [Program, Program],
  observationsIn: (samples: readonly SampleResult[]) => readonly Observation[],
  options: SampleOptions,
): Contrast {
  const first = programs.map((program) => sampleProgram(program, options));
  const unfinished = Math.max(...first.map((sample) => sample.unfinished)) / options.runs;
  const [suspect] = observationsIn(first)
    .map((observation) => ({ observation, gap: gapBetween(first.map((sample) => countsOf(sample, observation))) }))
    .filter(({ gap }) => gap > SUSPICIOUS)
    .sort((a, b) => b.gap - a.gap);
  if (!suspect) return { unfinished };

  const runs = Math.max(LEAST_CONFIRMING_RUNS, CONFIRMING_FACTOR * options.runs);
  const estimates = programs.map((program) => {
    const fresh = sampleProgram(program, { ...options, runs, seed: `${options.seed} confirmed` });
    return estimate(countsOf(fresh, suspect.observation), FALSE_ALARM_PER_TEST / 2);
  });
  const [a, b] = estimates;
  const areApart = a.lower > b.upper + SLACK || b.lower > a.upper + SLACK;
  return { unfinished, ...(areApart && { difference: { label: suspect.observation.label, estimates, runs } }) };
}
