/** Compares an engine's answer with what the chain proves. */
import Fraction from "fraction.js";
import { type ChainResult, massBounds, type State, stateKey } from "../../../oracles/index.js";
import { printExpression } from "../../../src/language/index.js";
import { monomial } from "../../generators/nodes.js";
import type { Comparison } from "../law.js";
import type { Inference } from "./inference.js";
import { outcomeOf, quietly, stopWith } from "./outcome.js";
import { genericPoint, LARGEST_POWER, type Posterior } from "./posterior.js";
import { ANYTHING, expectOverlap, overlap, type Span, toNumber } from "./span.js";
import type { Trial } from "./trial.js";

const SUMMED_STATES = 40;
const EXPANDED_STATES = 6;
const PLOTTED_STATES = 16;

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
  expectOverlap("violation", "violation", boundsOf(chain, chain.violation), answer.violation);
  expectOverlap("divergence", "divergence", boundsOf(chain, chain.divergence), answer.divergence);
}

/** For an answer to `trial.ask`. A failure comes with the two distributions side by side. */
export async function expectAgreement(trial: Trial, answer: Inference, explored = trial.chain()): Promise<void> {
  const chain = chainFor(answer, explored);
  const symptom = answer.normalized ? "normalized probability" : "probability";
  const outcome = await outcomeOf(async () => {
    expectEnds(answer, chain);
    trial.states().forEach((state, index) => {
      const expected = boundsOf(chain, massAt(chain, state), answer.normalized);
      expectOverlap(symptom, answer.request.queries[index], expected, answer.valueOf(index));
    });
    const posterior = answer.posterior();
    if (posterior) expectSeries(posterior, chain, answer.normalized);
    return [];
  });
  if (outcome.kind === "fail") stopWith({ ...outcome, comparison: comparisonOf(trial, answer, chain) });
  if (outcome.kind === "skip") stopWith(outcome);
}

/** One value of the closed form covers all states at once. Single coefficients are sharper where mass is unexplored. */
export function expectSeries(posterior: Posterior, chain: ChainResult, normalized: boolean): void {
  const [expected, actual] = [valueAtGenericPoint(chain, normalized), posterior.atGenericPoint()];
  if (actual && chain.exact && chain.finals.length <= SUMMED_STATES && overlap(expected, actual)) return;
  const isWrong = actual && !overlap(expected, actual);
  for (const { state, mass } of chain.finals.slice(0, isWrong ? SUMMED_STATES : EXPANDED_STATES)) {
    const coefficient = posterior.coefficient(state);
    if (!coefficient) break;
    const bounds = boundsOf(chain, mass, normalized);
    if (overlap(bounds, coefficient)) continue;
    const term = printExpression(monomial(chain.variables, state));
    expectOverlap("posterior", `the coefficient of ${term} in ${posterior.text}`, bounds, coefficient);
  }
  if (actual) expectOverlap("posterior", `${posterior.text} at (2/3, 4/5, …)`, expected, actual);
}

export function valueAtGenericPoint(chain: ChainResult, normalized: boolean): Span {
  const coordinates = genericPoint(chain.variables.length);
  let [sum, unexplored] = [new Fraction(0), new Fraction(1).sub(chain.violation).sub(chain.divergence)];
  for (const { state, mass } of chain.finals.slice(0, chain.exact ? SUMMED_STATES : 2 * EXPANDED_STATES)) {
    if (state.some((value) => value > LARGEST_POWER)) continue;
    const power = (part: "n" | "d") => state.reduce((product, k, index) => product * coordinates[index][part] ** k, 1n);
    sum = sum.add(mass.mul(power("n"), power("d")));
    unexplored = unexplored.sub(mass);
  }
  return boundsOf({ ...chain, unexplored }, sum, normalized);
}

function comparisonOf(trial: Trial, answer: Inference, chain: ChainResult): Comparison[] {
  const posterior = quietly(() => answer.posterior());
  const asked = trial.states().map(stateKey);
  const lowerOf = (span?: Span) => (span && typeof span.lower !== "number" ? toNumber(span.lower) : undefined);
  const states = chain.finals.slice(0, PLOTTED_STATES).map(({ state, mass }) => {
    const index = asked.indexOf(stateKey(state));
    return {
      label: chain.variables.map((name, at) => `${name} = ${state[at]}`).join(", "),
      engine: lowerOf(index >= 0 ? quietly(() => answer.valueOf(index)) : posterior?.coefficient(state)),
      chain: lowerOf(boundsOf(chain, mass, answer.normalized)),
    };
  });
  return [
    ...states,
    { label: "violation", engine: lowerOf(answer.violation), chain: toNumber(chain.violation) },
    { label: "divergence", engine: lowerOf(answer.divergence), chain: toNumber(chain.divergence) },
  ];
}
