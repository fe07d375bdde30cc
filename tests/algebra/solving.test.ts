import fc from "fast-check";
import { expect, test } from "vitest";
import { approximate } from "../../src/algebra/forms/numeric.js";
import { printForm } from "../../src/algebra/forms/print.js";
import { Rational } from "../../src/algebra/numbers/rational.js";
import { realRootsBetween } from "../../src/algebra/polynomials/real-roots.js";
import { Affine } from "../../src/algebra/solving/affine.js";
import { Isolated } from "../../src/algebra/solving/isolated.js";
import { maximize } from "../../src/algebra/solving/simplex.js";
import { zerosOf } from "../../src/algebra/solving/zeros.js";
import { startAlgebra } from "../support/forms.js";

const between = (min, max) => fc.integer({ min, max });
const numberOf = (real) => (real instanceof Isolated ? Number(real.ends()[0]) : approximate(real));
const CUBIC_ROOT = 0.6823278038280193;

/** Factors with their real roots. */
const factor = fc.oneof(
  fc.tuple(between(-8, 8), between(1, 8)).map(([a, b]) => [`${b}*p - (${a})`, [a / b]]),
  fc
    .tuple(between(-2, 2), between(2, 7))
    .map(([a, b]) => [`(p - (${a}))^2 - ${b}`, [a - Math.sqrt(b), a + Math.sqrt(b)]]),
  between(1, 9).map((a) => [`p^2 + p + ${a}`, []]),
  fc.constant(["p^3 + p - 1", [CUBIC_ROOT]]),
);

test("the roots of a product are those of its factors, each once", () => {
  const factors = fc.array(fc.tuple(factor, between(1, 3)), { minLength: 1, maxLength: 5 });
  const property = fc.property(factors, between(-12, 12), between(1, 16), (powers, from, width) => {
    const { form, symbols } = startAlgebra();
    const product = form(powers.map(([[text], count]) => `(${text})^${count}`).join("*"));
    const expected = [...new Set(powers.flatMap(([[, roots]]) => roots))].sort((a, b) => a - b);
    const zeros = zerosOf(product, symbols.p);
    expect(zeros.map(numberOf)).toEqual(expected.map((root) => expect.closeTo(root, 5)));
    expect(zeros.filter((zero) => zero instanceof Isolated)).toHaveLength(Number(expected.includes(CUBIC_ROOT)));
    const ends = [from, from + width].map((end) => Rational.of(BigInt(end), 4n));
    const inside = expected.filter((root) => from < 4 * root && 4 * root < from + width);
    expect(realRootsBetween(product.numerator, symbols.p, ...ends)).toBe(inside.length);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test.each([
  ["(10^30*p - 1)*(10^30*p - 2)*(p^2 + 1)", [`1/1${"0".repeat(30)}`, `1/5${"0".repeat(29)}`]],
  ["1 - exp(-p) - p*exp(-p)", ["0"]],
  ["exp(p) - 3*p", ["0.619061", "1.512135"]],
  ["log(p) - 1", ["exp(1)"]],
])("%s is 0 at %j", (text, expected) => {
  const { form, symbols } = startAlgebra();
  const zeros = zerosOf(form(text), symbols.p);
  expect(zeros.map((zero) => (zero instanceof Isolated ? numberOf(zero).toFixed(6) : printForm(zero)))).toEqual(
    expected,
  );
});

test("a cubic with a transcendental coefficient has its three roots", () => {
  const { form, symbols } = startAlgebra();
  const zeros = zerosOf(form("p^3 - exp(1)*p + 1"), symbols.p).map(numberOf);
  expect(zeros.map((p) => p ** 3 - Math.E * p + 1)).toEqual(Array(3).fill(expect.closeTo(0, 12)));
});

test("a linear program's maximum is that of the best corner", () => {
  const row = fc.tuple(between(-4, 6), between(-3, 3), between(-3, 3));
  const affine = ([offset, ...slopes]) =>
    slopes.reduce(
      (sum, own, i) => sum.add(Affine.unknown(i), Rational.of(BigInt(own))),
      Affine.integer(BigInt(offset)),
    );
  const bestCorner = (objective, rows, size) => {
    const lines = [...rows, [0, 1, 0], [0, 0, 1], [size, -1, -1]];
    const corners = lines.flatMap(([c, a, b]) =>
      lines.map(([f, d, e]) => [b * f - c * e, c * d - a * f].map((own) => own / (a * e - b * d))),
    );
    const at = ([c, a, b], [x, y]) => c + a * x + b * y;
    const inside = corners.filter(
      (corner) => corner.every(Number.isFinite) && lines.every((line) => at(line, corner) > -1e-9),
    );
    return Math.max(...inside.map((corner) => at(objective, corner)));
  };
  const property = fc.property(row, fc.array(row, { maxLength: 5 }), (objective, rows) => {
    const [near, far] = [1000, 2000].map((size) => bestCorner(objective, rows, size));
    const maximum = maximize(affine(objective), rows.map(affine));
    expect(maximum.kind).toBe(near === -Infinity ? "infeasible" : far > near + 1 ? "unbounded" : "finite");
    if (maximum.kind === "finite") expect(maximum.value.toNumber()).toBeCloseTo(near, 6);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
