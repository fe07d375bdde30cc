/** The real roots of a polynomial over the integers, in closed form where radicals of a simple kind give one. */

import { Form } from "../forms/form.js";
import { root } from "../forms/functions.js";
import { toUnivariate, type Univariate } from "../forms/univariate.js";
import { bitLength } from "../numbers/integers.js";
import { Rational } from "../numbers/rational.js";
import { fromDense, shift, signOfDense, toDense } from "../polynomials/dense.js";
import { divideExactly } from "../polynomials/division.js";
import { quotientOf, squareFreePart } from "../polynomials/factors.js";
import { deflatePolynomial, strideIn } from "../polynomials/gcd.js";
import type { Polynomial } from "../polynomials/polynomial.js";
import { bracketsOf } from "../polynomials/real-roots.js";
import { Isolated, simplestWithin } from "./isolated.js";
import { type ExactReal, signOfNumber, sortReals } from "./reals.js";

/** Over the degree, the longest coefficients of a linear or quadratic factor that is looked for. */
const FACTOR_BITS = 4096;

/** Ascending. The polynomial is not 0 and has no other symbol. */
export function polynomialRoots(polynomial: Polynomial, symbol: number): ExactReal[] {
  return sortReals(simpleRoots(squareFreePart(polynomial, symbol), symbol));
}

function simpleRoots(polynomial: Polynomial, symbol: number): ExactReal[] {
  if (polynomial.degreeIn(symbol) <= 2) return lowDegreeRoots(toUnivariate(polynomial, symbol));
  const dense = toDense(polynomial, symbol);
  const brackets = bracketsOf(dense);
  const divideOut = (factors: Polynomial[]): ExactReal[] =>
    [...factors, factors.reduce(quotientOf, polynomial)].flatMap((factor) => simpleRoots(factor, symbol));
  const linear = ({ numerator, denominator }: Rational): Polynomial => fromDense([-numerator, denominator], symbol);
  // A root that bisection has hit may be the end of another's bracket, so it goes first.
  const hit = brackets.filter(([low, high]) => low.equals(high));
  if (hit.length > 0) return divideOut(hit.map(([low]) => linear(low)));
  const roots = brackets.map((own) => new Isolated(Form.of(polynomial), symbol, own, (at) => signOfDense(dense, at)));
  const bits = Math.min(bitLength(dense[dense.length - 1]), Math.max(32, Math.floor(FACTOR_BITS / dense.length)));
  const rationals = roots.flatMap((own) => own.asRational(bits) ?? []);
  if (rationals.length > 0) return divideOut(rationals.map(linear));
  const quadratic = quadraticFactor(polynomial, roots, bits);
  return quadratic ? divideOut([quadratic]) : (rootsOfPower(polynomial, symbol) ?? roots);
}

/** For degree 2 at most, with coefficients that are numbers. */
export function lowDegreeRoots(coefficients: Univariate): Form[] {
  const [c, b, a] = coefficients;
  if (!a) return b ? [c.divide(b).negate()] : [];
  const discriminant = discriminantOf(coefficients);
  return signOfNumber(discriminant) < 0 ? [] : quadraticRoots(coefficients, root(discriminant));
}

export const discriminantOf = ([c, b, a]: Univariate): Form =>
  b.power(2).subtract(a.multiply(c).times(Rational.of(4n)));

export function quadraticRoots([, b, a]: Univariate, rootOfDiscriminant: Form): Form[] {
  return [rootOfDiscriminant, rootOfDiscriminant.negate()].map((own) => own.subtract(b).divide(a.add(a)));
}

/** Two roots with a rational sum and product, guessed from their digits and checked by division. */
function quadraticFactor(polynomial: Polynomial, roots: readonly Isolated[], bits: number): Polynomial | undefined {
  const size = roots.reduce((most, own) => Math.max(most, bitLength(own.bracket()[0].floor())), 0);
  const brackets = roots.map((own) => own.bracket(2 * bits + size + 4));
  for (const [i, left] of brackets.entries()) {
    for (const right of brackets.slice(0, i)) {
      const sum = simplestWithin([left[0].add(right[0]), left[1].add(right[1])]);
      if (bitLength(sum.denominator) > bits) continue;
      const corners = left.flatMap((end) => right.map((other) => end.multiply(other))).sort((a, b) => a.compare(b));
      const product = simplestWithin([corners[0], corners[3]]);
      const unknown = Form.symbol(roots[i].symbol);
      const factor = unknown.subtract(Form.rational(sum)).multiply(unknown).add(Form.rational(product)).numerator;
      if (divideExactly(polynomial, factor)) return factor;
    }
  }
  return undefined;
}

/** For a polynomial in `(x - c)^k`, such as `2*(1 - p)^3 - 1`. Then `c` is the mean of the roots. */
function rootsOfPower(polynomial: Polynomial, symbol: number): Form[] | undefined {
  const dense = toDense(polynomial, symbol);
  const degree = dense.length - 1;
  const center = Rational.of(-dense[degree - 1], BigInt(degree) * dense[degree]);
  const centered = fromDense(shift(dense, center), symbol).primitive();
  const stride = strideIn(centered, symbol);
  if (stride === 1) return undefined;
  const powers = simpleRoots(deflatePolynomial(centered, symbol, stride), symbol);
  if (!powers.every((power) => power instanceof Form)) return undefined;
  const offsets = powers.flatMap((power) => {
    if (signOfNumber(power) < 0) return stride % 2 === 0 ? [] : [root(power.negate(), stride).negate()];
    return stride % 2 === 0 ? [root(power, stride), root(power, stride).negate()] : [root(power, stride)];
  });
  return offsets.map((offset) => offset.add(Form.rational(center)));
}
