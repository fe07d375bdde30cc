/** The distributions that a program writes out: by their probabilities, or by a generating function. */
import type { Position } from "../../../src/language/written-tree.js";
import { ONE, total } from "../../numbers/fractions.js";
import type { Masses } from "../../series/masses.js";
import type { Monomial } from "../../series/series.js";
import type { Quantity } from "../../states/values.js";
import { need, probability } from "./definition.js";
import { type Enumeration, listed, Possibilities } from "./possibilities.js";

/** The index of the outcome that is drawn. */
export function categorical(probabilities: readonly Quantity[], at?: Position): Possibilities {
  const masses = probabilities.map((p) => probability(p, at));
  const sum = total(masses);
  need(sum.equals(ONE), "The probabilities must sum to 1", sum, at);
  return listed(masses.map((mass, index) => [index, mass]));
}

/** The outcome that stands for the mass that a prior lacks. */
export const MISSING = -1;
const COEFFICIENT_COST = 12;

export function ofGeneratingFunction(
  { missing, terms }: Masses,
  label: (monomial: Monomial) => Quantity,
): Possibilities {
  function* enumeration(): Enumeration {
    if (missing) yield [MISSING, missing];
    for (;;) {
      const { done, value } = terms.next();
      if (done) return value && missing !== undefined;
      yield [label(value.monomial), value.coefficient];
    }
  }
  return new Possibilities(enumeration(), false, COEFFICIENT_COST);
}
