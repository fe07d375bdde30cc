import { charge } from "../control/meter.js";
import { abs, bitLength, gcd, max, min, modulo, power, productCost, smallGcd, words } from "../numbers/integers.js";
import { divideExactly } from "./division.js";
import { commonMonomial, exponentOf, mapExponents, monomialOf, multiplyMonomials } from "./monomial.js";
import { Polynomial, type Term } from "./polynomial.js";

/** Above this many bits in an evaluation, looking for a common factor costs more than carrying it. */
const MAX_EVALUATION_BITS = 200_000;
const ATTEMPTS = 4;

/**
 * The primitive gcd, by the heuristic of Char, Geddes and Gonnet: evaluate at a large integer, and read the gcd off
 * the digits. What it returns is checked by division. Nothing if the polynomials are too large for it.
 */
export function polynomialGcd(left: Polynomial, right: Polynomial): Polynomial | undefined {
  if (left.isZero || right.isZero) return (left.isZero ? right : left).primitive();
  const leftMonomial = left.monomialContent();
  const rightMonomial = right.monomialContent();
  const common = gcdWithoutMonomials(
    left.over(left.content(), leftMonomial),
    right.over(right.content(), rightMonomial),
  );
  return common?.primitive().times(1n, commonMonomial(leftMonomial, rightMonomial));
}

function gcdWithoutMonomials(left: Polynomial, right: Polynomial): Polynomial | undefined {
  if (left.isConstant || right.isConstant) return Polynomial.ONE;
  if (left.equals(right)) return left;
  for (const [wide, narrow] of [
    [left, right],
    [right, left],
  ]) {
    if (wide.symbols.some((symbol) => !narrow.symbols.includes(symbol))) return gcdOfCoefficients(wide, narrow);
  }
  const strides = new Map(
    left.symbols.map((symbol) => [symbol, smallGcd(strideIn(left, symbol), strideIn(right, symbol))]),
  );
  const rescale = (polynomial: Polynomial, by: (exponent: number, stride: number) => number): Polynomial =>
    polynomial.mapMonomials((monomial) =>
      mapExponents(monomial, (symbol, exponent) => by(exponent, strides.get(symbol) as number)),
    );
  const deflate = (exponent: number, stride: number): number => exponent / stride;
  const common = heuristicGcd(rescale(left, deflate), rescale(right, deflate));
  return common && rescale(common, (exponent, stride) => exponent * stride);
}

/** A common factor lacks the symbols that `narrow` lacks, so it divides each coefficient in them. */
function gcdOfCoefficients(wide: Polynomial, narrow: Polynomial): Polynomial | undefined {
  const parts = wide.groupBy((symbol) => !narrow.symbols.includes(symbol)).map(([, part]) => part);
  let common: Polynomial | undefined = narrow;
  for (const part of parts.sort((a, b) => a.terms.length - b.terms.length)) {
    if (!common || common.isConstant) break;
    if (!divideExactly(part, common)) common = polynomialGcd(part, common);
  }
  return common;
}

/** The gcd of the exponents of a symbol; 0 if it is absent. */
export function strideIn(polynomial: Polynomial, symbol: number): number {
  return polynomial.terms.reduce((stride, term) => smallGcd(stride, exponentOf(term.monomial, symbol)), 0);
}

export function deflatePolynomial(polynomial: Polynomial, symbol: number, stride: number): Polynomial {
  return polynomial.mapMonomials((monomial) =>
    mapExponents(monomial, (other, exponent) => (other === symbol ? exponent / stride : exponent)),
  );
}

function heuristicGcd(first: Polynomial, second: Polynomial): Polynomial | undefined {
  if (first.isZero || second.isZero) return first.isZero ? second : first;
  const content = gcd(first.content(), second.content());
  if (first.isConstant || second.isConstant) return Polynomial.constant(content);
  const left = first.primitive();
  const right = second.primitive();
  const symbol = left.symbols[0];
  const degree = Math.max(left.degreeIn(symbol), right.degreeIn(symbol));
  let point = 2n * min(height(left), height(right)) + 29n;
  for (let attempt = 0; attempt < ATTEMPTS && bitLength(point) * degree <= MAX_EVALUATION_BITS; attempt++) {
    const image = heuristicGcd(evaluate(left, symbol, point), evaluate(right, symbol, point));
    if (!image) return undefined;
    const candidate = interpolate(image, symbol, point).primitive();
    if (candidate.isConstant || (divideExactly(left, candidate) && divideExactly(right, candidate))) {
      return candidate.times(content);
    }
    point = point * BigInt(37 + 100 * attempt * attempt) + 11n;
  }
  return undefined;
}

function height(polynomial: Polynomial): bigint {
  return polynomial.terms.reduce((most, { coefficient }) => max(most, abs(coefficient)), 0n);
}

function evaluate(polynomial: Polynomial, symbol: number, point: bigint): Polynomial {
  let value = Polynomial.ZERO;
  let above: number | undefined;
  for (const [degree, coefficient] of polynomial.coefficientsIn(symbol).reverse()) {
    value = value.times(power(point, BigInt((above ?? degree) - degree))).add(coefficient);
    above = degree;
  }
  return value.times(power(point, BigInt(above ?? 0)));
}

/** Reads each coefficient as digits to the base `point`, balanced around 0. */
function interpolate(image: Polynomial, symbol: number, point: bigint): Polynomial {
  const terms: Term[] = [];
  for (const { monomial, coefficient } of image.terms) {
    for (let rest = coefficient, degree = 0; rest !== 0n; degree++) {
      charge(2 * productCost(words(rest), words(point)));
      let digit = modulo(rest, point);
      if (2n * digit > point) digit -= point;
      terms.push({ monomial: multiplyMonomials(monomial, monomialOf(symbol, degree)), coefficient: digit });
      rest = (rest - digit) / point;
    }
  }
  return Polynomial.collect(terms);
}

/**
 * Factors with their multiplicities, whose product is the primitive part. They are square-free wherever
 * `polynomialGcd` succeeds.
 */
export function squareFreeFactors(polynomial: Polynomial): [Polynomial, number][] {
  const primitive = polynomial.primitive();
  if (primitive.isConstant) return [];
  for (const symbol of primitive.symbols) {
    const repeated = polynomialGcd(primitive, primitive.derivative(symbol));
    if (!repeated || repeated.isConstant) continue;
    let simple = divideExactly(primitive, repeated) as Polynomial;
    const factors: [Polynomial, number][] = [];
    for (const [factor, multiplicity] of squareFreeFactors(repeated)) {
      const shared = polynomialGcd(simple, factor) ?? Polynomial.ONE;
      simple = divideExactly(simple, shared) as Polynomial;
      factors.push([shared, multiplicity + 1], [divideExactly(factor, shared) as Polynomial, multiplicity]);
    }
    factors.push([simple, 1]);
    return factors.filter(([factor]) => !factor.isConstant);
  }
  return [[primitive, 1]];
}
