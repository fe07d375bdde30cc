import type { Arbitrary } from "fast-check";
import type { Engine } from "../engines/engine.js";

/** One test input, as plain text, so that it can be stored and replayed without a generator or a seed. */
export interface Case {
  readonly programs: readonly string[];
  /** `1` is the state in which every variable is 0. */
  readonly prior: string;
  /** Whatever else a law needs, such as queries, parameter values or a second prior. */
  readonly inputs: Readonly<Record<string, string>>;
}

/** A kind of case. Laws that name the same family check the same cases, and share one chain for each. */
export interface Family {
  readonly name: string;
  /** How often a campaign draws from this family, relative to the others. */
  readonly weight: number;
  /** Nothing if the features, which are all of them when absent, allow no such case. */
  arbitrary(features?: ReadonlySet<string>): Arbitrary<Case> | undefined;
}

/** Probabilities side by side, for the plot in a report. */
export interface Comparison {
  readonly label: string;
  readonly engine?: number;
  readonly chain?: number;
  readonly sampler?: number;
}

export type Outcome =
  /** `tags` are counted in the report, such as `trivial` or `true-invariant`. */
  | { readonly kind: "pass"; readonly tags?: readonly string[] }
  /** `reason` comes from a small set, so that skips can be counted by it. */
  | { readonly kind: "skip"; readonly reason: string }
  | {
      readonly kind: "fail";
      /** What went wrong, without the case's numbers, such as `violation` or `crash`. Shrinking keeps it. */
      readonly symptom: string;
      readonly expected: string;
      readonly actual: string;
      readonly comparison?: readonly Comparison[];
    };

/** Made afresh for each case, and shared by the laws that check it. */
export interface Context {
  readonly engine: Engine;
  /** 0 for an exact engine. */
  readonly tolerance: number;
  readonly features?: ReadonlySet<string>;
}

export interface Law {
  readonly name: string;
  /** The result of the paper that the law tests. */
  readonly theorem: string;
  readonly statement: string;
  readonly families: readonly Family[];
  /** Depends on the case and the engine alone: any randomness is seeded from the case's text. */
  check(testCase: Case, context: Context): Promise<Outcome>;
}
