import type { Arbitrary } from "fast-check";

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
  /** Nothing if the features, which are the original ones when absent, allow no such case. */
  arbitrary(features?: ReadonlySet<string>): Arbitrary<Case> | undefined;
}
