/** Judges the counterexample of a `different` verdict. */

import type { ChainResult, State } from "../../../oracles/index.js";
import type { Counterexample, Output } from "../../../src/contract/answers.js";
import { distinct, isAdmissible, showState, statesBySum, sumOf, take } from "../../cases/probes.js";
import { boundsOf } from "./chain-bounds.js";
import { type Chains, chainsFrom, closeLook, firstDifference, type Sides } from "./difference.js";
import type { Weight } from "./evidence.js";
import { UNSEEN_DIFFERENCE } from "./evidence.js";
import { type Inference, readerOf } from "./inference.js";
import { fail, quietly } from "./outcome.js";
import type { Pair } from "./pair.js";
import { ClosedForm } from "./posterior.js";
import { malformed } from "./reader.js";
import { valueAtGenericPoint } from "./series.js";
import { ANYTHING, expectOverlap, isPoint, minus, ONE, over, overlap, type Span } from "./span.js";

export const FALSE_COUNTEREXAMPLE = "false counterexample";

const SMALLEST_STATES = 10;

export function stateOf(pair: Pair, counterexample: Counterexample): State {
  const given: Record<string, unknown> = Object(counterexample.state ?? malformed("a counterexample", counterexample));
  const { variables } = pair.programs[0];
  const state = variables.map(({ name, lower }) => {
    const value = Object.hasOwn(given, name) ? given[name] : Number(lower);
    return Number.isSafeInteger(value) ? BigInt(Number(value)) : malformed("a state of natural numbers", given);
  });
  if (!isAdmissible(variables, state)) {
    fail("counterexample out of range", "a state within the ranges", showState(pair.asker.variables, state));
  }
  return state;
}

function sidesOf(pair: Pair, { against }: Counterexample): Sides {
  return pair.isCheck && against !== "loop" ? pair.unfolding : pair.sides;
}

const reported = (pair: Pair, state: State) => `the counterexample ${showState(pair.asker.variables, state)}`;

/** The sides differ in the reported state. */
export async function expectRealCounterexample(pair: Pair, counterexample: Counterexample): Promise<Weight> {
  const [state, sides] = [stateOf(pair, counterexample), sidesOf(pair, counterexample)];
  const { difference, weight } = closeLook(sides, state);
  if (difference) return weight;
  const differ = weight !== "exact" && (await differByEngine(pair, sides, state));
  if (differ === false) {
    fail(FALSE_COUNTEREXAMPLE, "a state from which the sides differ; from this one they agree", reported(pair, state));
  }
  return differ ? "interval" : UNSEEN_DIFFERENCE;
}

/** The outputs are right, and the sides differ in no smaller state that is tried. */
export function expectBestCounterexample(pair: Pair, counterexample: Counterexample): void {
  const [state, sides] = [stateOf(pair, counterexample), sidesOf(pair, counterexample)];
  expectOutputs(pair, counterexample, chainsFrom(sides, state));
  const smaller = firstDifference(sides, smallerStates(pair, state));
  if (smaller) fail("counterexample not smallest", `a state of the smallest sum: ${smaller}`, reported(pair, state));
}

function smallerStates(pair: Pair, state: State): State[] {
  const { variables } = pair.programs[0];
  if (sumOf(state) === 0n) return [];
  const lowered = state.flatMap((value, index) =>
    [value - 1n, variables[index].lower].map((less) => state.with(index, less)),
  );
  const candidates = distinct([...lowered, ...take(statesBySum(variables), SMALLEST_STATES), ...pair.probes()]);
  return candidates
    .filter((other) => sumOf(other) < sumOf(state) && isAdmissible(variables, other))
    .slice(0, 2 * SMALLEST_STATES);
}

/** An infinite chain cannot prove two results equal, nor see an escape, but the engine's own closed forms can. */
async function differByEngine(pair: Pair, sides: Sides, state: State): Promise<boolean | undefined> {
  if (pair.isCheck && pair.programs[1].functions.length + pair.programs[1].constants.length > 0) return undefined;
  const [left, right] = [await pair.inferFrom(sides.left, state), await pair.inferFrom(sides.right, state)];
  if (!left || !right) return undefined;
  const fingerprint = ({ violation, posterior }: Inference): Span[] => {
    const value = posterior()?.atGenericPoint() ?? ANYTHING;
    return sides.normalized ? [over(value, minus(ONE, violation))] : [violation, value];
  };
  const [a, b] = [fingerprint(left), fingerprint(right)];
  if (a.some((span, index) => !overlap(span, b[index]))) return true;
  const [text, other] = [left, right].map((answer) => answer.posterior()?.text);
  const isSameText = text !== undefined && text === other && [left, right].every(({ violation }) => isPoint(violation));
  return [...a, ...b].every(isPoint) || (isSameText && overlap(left.violation, right.violation)) ? false : undefined;
}

export function expectOutputs(pair: Pair, counterexample: Counterexample, chains: Chains): void {
  expectOutput(pair, "left", counterexample.left, chains[0]);
  expectOutput(pair, "right", counterexample.right, chains[1]);
}

/** The protocol gives outputs no shape, so only what can be read is judged, normalized or not. */
function expectOutput(pair: Pair, side: string, output: Output | undefined, chain: ChainResult): void {
  const reader = readerOf(pair.asker);
  const violation = quietly(() => reader.value(output?.violation, "the violation"));
  if (violation)
    expectOverlap("counterexample's output", `the ${side} violation`, boundsOf(chain, chain.violation), violation);
  const text = output?.posterior;
  const actual = violation && text && quietly(() => new ClosedForm(text, chain.variables, reader).atGenericPoint());
  if (!actual || !isPoint(violation) || overlap(actual, valueAtGenericPoint(chain, false))) return;
  if (chain.violation.equals(1) || !overlap(actual, valueAtGenericPoint(chain, true))) {
    const expected = valueAtGenericPoint(chain, pair.sides.normalized && !chain.violation.equals(1));
    expectOverlap("counterexample's output", `the ${side} output ${text} at (2/3, 4/5, …)`, expected, actual);
  }
}
