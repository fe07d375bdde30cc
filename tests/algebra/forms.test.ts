/** The algebra against the oracles' reading of the same text, with which it shares only the parser. */
import fc from "fast-check";
import Fraction from "fraction.js";
import { expect, test } from "vitest";
import { approximate, enclose, taylorCoefficients as oracleCoefficients } from "../../oracles/index.js";
import { NoClosedForm, unless } from "../../src/algebra/control/failures.js";
import { cancel, reduce, sumAndCancel } from "../../src/algebra/forms/cancel.js";
import { derivative } from "../../src/algebra/forms/derivative.js";
import { Form } from "../../src/algebra/forms/form.js";
import { printForm } from "../../src/algebra/forms/print.js";
import { substitute, substituteOne } from "../../src/algebra/forms/substitute.js";
import { divideExactly } from "../../src/algebra/polynomials/division.js";
import { polynomialGcd, squareFreeFactors } from "../../src/algebra/polynomials/gcd.js";
import { limitAtOne, taylorCoefficients, Unbounded } from "../../src/algebra/series/expansion.js";
import { splitBySign } from "../../src/algebra/series/grading.js";
import { deflate, sections } from "../../src/algebra/series/residue.js";
import { coefficientAt, jumpTo, readerOf } from "../../src/algebra/series/threshold.js";
import { parseExpression } from "../../src/language/index.js";
import { startAlgebra } from "../support/forms.js";

const RUNS = 30;

function holds(arbitraries, check) {
  const property = fc.property(...arbitraries, (...inputs) => void check(startAlgebra(), ...inputs));
  fc.assert(property, { seed: 1, numRuns: RUNS, unbiased: true, endOnFailure: true });
}

const between = (min, max) => fc.integer({ min, max });
const text = (parts, ...holes) => fc.tuple(...holes).map((values) => String.raw(parts, ...values));
const joined = (item, separator, maxLength) =>
  fc.array(item, { minLength: 1, maxLength }).map((own) => own.join(separator));
const polynomial = joined(text`(${between(-9, 9)})*X^${between(0, 3)}*Y^${between(0, 2)}*p^${between(0, 1)}`, " + ", 4);
const monomial = fc.constantFrom("X", "X", "X^2", "X^3", "Y", "X*Y", "p*X", "X^2*Y");
/** It is 0 at the origin, and below 1 wherever the symbols are at most 1. */
const small = joined(text`${monomial}/${between(3, 6)}`, " + ", 2);
const rationalFactor = fc.oneof(text`(${polynomial})`, text`1/(1 - (${small}))^${between(1, 2)}`);
const factor = fc.oneof(
  rationalFactor,
  rationalFactor,
  text`exp(${small} - ${between(0, 2)})`,
  text`sqrt(${between(1, 4)} - (${small}))`,
  text`log(${between(1, 3)} - (${small}))`,
  text`1/(${between(1, 3)} + sqrt(1 - (${small})))`,
  text`1/(3 - exp(${small}))`,
);
const rationalSeries = joined(joined(rationalFactor, "*", 3), " + ", 2);
const series = joined(joined(factor, "*", 3), " + ", 2);

const POINT = { X: "2/7", Y: "3/11", p: "5/13" };
const valuesAt = (point) => new Map(Object.entries(point).map(([name, value]) => [name, new Fraction(value)]));
const numberOf = (own) => approximate(enclose(parseExpression(own), { values: valuesAt(POINT) }).lower);

function coefficientsOf(own) {
  const read = oracleCoefficients(parseExpression(own), ["X", "Y"], { values: valuesAt({ p: POINT.p }) });
  return (x, y) => approximate(read([BigInt(x), BigInt(y)]).lower);
}

function expectClose(actual, expected) {
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(1e-11 * (1 + Math.abs(expected)));
}

test("a product divides exactly, and its gcd with another holds the shared factor", () => {
  holds([polynomial, polynomial, polynomial], ({ form }, ...texts) => {
    const [a, b, c] = texts.map((own) => form(own).numerator);
    expect(divideExactly(a.multiply(b), b).equals(a)).toBe(true);
    const quotient = divideExactly(a.multiply(b).add(c), b);
    expect(quotient === undefined).toBe(divideExactly(c, b) === undefined);
    const common = polynomialGcd(a.multiply(c), b.multiply(c));
    expect(common.equals(polynomialGcd(a, b).multiply(c).primitive())).toBe(true);
    const whole = a.multiply(b.power(2)).multiply(c.power(3));
    const factors = squareFreeFactors(whole).map(([own, count]) => Form.of(own.power(count)));
    expect(Form.product(factors).numerator.equals(whole.primitive())).toBe(true);
  });
});

test("arithmetic, cancelling and printing keep the value", () => {
  holds([series, factor, small], ({ form }, first, second, third) => {
    const whole = `((${first}) - (${second})^2)/(1 + ${third}) + (${second})/sqrt(1 + ${third})`;
    expectClose(numberOf(printForm(form(whole))), numberOf(whole));
    const [a, b] = [form(first), form(second)];
    expect(sumAndCancel([a, b, a.negate()]).equals(b)).toBe(true);
    expect(reduce(a).equals(cancel(a))).toBe(true);
    if (!b.isZero) expect(a.multiply(b).divide(b).equals(a)).toBe(true);
  });
});

const exponent = fc.constantFrom("1", "1/3", "X", "p/2", "X - 1", "1/(2 - X)", "exp(-1)*Y");
const exponential = text`(${between(-4, 4)})*X^${between(0, 1)}*exp((${between(-3, 3)})*(${exponent}))`;
const exponentialSum = text`(${between(200, 209)}*exp(${between(-1, 1)}/2) + ${joined(exponential, " + ", 3)})`;

test("sums of exponentials cancel, although their products have merged", () => {
  holds([exponentialSum, exponentialSum, exponentialSum], ({ form }, ...texts) => {
    const [a, b, c] = texts.map(form);
    const whole = a.power(2).multiply(b.power(3));
    // Exponents with a denominator can still hide a factor.
    if (!texts.join().includes("2 - X")) expect(cancel(whole.multiply(b.power(-3))).denominator).toEqual([]);
    const quotient = reduce(whole.divide(b.multiply(c)).add(c.power(-2)));
    const [first, second, third] = texts;
    expectClose(numberOf(printForm(quotient)) / numberOf(`${first}^2*${second}^2/${third} + 1/${third}^2`), 1);
  });
});

test("substitution is simultaneous, and agrees with that of the text", () => {
  holds([series, small, fc.constantFrom("X", "1", "0", "1/(3 - X)", "exp(X - 1)")], ({ form, symbols }, own, x, y) => {
    const images = new Map([
      [symbols.X, form(x)],
      [symbols.Y, form(y)],
    ]);
    const expected = numberOf(own.replace(/[XY]/g, (name) => `(${name === "X" ? x : y})`));
    expectClose(numberOf(printForm(substitute(form(own), images))), expected);
  });
});

test("Taylor coefficients, by series and by recurrence, are the oracle's, and a derivative shifts them", () => {
  holds([series, between(0, 5), between(0, 2)], ({ form, symbols: { X, Y } }, own, x, y) => {
    const expected = coefficientsOf(own);
    const whole = form(own);
    expectClose(numberOf(printForm(coefficientAt(coefficientAt(whole, X, x), Y, y))), expected(x, y));
    expectClose(numberOf(printForm(taylorCoefficients(taylorCoefficients(whole, Y)(y), X)(x))), expected(x, y));
    expectClose(coefficientsOf(printForm(derivative(whole, X)))(x, y), (x + 1) * expected(x + 1, y));
  });
});

test("a split at a threshold loses nothing, and leaves a power series", () => {
  holds([series, between(0, 4)], ({ form, symbols: { X } }, own, bound) => {
    const reader = readerOf(form(own), X);
    const head = reader.takeBelow(bound).map(([degree, value]) => value.multiply(Form.symbol(X, degree)));
    const rest = reader.rest();
    expectClose(numberOf(printForm(Form.sum([...head, rest.multiply(Form.symbol(X, bound))]))), numberOf(own));
    expectClose(coefficientsOf(printForm(coefficientAt(rest, X, 1)))(0, 0), coefficientsOf(own)(bound + 1, 0));
  });
});

test("a jump to a far threshold lands where reading does", () => {
  let jumps = 0;
  holds([rationalSeries, between(200, 440), between(0, 500)], ({ form, symbols: { X } }, own, bound, shift) => {
    const whole = form(`X^${shift}*(${own.replace(/[Yp]/g, "(1/2)")})`);
    const jumped = jumpTo(whole, X, bound);
    if (!jumped) return;
    const reader = readerOf(whole, X);
    reader.takeBelow(bound);
    expect(jumped.equals(reader.rest())).toBe(true);
    jumps++;
  });
  expect(jumps).toBeGreaterThan(RUNS / 6);
});

test("each residue section holds the coefficients of its class, and no others", () => {
  const cases = fc.oneof(fc.tuple(rationalSeries, between(2, 5)), fc.tuple(joined(factor, "*", 2), fc.constant(2)));
  holds([cases, between(0, 7)], ({ form, symbols: { X } }, [own, modulus], degree) => {
    const parts = new Map(unless(NoClosedForm, () => sections(form(own), X, modulus)) ?? fc.pre(false));
    const part = parts.get(degree % modulus) ?? Form.ZERO;
    const expected = coefficientsOf(own)(degree, 0);
    const at = (whole, index) => coefficientsOf(printForm(coefficientAt(whole, X, index)))(0, 0);
    expectClose(at(part, degree - (degree % modulus)), expected);
    expectClose(at(part, modulus + 1), 0);
    expectClose(at(deflate(part, X, modulus), Math.floor(degree / modulus)), expected);
  });
});

test("a split by the sign of a weighted degree sorts every coefficient", () => {
  const weight = between(1, 2);
  holds(
    [rationalSeries, weight, weight, between(-2, 2), between(0, 4), between(0, 4)],
    ({ form, symbols }, own, up, down, shift, x, y) => {
      const weights = new Map([
        [symbols.X, up],
        [symbols.Y, -down],
      ]);
      const parts = unless(NoClosedForm, () => splitBySign(form(own), weights, shift, symbols.U)) ?? fc.pre(false);
      const [kept, other] = up * x + shift >= down * y ? parts : parts.toReversed();
      expectClose(coefficientsOf(printForm(kept))(x, y), coefficientsOf(own)(x, y));
      expectClose(coefficientsOf(printForm(other))(x, y), 0);
    },
  );
});

test("the limit of a difference quotient at 1 is the derivative", () => {
  holds([joined(factor, "*", 2)], ({ form, symbols: { X } }, own) => {
    const whole = form(own);
    const quotient = substituteOne(whole, X, Form.ONE).subtract(whole).divide(form("1 - X"));
    const slope = substituteOne(derivative(whole, X), X, Form.ONE);
    expectClose(numberOf(printForm(limitAtOne(quotient, X))), numberOf(printForm(slope)));
  });
});

test.each([
  ["(1 - sqrt(1 - X^2))/X", "1"],
  ["sqrt(1 - X^2)/sqrt(1 - X)", "sqrt(2)"],
  ["(1 - X)*log(1 - X)", "0"],
  ["(1 - X^1000000)/(1 - X)", "1000000"],
  ["1/sqrt(1 - X^2)", "oo"],
  ["-log(1 - X)", "oo"],
  ["log(1 - X)/(1 - X)", "-oo"],
])("%s tends to %s", (own, expected) => {
  const { form, symbols } = startAlgebra();
  const limit = limitAtOne(form(own), symbols.X);
  const growth = limit instanceof Unbounded && (numberOf(printForm(limit.leading)) > 0 ? "oo" : "-oo");
  expect(growth || printForm(limit)).toBe(expected);
});
