/**
 * To a polynomial, `exp(-2)` and `exp(-4)` are unrelated symbols. Here they become powers of one base, so that
 * division and the gcd see the factors that they hide. Bases that are related after all only hide a factor again.
 */

import { charge } from "../control/meter.js";
import { abs, gcd } from "../numbers/integers.js";
import { Rational } from "../numbers/rational.js";
import {
  checkedExponent,
  exponentOf,
  type Monomial,
  mapExponents,
  multiplyMonomials,
  powersOf,
  UNIT,
} from "../polynomials/monomial.js";
import { Polynomial } from "../polynomials/polynomial.js";
import { symbolCache } from "../polynomials/symbols.js";
import { denominatorKey } from "./denominator.js";
import { type ExponentialRing, Form, type Generator, generatorOf, isExponential } from "./form.js";

/** Bases are numbered above all symbols. Only the arithmetic of polynomials meets them, and it looks none up. */
const FIRST_BASE = 2 ** 29;
const MAX_EXPONENT = 2n ** 32n;

/** An argument of `exp` is a sum of rational multiples of axes: its monomials, each over its denominator. */
type Coordinates = ReadonlyMap<Form, Rational>;

const axes = symbolCache<string, Form>();
const coordinates = symbolCache<number, Coordinates>();

function coordinatesOf(exponential: number): Coordinates {
  const known = coordinates.get(exponential);
  if (known) return known;
  const { numerator, scale, denominator } = (generatorOf(exponential) as Generator).argument;
  const own = new Map<Form, Rational>();
  for (const { monomial, coefficient } of numerator.terms) {
    const key = `${monomial}/${denominatorKey(denominator)}`;
    const axis = axes.get(key) ?? Form.of(new Polynomial([{ monomial, coefficient: 1n }]), Rational.ONE, denominator);
    axes.set(key, axis);
    own.set(axis, scale.multiply(Rational.of(coefficient)));
  }
  coordinates.set(exponential, own);
  return own;
}

/** The largest number of which all are whole multiples. It is negative if they all are. */
function commonMeasure(values: readonly Rational[]): Rational {
  const unit = Rational.commonUnit(values);
  const multiple = values.reduce((common, value) => gcd(common, value.divide(unit).numerator), 0n);
  return unit.multiply(Rational.of(values.every(({ sign }) => sign < 0) ? -multiple : multiple));
}

/** The logarithms of the bases, and each exponential's powers of them. */
function basisOf(exponentials: readonly number[]): { logarithms: Form[]; powers: Map<number, number[]> } | undefined {
  const used = [...new Set(exponentials.flatMap((symbol) => [...coordinatesOf(symbol).keys()]))];
  charge(6 * used.length * exponentials.length);
  const powers = new Map(exponentials.map((symbol): [number, number[]] => [symbol, []]));
  const logarithms: Form[] = [];
  for (const axis of used) {
    const values = exponentials.map((symbol) => coordinatesOf(symbol).get(axis) ?? Rational.ZERO);
    const measure = commonMeasure(values.filter((value) => !value.isZero));
    const multiples = values.map((value) => value.divide(measure).numerator);
    if (multiples.some((multiple) => abs(multiple) > MAX_EXPONENT)) return undefined;
    for (const [i, symbol] of exponentials.entries()) powers.get(symbol)?.push(Number(multiples[i]));
    logarithms.push(axis.times(measure));
  }
  return { logarithms, powers };
}

/** Nothing if the exponents would be huge. */
export function exponentialRing(
  polynomials: readonly Polynomial[],
  exp: (argument: Form) => Form,
): ExponentialRing | undefined {
  const basis = basisOf([...new Set(polynomials.flatMap(({ symbols }) => symbols.filter(isExponential)))]);
  if (!basis) return undefined;
  const { logarithms, powers } = basis;
  const exponentsOf = (monomial: Monomial): number[] => {
    const exponents = logarithms.map(() => 0);
    for (const [symbol, count] of powersOf(monomial))
      for (const [base, own] of powers.get(symbol)?.entries() ?? []) exponents[base] += count * own;
    return exponents;
  };
  /** The lowest power of each base, which lifting divides out. */
  const shifts: number[][] = [];
  const lifted = polynomials.map(({ terms }) => {
    charge(terms.length * (2 + logarithms.length));
    const exponents = terms.map(({ monomial }) => exponentsOf(monomial));
    const shift = logarithms.map((_, base) => exponents.reduce((least, own) => Math.min(least, own[base]), Infinity));
    shifts.push(shift);
    return Polynomial.collect(
      terms.map(({ monomial, coefficient }, i) => {
        const plain = [...mapExponents(monomial, (symbol, exponent) => (powers.has(symbol) ? 0 : exponent))];
        for (const [base, own] of exponents[i].entries())
          if (own > shift[base]) plain.push(FIRST_BASE + base, own - shift[base]);
        return { monomial: plain, coefficient };
      }),
    );
  });
  const known = new Map([...powers].map(([symbol, own]): [string, Monomial] => [own.join(), [symbol, 1]]));
  const exponentialOf = (exponents: readonly number[]): Monomial => {
    const key = exponents.join();
    if (!known.has(key)) {
      const argument = Form.sum(logarithms.map((logarithm, base) => logarithm.multiply(Form.integer(exponents[base]))));
      known.set(key, exp(argument).numerator.terms[0].monomial);
    }
    return known.get(key) ?? UNIT;
  };
  const lower = (polynomial: Polynomial, multiplicities: readonly number[]): Polynomial => {
    charge(polynomial.terms.length * (2 + logarithms.length));
    const shift = logarithms.map((_, base) => multiplicities.reduce((sum, own, i) => sum + own * shifts[i][base], 0));
    return polynomial.mapMonomials((monomial) =>
      multiplyMonomials(
        mapExponents(monomial, (symbol, exponent) => (symbol < FIRST_BASE ? exponent : 0)),
        exponentialOf(shift.map((own, base) => checkedExponent(own + exponentOf(monomial, FIRST_BASE + base)))),
      ),
    );
  };
  return { lifted, lower };
}
