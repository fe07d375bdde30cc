import { expect, test } from "vitest";
import { infer } from "../../src/index.js";
import { ends } from "../support/answers.js";

const asked = (program, query, options) => infer(program, { ...options, queries: [query] });

function expectAround(value, truth, width) {
  const [lower, upper] = "exact" in value ? [value.decimal, value.decimal].map(Number) : ends(value);
  expect(lower).toBeLessThanOrEqual(truth * (1 + 1e-15));
  expect(upper).toBeGreaterThanOrEqual(truth * (1 - 1e-15));
  expect(upper - lower).toBeLessThanOrEqual(width);
}

const LARGER = "x := geometric(1/2); y := geometric(1/3); if (x < y) { x := y }";
const AREA = "x := 1; while (x > 0) { a += x; { x -= 1 } [3/4] { x += 1 } }";

const KNOWN = [
  [LARGER, "Ex[x]", 5 / 2],
  [LARGER, "Var[x]", 23 / 4],
  [AREA, "Ex[a]", 3],
  ["x := geometric(1/2)", "Ex[1 / (x + 1)]", Math.LN2],
  ["while (c = 0) { x += 1; c := bernoulli(x / (x + 1)) }", "Ex[x]", Math.E - 1],
  ["x := 1; while (x > 0) { s += x; x := iid(2 * bernoulli(1/5), x) }", "Ex[s]", 5 / 3],
];

test.each(KNOWN)("%s has %s narrowed to the precision, as a share of the value", (program, query, truth) => {
  for (const precision of [1e-2, 1e-6]) {
    const { queries, warnings } = asked(program, query, { precision });
    expectAround(queries[0].value, truth, precision * truth);
    expect(warnings).toBeUndefined();
  }
});

test.each(KNOWN)("%s has two ends for %s after two iterations", (program, query, truth) => {
  expectAround(asked(program, query, { unroll: 2 }).queries[0].value, truth, 1e6);
});

test("the extinction of a branching process that may escape", () => {
  const { divergence } = asked("x := 1; while (x > 0) { x := iid(2 * bernoulli(4/5), x) }", "Pr[x = 0]", {
    precision: 1e-9,
  });
  expectAround(divergence, 3 / 4, 1e-9);
});

test("a ruin over 400 states", () => {
  const ruin = "x := 100; while (0 < x & x < 400) { { x += 1 } [1/2] { x -= 1 } }";
  expectAround(asked(ruin, "Pr[x = 0]").queries[0].value, 3 / 4, 1e-12);
});

test("an end that is not found has a reason", () => {
  const [{ value, reason }] = asked("x := geometric(1/3)", "Ex[2^x]", { limits: { work: 300_000 } }).queries;
  expect([value.upper, reason]).toEqual(["oo", expect.stringContaining("2^x")]);
});

test("a violation of an inner `query` block starts the outer one again", () => {
  const text = "query { { query { observe(false) } } [1/2] { x := geometric(1/2) }; observe(poisson(1) % 3) }";
  const { violation, queries } = asked(text, "Pr[x = 0]", { precision: 1e-4, normalize: false });
  expectAround(violation, 0, 1e-4);
  expectAround(queries[0].value, 1 / 2, 1e-4);
});
