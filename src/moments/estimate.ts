/** From a solved graph, and the ceilings at its frontier, to bounds on its quantities and on how runs end. */

import { Form } from "../algebra/forms/form.js";
import { type Arithmetic, formOfDouble, up } from "../numeric/arithmetic.js";
import { exactEnclosure, type ValueBounds } from "../semantics/queries/values.js";
import { between, intersection, minus, ONE, plus, UNIT, ZERO } from "./ends.js";
import type { Solution } from "./system/solution.js";

/** Nothing is normalized. */
export interface Estimate {
  readonly sums: readonly ValueBounds[];
  readonly violation: ValueBounds;
  readonly divergence: ValueBounds;
  /** The most mass that was not followed and can still end. */
  readonly open: number;
}

/** What the frontier can add, rounded up. */
export interface Remainder {
  readonly sums: readonly number[];
  /** The most that can still end, in a final state or a violation. */
  readonly ending: number;
  readonly mass: number;
}

export interface Traits {
  readonly neverNegative: readonly boolean[];
  readonly mayViolate: boolean;
  readonly mayDiverge: boolean;
  readonly retries: boolean;
  /** The mass that the prior lacks. */
  readonly missing: Form;
}

export const sumUp = (terms: readonly number[]): number =>
  terms.reduce((sum, term) => (sum === 0 || term === 0 ? sum + term : up(sum + term)), 0);

const upTo = (most: number): ValueBounds => between(Form.ZERO, formOfDouble(most));

export function estimateOf<Weight>(
  solution: Solution<Weight>,
  numbers: Arithmetic<Weight>,
  remainder: Remainder,
  traits: Traits,
): Estimate {
  const [final, violated, aborted, trapped] = [
    solution.final,
    solution.violation,
    solution.aborted,
    solution.trapped,
  ].map(numbers.bounds);
  const sums = solution.rewards.map(([gain, loss], index) => {
    const added = upTo(remainder.sums[index]);
    return minus(
      plus(numbers.bounds(gain), added),
      plus(numbers.bounds(loss), traits.neverNegative[index] ? ZERO : added),
    );
  });
  const [ending, unseen] = [upTo(remainder.ending), upTo(remainder.mass)];
  // Runs that a `query` block tries again for ever are violations, but look like any that are trapped.
  const doubtful = traits.retries ? between(Form.ZERO, trapped.high) : ZERO;
  const stopped = traits.mayDiverge ? plus(aborted, traits.retries ? doubtful : trapped) : ZERO;
  const diverged = plus(exactEnclosure(traits.missing), stopped);
  // Each share is bounded both by what arrives there, and by what arrives elsewhere.
  const violation = traits.mayViolate
    ? intersection(plus(plus(violated, ending), doubtful), minus(ONE, plus(plus(final, diverged), unseen)))
    : ZERO;
  const divergence = traits.mayDiverge
    ? intersection(plus(diverged, unseen), minus(ONE, plus(plus(plus(final, violated), ending), doubtful)))
    : diverged;
  return { sums, violation: withinUnit(violation), divergence: withinUnit(divergence), open: remainder.ending };
}

const withinUnit = (bounds: ValueBounds): ValueBounds => intersection(bounds, UNIT);
