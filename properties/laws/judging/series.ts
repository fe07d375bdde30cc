/** Compares an engine's closed form with every state that the chain has found. */
import type { ChainResult, FinalState } from "../../../oracles/index.js";
import { total } from "../../../oracles/index.js";
import { printExpression } from "../../../src/language/index.js";
import { monomial } from "../../cases/nodes.js";
import { boundsOf } from "./chain-bounds.js";
import { type Evidence, weightOf } from "./evidence.js";
import { type ClosedForm, genericPoint, LARGEST_POWER } from "./posterior.js";
import type { Span } from "./span.js";
import { expectOverlap, isPoint, overlap, WRONG_VALUE } from "./span.js";

/** Summing more states exactly costs more than expanding the closed form. */
const SUMMED_STATES = 40;

/** Returns whether the comparison has covered all of the chain's final states. */
export function expectSeries(
  posterior: ClosedForm,
  chain: ChainResult,
  normalized: boolean,
  evidence: Evidence,
): boolean {
  const [expected, actual] = [valueAtGenericPoint(chain, normalized), posterior.atGenericPoint()];
  // One exact value covers all states at once. In an interval, those with high powers would vanish.
  if (actual && isPoint(expected) && isPoint(actual) && overlap(expected, actual)) {
    evidence.add("exact");
    return true;
  }
  const isCovered = chain.finals.every(({ state, mass }) => {
    const coefficient = posterior.coefficient(state);
    if (!coefficient) return false;
    const bounds = boundsOf(chain, mass, normalized);
    if (!overlap(bounds, coefficient)) {
      const label = `the coefficient of ${printExpression(monomial(chain.variables, state))} in ${posterior.excerpt}`;
      expectOverlap(WRONG_VALUE, label, bounds, coefficient);
    }
    evidence.add(weightOf(bounds, coefficient));
    return true;
  });
  // What is left is mass on states that the chain has not found.
  if (actual) expectOverlap(WRONG_VALUE, `${posterior.excerpt} at (2/3, 4/5, …)`, expected, actual);
  return isCovered;
}

export function valueAtGenericPoint(chain: ChainResult, normalized: boolean): Span {
  const coordinates = genericPoint(chain.variables.length);
  const count = chain.exact ? SUMMED_STATES : SUMMED_STATES / 4;
  const isSummed = ({ state }: FinalState, index: number) =>
    index < count && state.every((value) => value <= LARGEST_POWER);
  const terms = chain.finals.filter(isSummed).map(({ state, mass }) => {
    const power = (part: "n" | "d") => state.reduce((product, k, index) => product * coordinates[index][part] ** k, 1n);
    return mass.mul(power("n"), power("d"));
  });
  const omitted = chain.finals.filter((final, index) => !isSummed(final, index)).map(({ mass }) => mass);
  const unexplored = total([chain.unexplored, ...omitted]);
  return boundsOf({ ...chain, unexplored, exact: unexplored.equals(0) }, total(terms), normalized);
}
