/** From a solved chain to what `credip chain --json` prints. */
import { Decimal } from "decimal.js";
import Fraction from "fraction.js";
import { approximate, type ChainResult, type FinalState, massBounds, massWhere, total } from "../../oracles/index.js";
import { difference, ONE, product, reciprocal } from "../../oracles/numbers/fractions.js";
import type { ExactValue, QueryAnswer, Value } from "../../src/contract/answers.js";
import type { Expression } from "../../src/language/tree.js";
import { type Input, likeliestValues, type NamedState, named, type OracleFlags, type OracleQuery } from "./input.js";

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
  readonly warnings?: readonly string[];
}

const Digits = Decimal.clone({ precision: 18 });

function exactly(fraction: Fraction): Required<ExactValue> {
  const decimal = new Digits(String(fraction.s * fraction.n)).div(String(fraction.d)).toString();
  return { exact: fraction.toFraction(), decimal };
}

function boundsOf(chain: ChainResult, mass: Fraction, normalize: boolean): Value {
  const { lower, upper } = massBounds(chain, mass, normalize) ?? { lower: new Fraction(0), upper: ONE };
  return chain.exact ? exactly(lower) : { lower: lower.toFraction(), upper: upper.toFraction() };
}

const massOf = (finals: readonly FinalState[]): Fraction => total(finals.map(({ mass }) => mass));

/** Judged by its form alone. */
function isNeverNegative(node: Expression): boolean {
  if (node.kind === "constant") return isNeverNegative(node.value);
  if (node.kind === "unary") return node.operator === "floor" ? isNeverNegative(node.operand) : node.operator !== "-";
  if (node.kind !== "binary") return true;
  if (node.operator === "^")
    return isNeverNegative(node.left) || (node.right.kind === "number" && node.right.numerator % 2n === 0n);
  if (["+", "*", "/"].includes(node.operator)) return isNeverNegative(node.left) && isNeverNegative(node.right);
  return node.operator !== "-";
}

/** Unexplored states can have any size, so only a lower bound is ever known of an inexact moment. */
function moment(
  chain: ChainResult,
  { kind, expression, valueIn }: OracleQuery,
  normalize: boolean,
): Omit<ChainAnswer["queries"][0], "query"> {
  const scale = normalize ? reciprocal(difference(ONE, chain.violation)) : ONE;
  const raw = (power: number): Fraction =>
    product(total(chain.finals.map(({ state, mass }) => product(mass, valueIn(state).pow(power)))), scale);
  const mean = raw(1);
  const result = kind === "expectation" ? mean : difference(raw(2), product(mean, mean));
  if (chain.exact) return { value: exactly(result) };
  const lowerMean = isNeverNegative(expression) ? mean.toFraction() : "-oo";
  return { value: { lower: kind === "expectation" ? lowerMean : "0", upper: "oo" }, explored: exactly(result).decimal };
}

function answer(
  chain: ChainResult,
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
  if (kind !== "distribution") return moment(chain, question, normalize);
  const groups = likeliestValues(chain.finals, valueIn, ({ mass }) => approximate(mass), top);
  const masses = groups.map(({ at, finals }) => ({ at, value: boundsOf(chain, massOf(finals), normalize) }));
  const rest = difference(massOf(chain.finals), massOf(groups.flatMap(({ finals }) => finals)));
  return { distribution: { masses, rest: boundsOf(chain, rest, normalize) } };
}

export function chainAnswer(chain: ChainResult, { questions, warnings }: Input, flags: OracleFlags): ChainAnswer {
  const common = {
    violation: boundsOf(chain, chain.violation, false),
    divergence: boundsOf(chain, chain.divergence, false),
    unexplored: exactly(chain.unexplored),
    warnings: warnings.length > 0 ? warnings : undefined,
  };
  if (chain.violation.equals(ONE))
    return { status: "undefined", ...common, queries: questions.map(({ query }) => ({ query })) };
  return {
    status: chain.exact ? "exact" : "bounds",
    states: chain.finals.slice(0, flags.top).map(({ state, mass }) => ({
      state: named(state, chain.variables),
      value: boundsOf(chain, mass, flags.normalize),
    })),
    rest: boundsOf(chain, massOf(chain.finals.slice(flags.top)), flags.normalize),
    ...common,
    queries: questions.map((question) => ({ query: question.query, ...answer(chain, question, flags) })),
  };
}
