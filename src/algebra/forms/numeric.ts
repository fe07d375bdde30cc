/** The digits of closed forms that are numbers. Precision rises until the question is settled. */
import { unless } from "../control/failures.js";
import { bitLength } from "../numbers/integers.js";
import * as intervals from "../numbers/interval.js";
import { type Interval, TooCoarse } from "../numbers/interval.js";
import { Rational } from "../numbers/rational.js";
import type { Polynomial } from "../polynomials/polynomial.js";
import { symbolCache } from "../polynomials/symbols.js";
import type { Form } from "./form.js";
import { type Generator, generatorOf } from "./form.js";

const FIRST_BITS = 96;
/** Cancellation loses about as many bits as the terms have, so the search may go this far beyond them. */
const SPARE_BITS = 8192;

const generatorValues = symbolCache<string, Interval>();

type SymbolIntervals = ReadonlyMap<number, Interval>;

/** Each variable and parameter must be in `ranges`. Throws `TooCoarse` if `bits` cannot keep a divisor from 0. */
export function enclose(form: Form, bits: number, ranges?: SymbolIntervals): Interval {
  let value = intervals.multiply(
    intervals.fromRational(form.scale, bits),
    enclosePolynomial(form.numerator, bits, ranges),
    bits,
  );
  for (const { factor, exponent } of form.denominator) {
    const reciprocal = intervals.inverse(enclosePolynomial(factor.polynomial, bits, ranges), bits);
    value = intervals.multiply(value, intervals.power(reciprocal, exponent, bits), bits);
  }
  return value;
}

function enclosePolynomial(polynomial: Polynomial, bits: number, ranges?: SymbolIntervals): Interval {
  let sum = intervals.point(0n);
  for (const { monomial, coefficient } of polynomial.terms) {
    let term = intervals.point(coefficient);
    for (let i = 0; i < monomial.length; i += 2) {
      term = intervals.multiply(
        term,
        intervals.power(ranges?.get(monomial[i]) ?? encloseGenerator(monomial[i], bits, ranges), monomial[i + 1], bits),
        bits,
      );
    }
    sum = intervals.add(sum, term, bits);
  }
  return sum;
}

function encloseGenerator(symbol: number, bits: number, ranges?: SymbolIntervals): Interval {
  const key = `${symbol} ${bits}`;
  let value = generatorValues.get(key);
  if (!value) {
    const { kind, argument, degree } = generatorOf(symbol) as Generator;
    const inner = enclose(argument, bits, ranges);
    value =
      kind === "root"
        ? intervals.root(inner, degree, bits)
        : (kind === "exp" ? intervals.exp : intervals.log)(inner, bits);
    if (argument.isNumber) generatorValues.set(key, value);
  }
  return value;
}

/** An enclosure whose ends agree in their first `correctBits` bits, or nothing if the number cannot be told from 0. */
export function encloseTightly(form: Form, correctBits: number): Interval | undefined {
  let limit: number | undefined;
  for (let bits = Math.max(FIRST_BITS, correctBits + 24); ; bits *= 3) {
    const value = unless(TooCoarse, () => enclose(form, bits));
    if (value && (value.low > 0n || value.high < 0n)) {
      const nearest = value.low > 0n ? value.low : -value.high;
      if ((value.high - value.low) << BigInt(correctBits) <= nearest) return value;
    }
    limit ??= SPARE_BITS + 2 * longestCoefficient(form);
    if (bits > limit) return undefined;
  }
}

export function longestCoefficient(form: Form): number {
  const terms = form.polynomials.flatMap((polynomial) => polynomial.terms);
  return terms.reduce((most, term) => Math.max(most, bitLength(term.coefficient)), 0);
}

/** The sign of a number, or nothing if it is not written as 0 and yet cannot be told from it. */
export function signOf(form: Form): number | undefined {
  if (form.isRational) return form.scale.sign;
  const value = encloseTightly(form, 0);
  return value && (value.low > 0n ? 1 : -1);
}

/** Rationals on either side of a number, close to it unless it cannot be told from 0. */
export function boundsOf(form: Form, correctBits: number = 80): [Rational, Rational] | undefined {
  if (form.isRational) return [form.scale, form.scale];
  const value = encloseTightly(form, correctBits) ?? unless(TooCoarse, () => enclose(form, SPARE_BITS));
  return value && intervals.endsOf(value);
}

/** A rough value of a number, for heuristics only. */
export function approximate(form: Form): number {
  if (form.isRational) return form.scale.toNumber();
  const value = encloseTightly(form, 20);
  if (!value) return 0;
  const size = bitLength(value.low);
  return Rational.of(value.low, 1n << BigInt(size)).toNumber() * 2 ** (value.shift + size);
}
