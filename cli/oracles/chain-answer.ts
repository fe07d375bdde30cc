/** From a solved chain to what `credip chain --json` prints. */

import { Decimal } from "decimal.js";
import Fraction from "fraction.js";
import {
  approximate,
  type ChainMoments,
  type ChainOptions,
  type ChainResult,
  type FinalState,
  massBounds,
  massWhere,
  momentsOf,
  reachBounds,
  ticksBounds,
  total,
} from "../../oracles/index.js";
import { difference, ONE, product, reciprocal } from "../../oracles/numbers/fractions.js";
import type { ExactValue, QueryAnswer, Value } from "../../src/contract/answers.js";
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

export interface ChainAnswer {
  readonly status: "exact" | "bounds" | "undefined";
  /** The likeliest final states; `rest` is the mass of the others. Neither is there if the posterior is undefined. */
  readonly states?: readonly { readonly state: NamedState; readonly value: Value }[];
  readonly rest?: Value;
  readonly violation: Value;
  readonly divergence: Value;
  readonly unexplored: Required<ExactValue>;
  /** `explored` is a moment over the explored states alone. */
  readonly queries: readonly (QueryAnswer & { readonly explored?: string })[];
  /** The reduced chains that were solved. With queries, `states`, `rest` and `unexplored` are still the plain chain's. */
  readonly reduced?: readonly { states: number; transitions: number; unexplored: Required<ExactValue> }[];
  readonly warnings?: readonly string[];
}

const Digits = Decimal.clone({ precision: 18 });

export function exactly(fraction: Fraction): Required<ExactValue> {
  const decimal = new Digits(String(fraction.s * fraction.n)).div(String(fraction.d)).toString();
  return { exact: fraction.toFraction(), decimal };
}

function boundsOf(chain: ChainResult, mass: Fraction, normalize: boolean): Value {
  const { lower, upper } = massBounds(chain, mass, normalize) ?? { lower: new Fraction(0), upper: ONE };
  return chain.exact ? exactly(lower) : { lower: lower.toFraction(), upper: upper.toFraction() };
}

const massOf = (finals: readonly FinalState[]): Fraction => total(finals.map(({ mass }) => mass));

/** The moment over the explored states alone. */
function exploredMoment(chain: ChainResult, { kind, valueIn }: OracleQuery, normalize: boolean): Fraction {
  const scale = normalize ? reciprocal(difference(ONE, chain.violation)) : ONE;
  const raw = (power: number): Fraction =>
    product(total(chain.finals.map(({ state, mass }) => product(mass, valueIn(state).pow(power)))), scale);
  const mean = raw(1);
  return kind === "expectation" ? mean : difference(raw(2), product(mean, mean));
}

function moment(
  chain: ChainResult,
  moments: ChainMoments,
  question: OracleQuery,
  normalize: boolean,
): Omit<ChainAnswer["queries"][0], "query"> {
  const explored = exactly(exploredMoment(chain, question, normalize));
  if (chain.exact) return { value: explored };
  const boundsOfMoment = question.kind === "expectation" ? moments.expectation : moments.variance;
  const { lower, upper } = boundsOfMoment(question.expression, normalize);
  return {
    value: { lower: lower?.toFraction() ?? "-oo", upper: upper?.toFraction() ?? "oo" },
    explored: explored.decimal,
  };
}

function answer(
  chain: ChainResult,
  moments: ChainMoments,
  question: OracleQuery,
  { normalize, top }: OracleFlags,
): Omit<ChainAnswer["queries"][0], "query"> {
  const { kind, valueIn } = question;
  if (kind === "probability")
    return {
      value: boundsOf(
        chain,
        massWhere(chain, (state) => valueIn(state).n !== 0n),
        normalize,
      ),
    };
  if (kind !== "distribution") return moment(chain, moments, question, normalize);
  const groups = likeliestValues(
    chain.finals,
    ({ state }) => valueIn(state),
    ({ mass }) => approximate(mass),
    top,
  );
  const masses = groups.map(({ at, finals }) => ({ at, value: boundsOf(chain, massOf(finals), normalize) }));
  const rest = difference(massOf(chain.finals), massOf(groups.flatMap(({ finals }) => finals)));
  return { distribution: { masses, rest: boundsOf(chain, rest, normalize) } };
}

function ofRuns(program: Program, { run }: RunQuery, options: ChainOptions, normalize: boolean): Value {
  const { lower = new Fraction(0), upper } =
    run.kind === "ticks"
      ? ticksBounds(program, options, normalize)
      : (reachBounds(program, run.expression, options, normalize) ?? { upper: ONE });
  return upper?.equals(lower) ? exactly(lower) : { lower: lower.toFraction(), upper: upper?.toFraction() ?? "oo" };
}

export function chainAnswer(
  chain: ChainResult,
  { program, prior, questions, warnings }: Input,
  flags: OracleFlags,
  options: ChainOptions,
): ChainAnswer {
  const common = {
    violation: boundsOf(chain, chain.violation, false),
    divergence: boundsOf(chain, chain.divergence, false),
    unexplored: exactly(chain.unexplored),
    warnings: warnings.length > 0 ? warnings : undefined,
  };
  if (chain.violation.equals(ONE))
    return { status: "undefined", ...common, queries: questions.map(({ query }) => ({ query })) };
  const moments = momentsOf(program, { prior }, chain);
  const queries = questions.map((question) => ({
    query: question.query,
    ...("run" in question
      ? { value: ofRuns(program, question, options, flags.normalize) }
      : answer(chain, moments, question, flags)),
  }));
  return {
    status: chain.exact && !queries.some(({ value }) => value && "lower" in value) ? "exact" : "bounds",
    states: chain.finals.slice(0, flags.top).map(({ state, mass }) => ({
      state: named(state, chain.variables),
      value: boundsOf(chain, mass, flags.normalize),
    })),
    rest: boundsOf(chain, massOf(chain.finals.slice(flags.top)), flags.normalize),
    ...common,
    queries,
  };
}
