import { LimitExceeded } from "../control/failures.js";

/** Pairs of symbol and positive exponent, flattened, with the symbols ascending. */
export type Monomial = readonly number[];

export const UNIT: Monomial = [];

export function checkedExponent(exponent: number | bigint): number {
  if (exponent > Number.MAX_SAFE_INTEGER || exponent < -Number.MAX_SAFE_INTEGER) throw new LimitExceeded("exponent");
  return Number(exponent);
}

export function monomialOf(symbol: number, exponent: number): Monomial {
  return exponent === 0 ? UNIT : [symbol, exponent];
}

export function exponentOf(monomial: Monomial, symbol: number): number {
  for (let i = 0; i < monomial.length; i += 2) if (monomial[i] === symbol) return monomial[i + 1];
  return 0;
}

/** Lexicographic, with the lowest symbol most significant. The unit comes first. */
export function compareMonomials(left: Monomial, right: Monomial): number {
  const shared = Math.min(left.length, right.length);
  for (let i = 0; i < shared; i += 2) {
    if (left[i] !== right[i]) return right[i] - left[i];
    if (left[i + 1] !== right[i + 1]) return left[i + 1] - right[i + 1];
  }
  return left.length - right.length;
}

export function multiplyMonomials(left: Monomial, right: Monomial): Monomial {
  if (left.length === 0) return right;
  if (right.length === 0) return left;
  const product: number[] = [];
  let i = 0;
  let j = 0;
  while (i < left.length || j < right.length) {
    if (j === right.length || (i < left.length && left[i] < right[j])) {
      product.push(left[i], left[i + 1]);
      i += 2;
    } else if (i === left.length || right[j] < left[i]) {
      product.push(right[j], right[j + 1]);
      j += 2;
    } else {
      product.push(left[i], checkedExponent(left[i + 1] + right[j + 1]));
      i += 2;
      j += 2;
    }
  }
  return product;
}

/** Nothing unless the division is exact. */
export function divideMonomials(dividend: Monomial, divisor: Monomial): Monomial | undefined {
  if (divisor.length === 0) return dividend;
  const quotient: number[] = [];
  let j = 0;
  for (let i = 0; i < dividend.length; i += 2) {
    let exponent = dividend[i + 1];
    if (j < divisor.length && divisor[j] === dividend[i]) {
      exponent -= divisor[j + 1];
      j += 2;
    }
    if (exponent < 0) return undefined;
    if (exponent > 0) quotient.push(dividend[i], exponent);
  }
  return j === divisor.length ? quotient : undefined;
}

/** Replaces each exponent; a result of 0 drops the symbol. */
export function mapExponents(monomial: Monomial, map: (symbol: number, exponent: number) => number): Monomial {
  const mapped: number[] = [];
  for (let i = 0; i < monomial.length; i += 2) {
    const exponent = map(monomial[i], monomial[i + 1]);
    if (exponent !== 0) mapped.push(monomial[i], checkedExponent(exponent));
  }
  return mapped;
}

export function commonMonomial(left: Monomial, right: Monomial): Monomial {
  return mapExponents(left, (symbol, exponent) => Math.min(exponent, exponentOf(right, symbol)));
}

export function powersOf(monomial: Monomial): [symbol: number, exponent: number][] {
  const powers: [number, number][] = [];
  for (let i = 0; i < monomial.length; i += 2) powers.push([monomial[i], monomial[i + 1]]);
  return powers;
}

/** The sum of the exponents, each times its symbol's weight. */
export function weightedDegree(monomial: Monomial, weightOf: (symbol: number) => number): number {
  let degree = 0;
  for (let i = 0; i < monomial.length; i += 2) {
    degree = checkedExponent(degree + checkedExponent(weightOf(monomial[i]) * monomial[i + 1]));
  }
  return degree;
}
