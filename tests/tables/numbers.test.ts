/** Every bound of the numeric path is compared with decimal.js at 60 digits. */
import Decimal from "decimal.js";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { startMeter } from "../../src/algebra/control/meter.js";
import { Rational } from "../../src/algebra/numbers/rational.js";
import { FAMILIES, quotient } from "../../src/tables/laws/families.js";
import { ROW_EXPONENT } from "../../src/tables/laws/law.js";
import { convolution } from "../../src/tables/numbers/convolution.js";
import { LOG_ROUNDINGS, log, timesExp } from "../../src/tables/numbers/elementary.js";
import { Mass } from "../../src/tables/numbers/mass.js";
import { read } from "../../src/tables/numbers/masses.js";

const Long = Decimal.clone({ precision: 60, minE: -9e15 });
const TWO = new Long(2);
const exactly = (double) => new Long(double < 0 ? `-0b${(-double).toString(2)}` : `0b${double.toString(2)}`);
const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: 1, numRuns });

startMeter({ work: Infinity, bits: Infinity, states: Infinity });

/** Gives the relative width. */
function expectHolds({ low, high, exponent }, value, label) {
  const scaled = value.div(TWO.pow(exponent));
  expect(exactly(low).lte(scaled) && exactly(high).gte(scaled), `${label}: ${low} ${scaled} ${high}`).toBe(true);
  return high === 0 ? 0 : 1 - low / high;
}

test("log is within its stated roundings", () => {
  const near = sample(fc.integer({ min: 1, max: 4e6 }), 150).map((count) => count / 1e6 + 1e-7);
  for (const value of [...near, 1 + 2 ** -52, 1 - 2 ** -53, Math.SQRT2, Math.SQRT1_2, 1e-120, 2 ** 48 - 1]) {
    const error = exactly(log(value)).div(exactly(value).ln()).sub(1).abs();
    expect(error.toNumber(), `log(${value})`).toBeLessThan(LOG_ROUNDINGS * 2 ** -53);
  }
});

test("exp holds its value, far below the smallest double too", () => {
  const powers = sample(fc.integer({ min: 0, max: 1e6 }), 60).flatMap((count) => [-count / 1e5, -count / 7]);
  for (const power of [...powers, 0, -1e8 / 3]) {
    const width = expectHolds(timesExp(1, power, 0), exactly(power).exp(), `exp(${power})`);
    expect(width).toBeLessThan(power > -7e5 ? 3e-15 : 1e-7);
  }
});

test("a mass holds a fraction of any length, and its sums, products and quotients", () => {
  const whole = fc.bigInt({ min: 1n, max: 10n ** 400n });
  for (const [a, b, c] of sample(fc.tuple(whole, whole, fc.bigInt({ min: 1n, max: 1000n })), 100)) {
    const [left, right] = [Mass.of(Rational.of(a, b)), Mass.of(Rational.of(c, 7n))];
    const [x, y] = [new Long(`${a}`).div(`${b}`), new Long(`${c}`).div(7)];
    expectHolds(left.plus(right), x.add(y), "a sum");
    expectHolds(left.times(right), x.mul(y), "a product");
    expect(expectHolds(left.over(right), x.div(y), "a quotient")).toBeLessThan(5e-15);
  }
});

const share = ([above, below]) => new Long(above).div(below);

/** The first mass, and the ratio of each to the one before, from the definitions. */
const DEFINITIONS = {
  poisson: ([rate]) => [0, share(rate).neg().exp(), (k) => share(rate).div(k)],
  binomial: ([[n], p]) => [
    0,
    share(p).neg().add(1).pow(n),
    (k) =>
      share([p[0], p[1] - p[0]])
        .mul(n - k + 1)
        .div(k),
  ],
  negbinomial: ([[r], p]) => [
    0,
    share(p).pow(r),
    (k) =>
      share([p[1] - p[0], p[1]])
        .mul(k + r - 1)
        .div(k),
  ],
  logdist: ([p]) => [
    1,
    share(p).div(share(p).neg().add(1).ln().neg()),
    (k) =>
      share(p)
        .mul(k - 1)
        .div(k),
  ],
};

describe.each([
  ["poisson", "1/1000"],
  ["poisson", "37/10"],
  ["poisson", "1201/3"],
  ["binomial", "7/1 1/3"],
  ["binomial", "900/1 999/1000"],
  ["binomial", "1000/1 2/7"],
  ["negbinomial", "1/1 1/10"],
  ["negbinomial", "40/1 2/3"],
  ["logdist", "1/100000"],
  ["logdist", "9/10"],
])("%s(%s)", (name, text) => {
  const operands = text.split(" ").map((fraction) => fraction.split("/").map(Number));
  const law = FAMILIES[name].lawAt(
    operands.map(([above, below]) => quotient(above, below)),
    1e-12,
  );
  const [first, start, ratioAt] = DEFINITIONS[name](operands);
  const masses = [...Array(first).fill(new Long(0)), start];
  while (masses.length <= 1000)
    masses.push(masses.at(-1).isZero() ? masses.at(-1) : masses.at(-1).mul(ratioAt(masses.length)));
  const sum = (from, to) => masses.slice(from, to).reduce((total, mass) => total.add(mass), new Long(0));

  test("has narrow bounds on each mass, however small", () => {
    for (let value = 0; value <= 1000; value += value < 20 ? 1 : 20)
      expect(expectHolds(law.massAt(value), masses[value], `at ${value}`)).toBeLessThan(1e-10);
  });

  test("has a row that holds its masses, and bounds on the rest", () => {
    const { start: from, entries, before, after } = law.row;
    const count = entries.length / 2;
    for (let index = 0; index < count; index += Math.ceil(count / 40))
      expect(expectHolds(read(entries, index, ROW_EXPONENT), masses[from + index], `at ${from + index}`)).toBeLessThan(
        1e-12,
      );
    expectHolds(Mass.between(0, before, ROW_EXPONENT), sum(0, from), "before");
    expectHolds(Mass.between(0, after, ROW_EXPONENT), sum(from + count), "after");
    expect((before + after) * 2 ** ROW_EXPONENT).toBeLessThan(5e-12);
    const middle = from + (count >> 1);
    expectHolds(law.atMost(middle), sum(0, middle + 1), "up to the middle");
    expectHolds(law.atLeast(middle + 1), sum(middle + 1), "beyond the middle");
  });
});

test("a long convolution, which takes vector instructions, has the bits of a short one", () => {
  const rows = [3, 7].map((seed) => Float64Array.from({ length: 20 * seed }, (_, index) => 1 / (seed + index)));
  const [short, long] = [1, 1e6].map((steps) => {
    const work = convolution(100, new Set(rows), steps);
    for (let entry = 0; entry <= 30; entry++) work.add(entry, rows[entry % 2], 1 / (entry + 3), 1 / (entry + 2));
    for (let entry = 40; entry >= 5; entry--) work.addNext(entry, 41, 1 / 3);
    return { isApart: work.sums.length > 200, sums: work.finish() };
  });
  expect([short.isApart, long.isApart]).toEqual([false, true]);
  expect(long.sums).toEqual(short.sums);
});
