import type { Case, Family } from "../../cases/case.js";
import type { Engine } from "../../engines/engine.js";

/** Probabilities side by side, for the plot in a report. */
export interface Comparison {
  readonly label: string;
  readonly engine?: number;
  readonly chain?: number;
  readonly sampler?: number;
}

export type Outcome =
  | {
      readonly kind: "pass";
      /** Whether all that was compared was exact, or a wrong answer could have hidden in an interval. */
      readonly evidence?: "exact" | "interval";
      /** Counted in the report, such as `trivial` or `true-invariant`. */
      readonly tags?: readonly string[];
    }
  /** `reason` comes from a small set, so that skips can be counted by it. */
  | { readonly kind: "skip"; readonly reason: string }
  | {
      readonly kind: "fail";
      /** What went wrong, without the case's numbers, such as `violation` or `crash`. Shrinking keeps it. */
      readonly symptom: string;
      readonly expected: string;
      readonly actual: string;
      readonly comparison?: readonly Comparison[];
      /** The harness adds these from the engine's answer. */
      readonly native?: string;
      readonly cause?: string;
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
