/** What a chain proves about events. */
import type Fraction from "fraction.js";
import { difference, type Interval, ONE, product, reciprocal, sum, total } from "../numbers/fractions.js";
import type { State } from "../states/state.js";
import type { ChainResult } from "./solve.js";

/** The explored mass of the final states in which `holds` is true. */
export function massWhere({ finals }: ChainResult, holds: (state: State) => boolean): Fraction {
  return total(finals.filter(({ state }) => holds(state)).map(({ mass }) => mass));
}

/**
 * Bounds for an event of which `mass` was explored. Normalized, both ends are divided by `1 - violation`: if
 * unexplored runs violate instead, the quotient stays between them. There are no normalized bounds until some run
 * is known not to violate, since the posterior could be undefined.
 */
export function massBounds(result: ChainResult, mass: Fraction, normalize: boolean): Interval | undefined {
  const upper = sum(mass, result.unexplored);
  if (!normalize) return { lower: mass, upper };
  if (result.finals.length === 0 && result.divergence.n === 0n) return undefined;
  const scale = reciprocal(difference(ONE, result.violation));
  const lower = product(mass, scale);
  return { lower, upper: result.exact ? lower : product(upper, scale) };
}
