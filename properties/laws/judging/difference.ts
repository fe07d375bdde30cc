/** What the oracles show of two programs from one state. */

import Fraction from "fraction.js";
import type { ChainResult, Observation, SampleResult, State } from "../../../oracles/index.js";
import { approximate, contrastBySampling, stateKey, total, unfoldChain } from "../../../oracles/index.js";
import type { Program } from "../../../src/language/index.js";
import { CredipError } from "../../../src/language/index.js";
import { showState } from "../../cases/probes.js";
import { spell } from "../../cases/spellings.js";
import { boundsOf, openShare } from "./chain-bounds.js";
import { singleton, splittingSets } from "./events.js";
import type { Weight } from "./evidence.js";
import { ORACLES_TOO_WIDE } from "./evidence.js";
import type { Span } from "./span.js";
import { compare, plus, point, statement } from "./span.js";

/** Many states are tried, so each gets a short chain and, where that is wide, a small sample. */
const GLANCE = { budget: 150, runs: 50 };
/** For one state of a case. */
const CLOSE_LOOK = { budget: 2500, runs: 400 };
const STEPS = 150;
/** Chains that leave more than this share open are too wide to show that two programs agree. */
const WIDE = 0.02;
const MOST_UNFINISHED = 0.25;
const LIKELIEST_STATES = 3;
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
export function chainFrom(program: Program, state: State, budget = GLANCE.budget): ChainResult {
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
  const exceeds = (label: () => string, more: Fraction, less: Fraction): [string, string] | undefined => {
    if (!normalized && more.lte(less)) return undefined;
    const spans: Span[] = [boundsOf(a, more, normalized), boundsOf(b, less, normalized)];
    const ceiling = slack ? plus(spans[1], point(slack)) : spans[1];
    if (compare(spans[0].lower, ceiling.upper) <= 0) return undefined;
    return [statement(label(), spans[0]), statement(label(), spans[1])];
  };
  const masses = new Map(b.finals.map(({ state, mass }) => [stateKey(state), mass]));
  const [scaleOfA, scaleOfB] = [a, b].map(({ violation }) => (normalized ? 1 - approximate(violation) : 1));
  const rows = a.finals.map(({ state, mass }) => ({ state, mass, other: masses.get(stateKey(state)) ?? NOTHING }));
  for (const { state, mass, other } of rows.slice(0, a.exact && b.exact ? undefined : 12)) {
    const found = exceeds(() => singleton(a.variables, state).query, mass, other);
    if (found) return found;
  }
  // The unexplored mass may make up for any one state, and yet not for all of them together.
  const likelier =
    b.exact && a.exact
      ? []
      : rows.filter(({ mass, other }) => approximate(mass) * scaleOfB > approximate(other) * scaleOfA);
  const together = () => `Pr[any of ${likelier.length} states, such as ${showState(a.variables, likelier[0].state)}]`;
  const found =
    likelier.length > 0 &&
    exceeds(together, total(likelier.map(({ mass }) => mass)), total(likelier.map(({ other }) => other)));
  if (found) return found;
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

/** A difference with the weight of its proof or, if there is none, how well the sides were seen to agree. */
export interface Likeness {
  readonly difference?: string;
  readonly weight: Weight;
}

function likenessOfChains(chains: Chains, sides: Sides): Likeness {
  const difference = differenceOf(chains, sides);
  if (difference || chains.every(({ exact }) => exact)) return { difference, weight: "exact" };
  const open = chains.map((chain) => (sides.normalized ? openShare(chain) : approximate(chain.unexplored)));
  return { weight: open[0] + open[1] <= WIDE ? "interval" : ORACLES_TOO_WIDE };
}

function likenessOfSamples({ left, right, normalized }: Sides, state: State, runs: number): Likeness {
  const variables = left.variables.map(({ name }) => name);
  let accepted = 0;
  const observationsIn = (samples: readonly SampleResult[]): Observation[] => {
    accepted = Math.min(...samples.map((sample) => runs - (normalized ? sample.violations : 0)));
    const likeliest = samples.flatMap(({ finals }) => finals.slice(0, LIKELIEST_STATES));
    const sets = [
      ...likeliest.map((final) => singleton(variables, final.state)),
      ...splittingSets(variables, samples, () => true),
    ];
    return [
      ...sets.map(({ query, holds }) => ({ label: query, event: holds, normalized })),
      { label: "divergence", event: "divergence", normalized },
      ...(normalized ? [] : [{ label: "violation", event: "violation" } as const]),
    ];
  };
  const options = { state, runs, steps: STEPS, seed: `${stateKey(state)} ${spell(left)}` };
  const { difference, unfinished } = contrastBySampling([left, right], observationsIn, options);
  const isBlind = unfinished > MOST_UNFINISHED || accepted < GLANCE.runs / 2;
  if (!difference) return { weight: isBlind ? ORACLES_TOO_WIDE : "interval" };
  const [a, b] = difference.estimates.map(({ lower, upper }) => `[${lower.toPrecision(4)}, ${upper.toPrecision(4)}]`);
  const text = `${difference.label} in ${a} on the left and in ${b} on the right, by ${difference.runs} sampled runs`;
  return { difference: text, weight: "interval" };
}

const isSettled = ({ difference, weight }: Likeness) => difference !== undefined || weight === "exact";

/** All the effort that one state is worth. */
export function closeLook(sides: Sides, state: State): Likeness {
  const short = likenessOfChains(chainsFrom(sides, state), sides);
  return isSettled(short) ? short : deeperLook(sides, state);
}

function deeperLook(sides: Sides, state: State): Likeness {
  const deep = likenessOfChains(chainsFrom(sides, state, CLOSE_LOOK.budget), sides);
  return deep.weight === ORACLES_TOO_WIDE ? likenessOfSamples(sides, state, CLOSE_LOOK.runs) : deep;
}

/** The sides from each of the states. They are seen to agree only if most of the states could have shown otherwise. */
export function likenessFrom(sides: Sides, states: readonly State[]): Likeness {
  const weights: Weight[] = [];
  const wide: State[] = [];
  const located = ({ difference, weight }: Likeness, state: State) => ({
    difference: fromState(sides, state, difference),
    weight,
  });
  for (const state of states) {
    const likeness = likenessOfChains(chainsFrom(sides, state), sides);
    if (likeness.difference) return located(likeness, state);
    if (likeness.weight === ORACLES_TOO_WIDE) wide.push(state);
    else weights.push(likeness.weight);
  }
  for (const [index, state] of wide.entries()) {
    const likeness = index === 0 ? deeperLook(sides, state) : likenessOfSamples(sides, state, GLANCE.runs);
    if (likeness.difference) return located(likeness, state);
    weights.push(likeness.weight);
  }
  if (2 * weights.filter((weight) => weight === ORACLES_TOO_WIDE).length >= weights.length)
    return { weight: ORACLES_TOO_WIDE };
  return { weight: weights.every((weight) => weight === "exact") ? "exact" : "interval" };
}

/** The first of `states` from which short chains prove the sides different. */
export function firstDifference(sides: Sides, states: Iterable<State>): string | undefined {
  for (const state of states) {
    const difference = differenceOf(chainsFrom(sides, state), sides);
    if (difference) return fromState(sides, state, difference);
  }
  return undefined;
}

function fromState({ left }: Sides, state: State, difference?: string): string {
  return `from ${showState(
    left.variables.map(({ name }) => name),
    state,
  )}, ${difference}`;
}
