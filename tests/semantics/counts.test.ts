/** Counts that are observed of an unbounded rate. The expected values are sums over the rate, in doubles. */
import { expect, test } from "vitest";
import { infer } from "../../src/index.js";
import { exact } from "../support/answers.js";

const RATES = Array.from({ length: 400 }, (_, rate) => rate);
const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const factorial = (n: number): number => (n === 0 ? 1 : n * factorial(n - 1));
const poisson = (rate: number, count: number): number => (Math.exp(-rate) * rate ** count) / factorial(count);
const geometric = (p: number, failures: number): number => p * (1 - p) ** failures;
const meanOf = (weight: (rate: number) => number): number =>
  sum(RATES.map((rate) => rate * weight(rate))) / sum(RATES.map(weight));

function expectMean(program: string, expected: number): void {
  const { status, queries } = infer(program, { queries: ["Ex[r]"], limits: { work: 1_000_000 } });
  expect(status).toBe("exact");
  expect(queries[0].value).toHaveProperty("decimal");
  expect(Number((queries[0].value as { decimal: string }).decimal) / expected).toBeCloseTo(1, 11);
}

test.each([
  [0.25, 1, [9, 7]],
  [0.5, 1, [2, 2, 2, 2, 2]],
  [0.1, 10, [3, 0, 1, 4, 2, 2, 0, 5]],
  [0.2, 3, [12, 15, 9]],
])("geometric(%d) over %d, seen as %j, is exact with little work", (p, divisor, counts) => {
  const observations = counts.map((count) => `observe(poisson(r/${divisor}) = ${count})`);
  const weight = (rate: number): number =>
    counts.reduce((mass, count) => mass * poisson(rate / divisor, count), geometric(p, rate));
  expectMean(`r := geometric(${p}); ${observations.join("; ")}`, meanOf(weight));
});

test("a mixture of two rates is exact", () => {
  const counts = [2, 0, 3];
  const observations = counts.map((k) => `{ observe(poisson(r/2) = ${k}) } [1/3] { observe(poisson(s) = ${k}) }`);
  const joint = (r: number, s: number): number =>
    counts.reduce(
      (mass, k) => mass * (poisson(r / 2, k) / 3 + (2 * poisson(s, k)) / 3),
      geometric(0.25, r) * geometric(0.5, s),
    );
  const weight = (r: number): number => sum(RATES.slice(0, 80).map((s) => joint(r, s)));
  expectMean(`r := geometric(1/4); s := geometric(1/2); ${observations.join("; ")}`, meanOf(weight));
});

test("fractions in exponentials are in lowest terms", () => {
  const program = "r := geometric(1/2); observe(poisson(r) = 0); observe(poisson(r) = 1)";
  expect(exact(program, "Ex[r]")).toBe("(2 + exp(-2))/(2 - exp(-2))");
  expect(exact("x := poisson(1); y := poisson(1); observe(x + y > 0)", "Pr[x > 0]")).toBe("1/(1 + exp(-1))");
});
