/** Dense polynomials in one unknown over the integers, lowest degree first and without leading zeros. */

import { charge, requireStates } from "../control/meter.js";
import { productCost, words } from "../numbers/integers.js";
import type { Rational } from "../numbers/rational.js";
import { exponentOf, monomialOf } from "./monomial.js";
import { Polynomial } from "./polynomial.js";

export type Dense = readonly bigint[];

/** The polynomial must have no other symbol. */
export function toDense(polynomial: Polynomial, symbol: number): Dense {
  const degree = polynomial.degreeIn(symbol);
  requireStates(degree);
  const dense = new Array<bigint>(degree + 1).fill(0n);
  for (const { monomial, coefficient } of polynomial.terms) dense[exponentOf(monomial, symbol)] = coefficient;
  return dense;
}

export function fromDense(dense: Dense, symbol: number): Polynomial {
  const terms = dense.map((coefficient, degree) => ({ monomial: monomialOf(symbol, degree), coefficient }));
  return new Polynomial(terms.filter((term) => term.coefficient !== 0n));
}

export function signOfDense(dense: Dense, { numerator, denominator }: Rational): number {
  let value = 0n;
  let scale = 1n;
  for (let i = dense.length - 1; i >= 0; i--) {
    value = value * numerator + dense[i] * scale;
    scale *= denominator;
  }
  charge(dense.length * productCost(words(scale), words(denominator)));
  return value > 0n ? 1 : value < 0n ? -1 : 0;
}

/** A positive multiple of `f(factor * x)`. */
export function stretch(dense: Dense, { numerator, denominator }: Rational): Dense {
  const degree = dense.length - 1;
  charge(dense.length * (2 + words(dense[degree]) / 8));
  return dense.map((coefficient, i) => coefficient * numerator ** BigInt(i) * denominator ** BigInt(degree - i));
}

/** `f(x + 1)`. */
export function shiftByOne(dense: Dense): Dense {
  charge(dense.length * dense.length * (0.05 + (words(dense[0]) + dense.length / 64) / 256));
  const shifted = [...dense];
  for (let i = 0; i < shifted.length - 1; i++) {
    for (let j = shifted.length - 2; j >= i; j--) shifted[j] += shifted[j + 1];
  }
  return shifted;
}

/** A multiple of `f(x + offset)`. */
export function shift(dense: Dense, offset: Rational): Dense {
  return offset.isZero ? dense : stretch(shiftByOne(stretch(dense, offset)), offset.inverse());
}

export function signChanges(dense: Dense): number {
  const signs = dense.filter((coefficient) => coefficient !== 0n).map((coefficient) => coefficient > 0n);
  return signs.filter((sign, i) => i > 0 && sign !== signs[i - 1]).length;
}
