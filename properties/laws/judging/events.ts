/** Sets of states, as conditions. Their probabilities show of a wide distribution what single states cannot. */

import seedrandom from "seedrandom";
import type { ChainResult, SampleResult, State } from "../../../oracles/index.js";
import { evaluatorOf } from "../../../oracles/index.js";
import type { Expression } from "../../../src/language/index.js";
import { printExpression } from "../../../src/language/index.js";
import type { Feature } from "../../cases/features.js";
import { binary, isInState, number, variable } from "../../cases/nodes.js";

export interface StateSet {
  /** `Pr` of the condition. */
  readonly query: string;
  readonly holds: (state: State) => boolean;
}

/** Whether a condition may use the feature. */
export type Allows = (feature: Feature) => boolean;

/** Above this, a sum of multiples may be more than an engine's integers hold. */
const LARGEST_SUMMAND = 2 ** 24;
const MARGINALS = 4;
const QUANTILES = [0.2, 0.45, 0.7, 0.9];

function setOf(condition: Expression, variables: readonly string[]): StateSet {
  const valueIn = evaluatorOf(condition, variables);
  return { query: `Pr[${printExpression(condition)}]`, holds: (state) => valueIn(state).n !== 0n };
}

export function singleton(variables: readonly string[], state: State): StateSet {
  return {
    query: `Pr[${printExpression(isInState(variables, state))}]`,
    holds: (other) => other.every((value, index) => value === state[index]),
  };
}

/** The indices of the variables on which the states differ. */
function varying(states: readonly State[]): number[] {
  const [first = []] = states;
  return [...first.keys()].filter((index) => states.some((state) => state[index] !== first[index]));
}

/**
 * For each modulus, half of the residues of a random combination of the variables. Each set tells two given states
 * apart with a chance of about a half, so mass that moves between them shows.
 */
export function randomSets(
  { variables, finals, exact }: ChainResult,
  moduli: readonly number[],
  seed: string,
): StateSet[] {
  const states = finals.map(({ state }) => state);
  const largest = variables.map((_, index) => states.reduce((most, state) => Math.max(most, Number(state[index])), 0));
  if (largest.some((value) => value > LARGEST_SUMMAND)) return [];
  // The tail that the chain has not seen would hide any move smaller than itself, so the sets leave it out.
  const seen = exact
    ? []
    : varying(states).map((index) => binary(variable(variables[index]), "<=", number(largest[index])));
  const random = seedrandom(seed);
  const below = (bound: number) => Math.floor(random() * bound);
  return moduli.map((modulus) => {
    const terms = variables.map((name) => {
      const factor = 1 + below(modulus - 1);
      return factor === 1 ? variable(name) : binary(number(factor), "*", variable(name));
    });
    const offset = below(modulus);
    const sum = [...terms, ...(offset > 0 ? [number(offset)] : [])].reduce((left, right) => binary(left, "+", right));
    const isInHalf = binary(binary(sum, "%", number(modulus)), "<", number(Math.floor(modulus / 2)));
    return setOf(
      [...seen, isInHalf].reduce((left, right) => binary(left, "&", right)),
      variables,
    );
  });
}

/** Sets that hold a fair share of the sampled states: thresholds and residues of each variable, and relations of two. */
export function splittingSets(
  variables: readonly string[],
  samples: readonly SampleResult[],
  allows: Allows,
): StateSet[] {
  const states = samples.flatMap(({ finals }) => finals.flatMap(({ state, count }) => Array<State>(count).fill(state)));
  const indices = allows("comparison") ? varying(states).slice(0, MARGINALS) : [];
  const conditions = indices.flatMap((index, position) => {
    const x = variable(variables[index]);
    const values = states.map((state) => state[index]).sort((a, b) => Number(a - b));
    const cuts = [values[0], ...QUANTILES.map((share) => values[Math.floor(share * values.length)])];
    const below = (cut: bigint) => binary(x, "<=", number(cut));
    // Below a cut, since the residues of an infinite series may cost an engine far more.
    const residue = (m: number) =>
      binary(below(cuts[QUANTILES.length]), "&", binary(binary(x, "%", number(m)), "=", number(1)));
    const others = allows("variable-comparison") ? indices.slice(0, position).map((at) => variable(variables[at])) : [];
    return [
      ...[...new Set(cuts)].map(below),
      ...(allows("remainder") ? [2, 3] : []).map(residue),
      ...others.flatMap((y) => [binary(x, "=", y), binary(x, "<", y)]),
    ];
  });
  return conditions.map((condition) => setOf(condition, variables));
}
