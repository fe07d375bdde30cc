/** What the chain proves of two programs from one state. */
import Fraction from "fraction.js";
import { type ChainResult, type State, stateKey, unfoldChain } from "../../../oracles/index.js";
import { CredipError, type Program } from "../../../src/language/index.js";
import { boundsOf } from "./agreement.js";
import { showState } from "./probes.js";
import { compare, plus, point, type Span, statement } from "./span.js";

/** Many states are tried, so each gets a short chain. */
const PROBE_BUDGET = 150;
const NOTHING = new Fraction(0);

/** Two programs, and how they are compared. */
export interface Sides {
  readonly left: Program;
  readonly right: Program;
  readonly normalized: boolean;
  /** Gaps up to this are not differences. */
  readonly slack?: Fraction;
}

export type Chains = readonly [ChainResult, ChainResult];

/** A chain that meets a limit has explored nothing. */
export function chainFrom(program: Program, state: State, budget = PROBE_BUDGET): ChainResult {
  try {
    return unfoldChain(program, { state, budget });
  } catch (error) {
    if (!(error instanceof CredipError) || error.code !== "limit") throw error;
    const variables = program.variables.map(({ name }) => name);
    return {
      variables,
      finals: [],
      violation: NOTHING,
      divergence: NOTHING,
      unexplored: new Fraction(1),
      exact: false,
    };
  }
}

export function chainsFrom({ left, right }: Sides, state: State, budget?: number): Chains {
  return [chainFrom(left, state, budget), chainFrom(right, state, budget)];
}

/** An event that is provably likelier in `a` than in `b`, described for both. */
export function excess(
  a: ChainResult,
  b: ChainResult,
  normalized: boolean,
  slack?: Fraction,
): [string, string] | undefined {
  const masses = new Map(b.finals.map(({ state, mass }) => [stateKey(state), mass]));
  const exceeds = (label: () => string, more: Fraction, less: Fraction): [string, string] | undefined => {
    if (!normalized && more.lte(less)) return undefined;
    const spans: Span[] = [boundsOf(a, more, normalized), boundsOf(b, less, normalized)];
    const ceiling = slack ? plus(spans[1], point(slack)) : spans[1];
    return compare(spans[0].lower, ceiling.upper) > 0
      ? [statement(label(), spans[0]), statement(label(), spans[1])]
      : undefined;
  };
  for (const { state, mass } of a.finals.slice(0, a.exact && b.exact ? undefined : 12)) {
    const found = exceeds(() => `Pr[${showState(a.variables, state)}]`, mass, masses.get(stateKey(state)) ?? NOTHING);
    if (found) return found;
  }
  if (!normalized) return exceeds(() => "violation", a.violation, b.violation);
  return a.violation.equals(1) && b.violation.add(b.unexplored).lt(1) ? ["no posterior", "a posterior"] : undefined;
}

/** `undefined` if the chains prove none. */
export function differenceOf([a, b]: Chains, { normalized, slack }: Omit<Sides, "left" | "right">): string | undefined {
  const found = excess(a, b, normalized, slack) ?? excess(b, a, normalized, slack)?.reverse();
  if (found) return `${found[0]} on the left and ${found[1]} on the right`;
  const [lower, upper] = [a, b].sort((x, y) => x.divergence.compare(y.divergence));
  const divergesMore = !normalized && upper.divergence.gt(lower.divergence.add(lower.unexplored).add(slack ?? 0));
  return divergesMore ? `the ${upper === a ? "left" : "right"} side diverges more often` : undefined;
}

/** The first of `states` from which the sides differ. */
export function firstDifference(sides: Sides, states: Iterable<State>): string | undefined {
  for (const state of states) {
    const chains = chainsFrom(sides, state);
    const difference = differenceOf(chains, sides);
    if (difference) return `from ${showState(chains[0].variables, state)}, ${difference}`;
  }
  return undefined;
}
