/** What `infer`, `check` and `equiv` take and give. The answers are the JSON that the commands print. */
import type Fraction from "fraction.js";
import type { Limits } from "../language/limits.js";
import type { Source } from "../language/source.js";

export type { Source };

export interface CommonOptions {
  /** Values for parameters, such as `{ p: "1/3" }`. */
  readonly parameters?: Readonly<Record<string, string | Fraction>>;
  readonly limits?: Partial<Limits>;
}

export interface InferOptions extends CommonOptions {
  readonly prior?: string;
  /** Further queries, such as `Ex[x]`. */
  readonly queries?: readonly string[];
  /** Matched to the `while` keywords in source order. */
  readonly invariants?: readonly Source[];
  readonly posterior?: boolean;
  readonly normalize?: boolean;
  /** The width that intervals of probabilities aim for. */
  readonly precision?: number;
  /** Unroll each loop without an invariant this many times, and do not solve it. */
  readonly unroll?: number;
  readonly trace?: boolean;
  /** Guaranteed intervals at once, with no attempt at a closed form. */
  readonly numeric?: boolean;
}

export interface EquivOptions extends CommonOptions {
  readonly normalized?: boolean;
}

/** `decimal` is absent while the value has parameters. */
export interface ExactValue {
  readonly exact: string;
  readonly decimal?: string;
}

/** Guaranteed to hold the true value. The ends are expressions, `-oo` or `oo`. */
export interface IntervalValue {
  readonly lower: string;
  readonly upper: string;
}

export type Value = ExactValue | IntervalValue;

export interface DistributionAnswer {
  readonly masses: readonly { readonly at: string; readonly value: Value }[];
  /** The mass that is not listed. */
  readonly rest: Value;
}

/** The one root of `root_of`, an expression in the parameter, between `lower` and `upper`. */
export interface Root {
  readonly root_of: string;
  readonly lower: string;
  readonly upper: string;
}

/** From parameter to value. A parameter that is not named is free. */
export type Solution = Readonly<Record<string, string | Root>>;

export interface QueryAnswer {
  readonly query: string;
  readonly value?: Value;
  /** Why an end of `value` is infinite. */
  readonly reason?: string;
  readonly distribution?: DistributionAnswer;
  readonly solutions?: readonly Solution[];
}

/** The marginal that a `!Plot` asks for. Each `at` has one number for each of `variables`. */
export interface PlotAnswer {
  readonly variables: readonly string[];
  readonly masses: readonly { readonly at: readonly number[]; readonly value: Value }[];
  readonly rest: Value;
}

/**
 * `not-needed`: the loop was not solved, but every value of the answer is exact without that.
 * `numeric`: its control is finite, and it was solved in floating point.
 */
export type LoopMethod =
  "invariant" | "finite-control" | "countdown" | "one-counter" | "numeric" | "unrolled" | "not-needed" | "unreached";

export interface LoopAnswer {
  readonly line?: number;
  readonly method: LoopMethod;
  /** Why the loop was not solved. */
  readonly reason?: string;
}

export interface TraceStep {
  readonly line?: number;
  readonly statement: string;
  /** The generating function after the statement, not normalized. */
  readonly series: string;
  readonly violation: string;
}

export interface InferAnswer {
  readonly status: "exact" | "bounds" | "undefined" | "assumes-termination";
  /** With the status `bounds`, each coefficient is a lower bound. */
  readonly posterior?: string;
  readonly violation: Value;
  readonly divergence: Value;
  readonly queries: readonly QueryAnswer[];
  readonly plots?: readonly PlotAnswer[];
  readonly loops?: readonly LoopAnswer[];
  readonly assumptions?: readonly string[];
  readonly warnings?: readonly string[];
  readonly trace?: readonly TraceStep[];
}

/**
 * What a program makes of one initial state. `posterior` is normalized only for `equiv --normalized`.
 * If `violation` is an interval, the coefficients of `posterior` are lower bounds.
 */
export interface Output {
  readonly posterior?: string;
  readonly violation: Value;
}

export interface Counterexample {
  readonly state: Readonly<Record<string, number>>;
  readonly left: Output;
  readonly right: Output;
  readonly against?: "unfolding" | "loop";
}

export type Termination = "proved" | "refuted" | "unknown";

export interface VerdictAnswer {
  readonly verdict: "equivalent" | "inductive" | "conditional" | "different" | "unknown";
  readonly then?: "equivalent" | "inductive";
  readonly solutions?: readonly Solution[];
  readonly termination?: Termination;
  readonly scope?: "priors" | "states";
  readonly assumptions?: readonly string[];
  readonly counterexample?: Counterexample;
  readonly reason?: string;
  readonly warnings?: readonly string[];
}
