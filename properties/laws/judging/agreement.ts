/** Compares an engine's answer with what the chain proves. */
import Fraction from "fraction.js";
import { type ChainResult, type FinalState, massBounds, type State, stateKey, total } from "../../../oracles/index.js";
import { printExpression } from "../../../src/language/index.js";
import { monomial } from "../../cases/nodes.js";
import { withComparison } from "./comparison.js";
import type { Inference } from "./inference.js";
import { type ClosedForm, genericPoint, LARGEST_POWER } from "./posterior.js";
import { ANYTHING, expectOverlap, overlap, type Span, WRONG_VALUE } from "./span.js";
import type { Trial } from "./trial.js";

const SUMMED_STATES = 40;
const EXPANDED_STATES = 6;

/** The probability of an event whose explored mass is `mass`. */
export function boundsOf(chain: ChainResult, mass: Fraction, normalized = false): Span {
  return massBounds(chain, mass, normalized) ?? ANYTHING;
}

export function massAt({ finals }: ChainResult, state: State): Fraction {
  const key = stateKey(state);
  return finals.find((final) => stateKey(final.state) === key)?.mass ?? new Fraction(0);
}

/** An answer that assumes termination may put the diverging mass anywhere. */
export function chainFor(answer: Inference, chain: ChainResult): ChainResult {
  if (answer.status !== "assumes-termination" || chain.divergence.equals(0)) return chain;
  return { ...chain, divergence: new Fraction(0), unexplored: chain.unexplored.add(chain.divergence), exact: false };
}

export function expectEnds(answer: Inference, chain: ChainResult): void {
  expectOverlap(WRONG_VALUE, "violation", boundsOf(chain, chain.violation), answer.violation);
  expectOverlap(WRONG_VALUE, "divergence", boundsOf(chain, chain.divergence), answer.divergence);
}

/** For an answer to `trial.ask`. */
export function expectAgreement(trial: Trial, answer: Inference, explored = trial.chain()): void {
  const chain = chainFor(answer, explored);

  withComparison(trial, answer, () => {
    expectEnds(answer, chain);
    for (const [index, state] of trial.states().entries()) {
      const expected = boundsOf(chain, massAt(chain, state), answer.normalized);
      expectOverlap(WRONG_VALUE, answer.request.queries[index], expected, answer.valueOf(index));
    }
    const posterior = answer.posterior();
    if (posterior) expectSeries(posterior, chain, answer.normalized);
  });
}

/** One value of the closed form covers all states at once. Single coefficients are sharper where mass is unexplored. */
export function expectSeries(posterior: ClosedForm, chain: ChainResult, normalized: boolean): void {
  const [expected, actual] = [valueAtGenericPoint(chain, normalized), posterior.atGenericPoint()];
  if (actual && chain.exact && chain.finals.length <= SUMMED_STATES && overlap(expected, actual)) return;
  const isWrong = actual && !overlap(expected, actual);
  for (const { state, mass } of chain.finals.slice(0, isWrong ? SUMMED_STATES : EXPANDED_STATES)) {
    const coefficient = posterior.coefficient(state);
    if (!coefficient) break;
    const bounds = boundsOf(chain, mass, normalized);
    if (overlap(bounds, coefficient)) continue;
    const term = printExpression(monomial(chain.variables, state));
    expectOverlap(WRONG_VALUE, `the coefficient of ${term} in ${posterior.excerpt}`, bounds, coefficient);
  }
  if (actual) expectOverlap(WRONG_VALUE, `${posterior.excerpt} at (2/3, 4/5, …)`, expected, actual);
}

export function valueAtGenericPoint(chain: ChainResult, normalized: boolean): Span {
  const coordinates = genericPoint(chain.variables.length);
  const count = chain.exact ? SUMMED_STATES : 2 * EXPANDED_STATES;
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
