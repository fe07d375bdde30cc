/** Isolates the real roots of a polynomial in one symbol, by Descartes' rule of signs and bisection. */
import { bitLength } from "../numbers/integers.js";
import { Rational } from "../numbers/rational.js";
import { type Dense, shift, shiftByOne, signChanges, stretch, toDense } from "./dense.js";
import { squareFreePart } from "./factors.js";
import { deflatePolynomial, strideIn } from "./gcd.js";
import type { Polynomial } from "./polynomial.js";

/** An open interval with one root in it or, where the ends are equal, the root itself. */
export type Bracket = readonly [low: Rational, high: Rational];

export const HALF = Rational.of(1n, 2n);

/** The number of distinct roots strictly between `low` and `high`. The polynomial is not 0 and has no other symbol. */
export function realRootsBetween(polynomial: Polynomial, symbol: number, low: Rational, high: Rational): number {
  if (polynomial.isConstant || low.compare(high) >= 0) return 0;
  const stride = strideIn(polynomial, symbol);
  if (stride > 1 && low.sign >= 0) {
    const [from, to] = [low, high].map((end) => end.power(BigInt(stride)));
    return realRootsBetween(deflatePolynomial(polynomial, symbol, stride), symbol, from, to);
  }
  const bound = rootBound(onUnitInterval(toDense(polynomial, symbol), low, high));
  return bound <= 1 ? bound : bracketsBetween(toDense(squareFreePart(polynomial, symbol), symbol), low, high).length;
}

/** All real roots of a square-free polynomial, ascending. */
export function bracketsOf(dense: Dense): Bracket[] {
  const degree = dense.length - 1;
  // Fujiwara's bound.
  const sizes = dense.slice(0, -1).map((own, i) => (bitLength(own) - bitLength(dense[degree]) + 1) / (degree - i));
  const bound = Rational.of(2n << BigInt(Math.ceil(sizes.reduce((most, size) => Math.max(most, size), 0))));
  return [
    ...bracketsBetween(dense, bound.negate(), Rational.ZERO),
    ...(dense[0] === 0n ? [[Rational.ZERO, Rational.ZERO] as const] : []),
    ...bracketsBetween(dense, Rational.ZERO, bound),
  ];
}

function onUnitInterval(dense: Dense, low: Rational, high: Rational): Dense {
  return stretch(shift(dense, low), high.subtract(low));
}

/** At least the number of roots in (0, 1), and equal to it if it is 0 or 1. */
function rootBound(dense: Dense): number {
  return signChanges(shiftByOne(dense.toReversed()));
}

function bracketsBetween(dense: Dense, from: Rational, to: Rational): Bracket[] {
  const brackets: Bracket[] = [];
  const pending: [Dense, Rational, Rational][] = [[onUnitInterval(dense, from, to), from, to]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [part, low, high] = next;
    const bound = rootBound(part);
    if (bound === 1) brackets.push([low, high]);
    if (bound <= 1) continue;
    const middle = low.add(high).multiply(HALF);
    const lower = stretch(part, HALF);
    const upper = shiftByOne(lower);
    if (upper[0] === 0n) brackets.push([middle, middle]);
    pending.push([lower, low, middle], [upper, middle, high]);
  }
  return brackets.sort((left, right) => left[0].compare(right[0]) || left[1].compare(right[1]));
}
