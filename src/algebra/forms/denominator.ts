/** Denominators stay products of interned factors, so that adding fractions needs no polynomial gcd. */
import { checkedExponent, powersOf } from "../polynomials/monomial.js";
import { Polynomial } from "../polynomials/polynomial.js";
import { indeterminatesOf, symbolCache } from "../polynomials/symbols.js";

/** A single symbol, or a primitive polynomial that no symbol divides. It need not be irreducible. */
export interface Factor {
  readonly id: number;
  readonly polynomial: Polynomial;
  readonly indeterminates: readonly number[];
}

export interface Power {
  readonly factor: Factor;
  readonly exponent: number;
}

/** Ascending by the factors' ids. */
export type Denominator = readonly Power[];

export const NO_DENOMINATOR: Denominator = [];

const factorsByHash = symbolCache<number, Factor[]>();
let nextId = 0;

export function internFactor(polynomial: Polynomial): Factor {
  let hash = 0;
  for (const { monomial, coefficient } of polynomial.terms) {
    hash = Math.imul(hash, 31) + Number(BigInt.asIntN(24, coefficient));
    for (const entry of monomial) hash = Math.imul(hash, 131) + (entry | 0);
  }
  hash &= 0x3fffffff;
  if (factorsByHash.size === 0) nextId = 0;
  const candidates = factorsByHash.get(hash) ?? [];
  const known = candidates.find((factor) => factor.polynomial.equals(polynomial));
  if (known) return known;
  const factor = { id: nextId++, polynomial, indeterminates: indeterminatesOf(polynomial) };
  factorsByHash.set(hash, [...candidates, factor]);
  return factor;
}

/** The polynomial must be primitive. */
export function denominatorOf(polynomial: Polynomial, exponent: number = 1): Denominator {
  const monomial = polynomial.monomialContent();
  const rest = polynomial.over(1n, monomial);
  const powers = powersOf(monomial).map(([symbol, own]) => ({
    factor: internFactor(Polynomial.symbol(symbol)),
    exponent: checkedExponent(own * exponent),
  }));
  if (!rest.isConstant) powers.push({ factor: internFactor(rest), exponent });
  return powers.sort((left, right) => left.factor.id - right.factor.id);
}

function combine(left: Denominator, right: Denominator, merge: (a: number, b: number) => number): Denominator {
  const powers: Power[] = [];
  for (let i = 0, j = 0; i < left.length || j < right.length; ) {
    const order = i === left.length ? 1 : j === right.length ? -1 : left[i].factor.id - right[j].factor.id;
    const factor = order <= 0 ? left[i].factor : right[j].factor;
    const exponent = merge(order <= 0 ? left[i++].exponent : 0, order >= 0 ? right[j++].exponent : 0);
    if (exponent > 0) powers.push({ factor, exponent });
  }
  return powers;
}

export function multiplyDenominators(left: Denominator, right: Denominator): Denominator {
  if (left.length === 0 || right.length === 0) return left.length === 0 ? right : left;
  return combine(left, right, (a, b) => checkedExponent(a + b));
}

export function commonDenominator(left: Denominator, right: Denominator): Denominator {
  if (left === right || right.length === 0) return left;
  return left.length === 0 ? right : combine(left, right, Math.max);
}

/** The powers by which `left` exceeds `right`. */
export function excess(left: Denominator, right: Denominator): Denominator {
  return left === right ? NO_DENOMINATOR : combine(left, right, (a, b) => a - b);
}

export function expandDenominator(denominator: Denominator): Polynomial {
  let product = Polynomial.ONE;
  for (const { factor, exponent } of denominator) product = product.multiply(factor.polynomial.power(exponent));
  return product;
}

export function denominatorKey(denominator: Denominator): string {
  return denominator.map(({ factor, exponent }) => `${factor.id}^${exponent}`).join();
}

/** The power of a single symbol among the factors, if there is one. */
export function poleIn(denominator: Denominator, symbol: number): Power | undefined {
  return denominator.find(
    ({ factor }) => factor.polynomial.terms.length === 1 && factor.polynomial.symbols[0] === symbol,
  );
}
