/** What the chain knows of a named distribution, and the parts that mass functions are made of. */

import type Fraction from "fraction.js";
import { CredipError } from "../../../src/language/errors.js";
import type { Position } from "../../../src/language/written-tree.js";
import { type Real, Reals } from "../../numbers/reals.js";
import { compare, type Quantity, show, toFraction } from "../../states/values.js";
import type { DrawFacts } from "./facts.js";
import { type Enumeration, type Possibilities, SCALE } from "./possibilities.js";

export interface ChainDistribution {
  /** Whether a sum of independent draws has a mass function as simple as one draw. */
  readonly isSummable: boolean;
  /** The sum of `copies` independent draws. `copies` is 1 unless the distribution is summable. */
  masses(operands: readonly Quantity[], copies: Quantity, at?: Position): Possibilities;
  /** For bounds on moments. */
  readonly facts: DrawFacts;
}

export const FINITE = new Reals(SCALE + 64, 16_384);
/** An infinite support is never listed in full, so long fractions would gain nothing. */
export const INFINITE = new Reals(SCALE + 64, 256);

export function need(holds: boolean, what: string, value: Quantity, at?: Position): Fraction {
  if (holds) return toFraction(value);
  throw new CredipError("domain", `${what}, not ${show(value)}.`, at);
}

export function probability(p: Quantity, at?: Position): Fraction {
  return need(compare(p, 0) >= 0 && compare(p, 1) <= 0, "A probability must lie in [0, 1]", p, at);
}

/** `P(k + 1) = P(k) * ratio(k)`, from `k = from` on, until the ratio is 0. */
export function* byRatios(reals: Reals, from: number, first: Real, ratio: (k: bigint) => Fraction): Enumeration {
  let mass = first;
  for (let k = from; ; k++) {
    yield [k, mass];
    const factor = ratio(BigInt(k));
    if (factor.n === 0n) return true;
    mass = reals.multiply(mass, factor);
  }
}
