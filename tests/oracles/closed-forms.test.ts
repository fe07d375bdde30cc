import { Decimal } from "decimal.js";
import fc from "fast-check";
import Fraction from "fraction.js";
import { expect, test } from "vitest";
import { enclose, taylorCoefficients, total } from "../../oracles/index.js";
import { difference, product, sum } from "../../oracles/numbers/fractions.js";
import { parseExpression } from "../../src/language/index.js";

const Precise = Decimal.clone({ precision: 120 });
const decimalOf = (fraction) => new Precise(String(fraction.s * fraction.n)).div(String(fraction.d));
const fractions = fc.tuple(fc.bigInt(-5000n, 5000n), fc.bigInt(1n, 300n)).map(([n, d]) => new Fraction(n, d));

function expectTight({ lower, upper }, truth, bits = 64) {
  const slack = truth.abs().mul("1e-110");
  expect(decimalOf(lower).lte(truth.add(slack)) && truth.sub(slack).lte(decimalOf(upper))).toBe(true);
  expect(decimalOf(upper.sub(lower)).lte(truth.abs().div(Precise.pow(2, bits)))).toBe(true);
}

test("the fast operations are those of fraction.js", () => {
  // Long parts with common factors, on both sides of what a double holds.
  const part = fc.array(fc.constantFrom(2n, 3n, 7n, 2n ** 26n + 1n, 2n ** 53n - 1n, 2n ** 53n + 1n), { maxLength: 6 });
  const long = fc
    .tuple(part, part)
    .map((parts) => new Fraction(...parts.map((all) => all.reduce((a, b) => a * b, 1n))));
  const property = fc.property(fc.oneof(fractions, long), fc.oneof(fractions, long), (a, b) => {
    const actual = [sum(a, b), difference(a, b), product(a, b), total([a, b, a])];
    expect(actual.map((each) => each.toFraction())).toEqual(
      [a.add(b), a.sub(b), a.mul(b), a.add(b).add(a)].map((each) => each.toFraction()),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("exp, log and roots agree with decimal.js", () => {
  const property = fc.property(fractions, (x) => {
    const at = (text) => enclose(parseExpression(text), { bits: 200, values: new Map([["x", x]]) });
    const [value, positive] = [decimalOf(x), decimalOf(x.mul(x).add(1, 7))];
    expectTight(at("exp(x)"), value.exp(), 200);
    expectTight(at("log(x^2 + 1/7)"), positive.ln(), 200);
    expectTight(at("-1/sqrt(x^2 + 1/7)"), positive.sqrt().pow(-1).neg(), 200);
    expectTight(at("(x^2 + 1/7)^(-2/3)"), positive.cbrt().pow(-2), 200);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test("cancellation raises the precision", () => {
  expectTight(enclose(parseExpression("exp(1/10^80) - 1")), new Precise("1e-80"));
});

test.each([
  ["sqrt(9/4) + exp(0) + log(1)", "5/2"],
  ["(8/27)^(-1/3) - 1e-1", "7/5"],
  ["3^5000 / 3^4999 + 0^0", "4"],
])("%s is exactly %s", (text, value) => {
  const { lower, upper } = enclose(parseExpression(text));
  expect([lower.toFraction(), upper.toFraction()]).toEqual([value, value]);
});

test.each(["1/0", "0^(-1)", "log(0)", "sqrt(1 - exp(1))"])("%s has no value", (text) => {
  expect(() => enclose(parseExpression(text))).toThrow(expect.objectContaining({ code: "domain" }));
});

const coefficient = (text, x, y) => taylorCoefficients(parseExpression(text), ["x", "y"])([BigInt(x), BigInt(y)]);

test.each([
  ["3*x/(4 - x^2)", 5, 0, "3/64"],
  ["1/(1 - x - y)", 3, 2, "10"],
  ["(1 + x*y)^100", 2, 2, "4950"],
  ["(2 - x)^(-2) / (1 - y)", 3, 7, "1/8"],
  ["exp(x + x*y)", 3, 1, "1/2"],
  ["log(1/(1 - x))", 6, 0, "1/6"],
  ["1/x - sqrt(1 - x^2)/x", 5, 0, "1/16"],
  ["x^2/(1 - sqrt(1 - x^2))", 2, 0, "-1/2"],
  ["(exp(x) - exp(y))/(x - y)", 1, 1, "1/6"],
  ["sqrt(x^2/(1 - x)^2)", 4, 0, "1"],
  ["x^4294967296/(2 - x)", 4294967298, 0, "1/8"],
  ["x^4294967296/(2 - x)", 7, 0, "0"],
])("in %s the coefficient at %i, %i is %s", (text, x, y, value) => {
  const { lower, upper } = coefficient(text, x, y);
  expect([lower.toFraction(), upper.toFraction()]).toEqual([value, value]);
});

test("an irrational coefficient is enclosed", () => {
  expectTight(coefficient("exp(3*(x - 1)) * 2^y", 4, 1), Precise.exp(-3).mul(81).div(24).mul(Precise.ln(2)));
});

test.each(["1/x", "sqrt(x)", "log(x)", "x/(y - y^2)", "(1 + x)/(x + y)"])("%s has no power series", (text) => {
  expect(() => coefficient(text, 1, 0)).toThrow(expect.objectContaining({ code: "domain" }));
});

test("a coefficient that is too far out is refused", () => {
  expect(() => coefficient("1/(2 - x)", 10 ** 9, 0)).toThrow(expect.objectContaining({ code: "limit" }));
});

test("long fractions are added in lowest terms, as fraction.js adds them", () => {
  const long = fc.bigInt({ min: 1n << 200n, max: 1n << 900n });
  fc.assert(
    fc.property(long, long, long, (shared, first, second) => {
      const [a, b] = [new Fraction(1n, shared * first), new Fraction(3n, shared * second)];
      expect(sum(a, b).toFraction()).toBe(a.add(b).toFraction());
    }),
    { seed: 1, numRuns: 40 },
  );
});
