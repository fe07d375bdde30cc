import Decimal from "decimal.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { decimalOf, rationalToDecimal } from "../../src/algebra/forms/decimal.js";
import { bitLength, floorDivide, gcd, integerRoot, smallFactors } from "../../src/algebra/numbers/integers.js";
import * as intervals from "../../src/algebra/numbers/interval.js";
import { Rational } from "../../src/algebra/numbers/rational.js";
import { startAlgebra } from "../support/forms.js";

const holds = (arbitraries, check, numRuns = 200) =>
  fc.assert(fc.property(...arbitraries, check), { seed: 1, numRuns });
const integer = fc.constantFrom(4n, 52n, 54n, 65n, 130n, 1500n).chain((bits) => fc.bigInt(-(2n ** bits), 2n ** bits));
const positive = integer.map((value) => (value < 0n ? -value : value) + 1n);
const rational = fc.tuple(integer, positive).map(([above, below]) => Rational.of(above, below));
const Precise = Decimal.clone({ precision: 150 });
const toDecimal = ({ numerator, denominator }) => new Precise(`${numerator}`).div(`${denominator}`);

function euclid(left, right) {
  let [a, b] = [left, right];
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

test("Lehmer's gcd is Euclid's", () => {
  holds([integer, integer, integer], (a, b, c) => gcd(a * c, b * c) === euclid(a * c, b * c), 2000);
  let [a, b] = [1n, 1n];
  for (let i = 0; i < 2000; i++) [a, b] = [a + b, a];
  expect(gcd(7n * a, 7n * b)).toBe(7n);
});

test("lengths, roots, floors and factors of integers", () => {
  holds([positive, integer, fc.integer({ min: 2, max: 7 })], (value, other, degree) => {
    expect(bitLength(value)).toBe(value.toString(2).length);
    const root = integerRoot(value, degree);
    expect(root ** BigInt(degree) <= value && value < (root + 1n) ** BigInt(degree)).toBe(true);
    const rest = other - floorDivide(other, value) * value;
    expect(rest >= 0n && rest < value).toBe(true);
    expect(smallFactors(value).reduce((product, [prime, count]) => product * prime ** BigInt(count), 1n)).toBe(value);
  });
});

/** Long denominators with few primes, as probabilities have, take a path of their own. */
const smooth = fc
  .tuple(integer, fc.array(fc.tuple(fc.constantFrom(2n, 3n, 6n, 35n, 1009n), fc.bigInt(-400n, 100n)), { maxLength: 3 }))
  .map(([factor, powers]) =>
    powers.reduce((own, [base, count]) => own.multiply(Rational.of(base).power(count)), Rational.of(factor)),
  );

test("running sums and products of rationals are in lowest terms", () => {
  const expectLowest = (actual, above, below) => {
    const common = euclid(above, below);
    expect([actual.numerator, actual.denominator]).toEqual([above / common, below / common]);
  };
  holds(
    [fc.array(fc.tuple(fc.oneof(rational, smooth, smooth), fc.boolean()), { maxLength: 5 })],
    (steps) => {
      let a = Rational.ONE;
      for (const [b, isSum] of steps) {
        const below = a.denominator * b.denominator;
        expectLowest(a.add(b), a.numerator * b.denominator + b.numerator * a.denominator, below);
        expectLowest(a.multiply(b), a.numerator * b.numerator, below);
        expectLowest(a.add(b).subtract(b), a.numerator, a.denominator);
        expect(a.compare(b)).toBe(a.subtract(b).sign);
        a = isSum ? a.add(b) : a.multiply(b);
      }
    },
    100,
  );
});

test("decimals are rounded as they say", () => {
  const modes = { nearest: Decimal.ROUND_HALF_UP, down: Decimal.ROUND_FLOOR, up: Decimal.ROUND_CEIL };
  holds([rational, fc.constantFrom(...Object.keys(modes))], (value, mode) => {
    const Rounded = Decimal.clone({ precision: 18, rounding: modes[mode] });
    return new Rounded(`${value.numerator}`).div(`${value.denominator}`).eq(rationalToDecimal(value, mode));
  });
});

const moderate = fc
  .tuple(fc.bigInt(1n, 10n ** 6n), fc.bigInt(1n, 10n ** 6n), fc.constantFrom(0n, 0n, 3n, 30n))
  .map(([above, below, tens]) => Rational.of(above, below * 10n ** tens))
  .filter((value) => value.toNumber() < 500);

test.each([
  ["exp", (x, bits) => intervals.exp(x, bits), (x) => x.exp()],
  ["exp of a negative number", (x, bits) => intervals.exp(intervals.negate(x), bits), (x) => x.neg().exp()],
  ["log", (x, bits) => intervals.log(x, bits), (x) => x.ln()],
  ["sqrt", (x, bits) => intervals.root(x, 2, bits), (x) => x.sqrt()],
  ["a cube root", (x, bits) => intervals.root(x, 3, bits), (x) => x.cbrt()],
  ["a power", (x, bits) => intervals.power(intervals.inverse(x, bits), 7, bits), (x) => x.pow(-7)],
])("the interval of %s is tight and holds the value of decimal.js", (_, ours, theirs) => {
  const check = (value, bits) => {
    const [low, high] = intervals.endsOf(ours(intervals.fromRational(value, bits), bits)).map(toDecimal);
    const truth = theirs(toDecimal(value));
    expect(low.lte(truth) && truth.lte(high)).toBe(true);
    expect(
      high.minus(low).lte(
        truth
          .abs()
          .plus(1)
          .times(2 ** (14 - bits)),
      ),
    ).toBe(true);
  };
  holds([moderate, fc.constantFrom(24, 96, 400)], check, 60);
});

test.each([
  ["exp(1) - 2718281828459045235360287/10^24", (D) => D.exp(1).minus("2.718281828459045235360287")],
  ["log(1 + 1/10^40)", (D) => D.ln(new D("1e-40").plus(1))],
  ["exp(-1000000)/3", (D) => D.exp(-1000000).div(3)],
  ["-sqrt(10^40 + 1) + 10^20", (D) => new D("1e40").plus(1).sqrt().neg().plus("1e20")],
  ["1/(exp(1/10^30) - 1)", (D) => new D(1).div(D.exp("1e-30").minus(1))],
  ["log(3)/log(2) + 5^(2/3)", (D) => D.log2(3).plus(D.cbrt(25))],
])("%s has 17 correct digits despite cancellation", (text, truth) => {
  const error = new Precise(decimalOf(startAlgebra().form(text))).div(truth(Precise)).minus(1).abs();
  expect(error.toNumber()).toBeLessThan(1e-17);
});

test("a sum that is reduced at the end is the sum in turn", () => {
  holds([fc.array(fc.oneof(smooth, rational), { maxLength: 6 })], (values) => {
    const rising = values.toSorted((left, right) => Number(left.denominator - right.denominator));
    const expected = values.reduce((sum, value) => sum.add(value), Rational.ZERO);
    return [values, rising].every((own) => Rational.sum(own).equals(expected));
  });
});

test("products with one long fraction are each in lowest terms", () => {
  const [first, second, third] = [3n ** 400n + 2n, 7n ** 300n + 4n, 11n ** 200n + 6n];
  const factor = Rational.of(10n ** 50n, first * second * 9n);
  const values = [0n, 1n, -3n * first, second * third, first * second * 81n].map((top) => Rational.of(top, 2n ** 70n));
  for (const some of [values, values.slice(0, 3), values.slice(3, 4)])
    expect(factor.timesEach(some).map(String)).toEqual(some.map((value) => `${value.multiply(factor)}`));
});
