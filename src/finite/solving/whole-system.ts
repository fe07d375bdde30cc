/** The exact visits of one cycle: `y M = b` in integers, where `M` is the cycle's matrix times its common denominator. */

import { charge } from "../../algebra/control/meter.js";
import { Rational } from "../../algebra/numbers/rational.js";
import type { Semiring } from "../../numeric/arithmetic.js";
import { pathSums } from "../../numeric/paths.js";

export interface WholeSystem {
  /** By state. Each weight is a numerator over `denominator`. A state may be its own target. */
  readonly targets: readonly (readonly number[])[];
  readonly numerators: readonly (readonly bigint[])[];
  readonly denominator: bigint;
}

export interface WholeVector {
  readonly numerators: readonly bigint[];
  readonly denominator: bigint;
}

/** `vector M`. */
export function times(vector: readonly bigint[], { targets, numerators, denominator }: WholeSystem): bigint[] {
  const product = vector.map((entry) => entry * denominator);
  for (const [state, entry] of vector.entries())
    for (const [index, target] of targets[state].entries()) product[target] -= entry * numerators[state][index];
  return product;
}

const FRACTIONS: Semiring<Rational> = {
  zero: Rational.ZERO,
  add: (left, right) => left.add(right),
  multiply: (left, right) => left.multiply(right),
  star: (weight) => weight.complement().inverse(),
};

export function byFractions({ targets, numerators, denominator }: WholeSystem, inflow: readonly bigint[]): WholeVector {
  const entered = [...inflow.keys()];
  const shifted = [entered, ...targets].map((own) => own.map((state) => state + 1));
  const weightsOf = (vertex: number): Rational[] =>
    (vertex === 0 ? inflow : numerators[vertex - 1]).map((own) => Rational.of(own, denominator));
  const visits = pathSums({ targets: shifted, weightsOf, leaks: () => true }, Rational.ONE, FRACTIONS).slice(1);
  const common = Rational.commonUnit(visits).denominator;
  charge(visits.reduce((sum, { words }) => sum + 4 * words, 0));
  return { numerators: visits.map((own) => own.numerator * (common / own.denominator)), denominator: common };
}
