import { describe, expect, test } from "vitest";
import { infer } from "../../src/index.js";
import { decimal, ends, exact, refusal } from "../support/answers.js";

const coins = Array.from({ length: 40 }, (_, i) => `c${i}`);
const flipAll = coins.map((coin) => `${coin} := bernoulli(1/2)`).join("; ");

describe("closed forms", () => {
  test.each([
    ["x := geometric(1/2); observe(x % 2 = 1)", "3*x/(4 - x^2)"],
    ["x := geometric(1/2); observe(x % 3 = 0); x := x / 3", "7/(8 - x)"],
    ["x := geometric(1/2); y := 2*x + 1", "y/(2 - x*y^2)"],
    ["x := geometric(1/2); x := binomial(x, 1/2)", "2/(3 - x)"],
    ["x := poisson(2); x := binomial(x, 1/2)", "exp(x - 1)"],
    ["x := unif(0, 3); observe(x != 1)", "(1 + x^2 + x^3)/3"],
    ["{ x := 1 } [1/2] { abort }", "x/2"],
    ["x := 10^20", "x^100000000000000000000"],
  ])("%s", (program, posterior) => {
    expect(infer(program)).toMatchObject({ status: "exact", posterior });
  });
});

describe("exact values", () => {
  test.each([
    ["x := geometric(1/2); x := x - 3", "Ex[x]", "1/8"],
    ["x := geometric(1/2); x := 3 - x", "Ex[x]", "17/8"],
    ["x := geometric(1/2); x := floor(x / 2)", "Ex[x]", "1/3"],
    ["x := geometric(1/2); y := geometric(1/2)", "Pr[x = y]", "1/3"],
    ["x := geometric(1/2); y := geometric(1/2); z := x - y", "Ex[z]", "2/3"],
    ["x := geometric(1/2); y := geometric(1/2)", "Pr[(x + y) % 2 = 0]", "5/9"],
    ["x := geometric(1/2); y := geometric(1/2)", "Var[x - y]", "4"],
    ["x := geometric(1/2); y := unif(1, 2); z := x * y", "Ex[z]", "3/2"],
    ["x := geometric(1/100); observe(x >= 3000)", "Ex[x]", "3099"],
    ["x := unif(1, 10^9)", "Var[x]", "333333333333333333/4"],
    ["x := unif(0, 999); observe(x % 10 = 0)", "Ex[x]", "495"],
    ["n := geometric(1/2); k := poisson(n / 2)", "Var[k]", "1"],
    ["n := 4; x := 4 + iid(unif(-1, 1), n)", "Var[x]", "8/3"],
    ["x := 1 : 1/4 + geometric(1/2) : 3/4", "Ex[x]", "1"],
    ["y := unif(0, 1); observe(y != 0 & 4 % y = 0)", "Ex[y]", "1"],
    ["x := sample_pgf(1 - sqrt(1 - z), z)", "Ex[x]", "oo"],
    ["x := sample_pgf(1 - sqrt(1 - z), z); y := x + 1", "Ex[y - x]", "1"],
    ["x := sample_pgf(z + (1 - z) * log(1 - z), z)", "Pr[x = 4]", "1/12"],
    ["fun twice := { nat a; return 2*a } x := geometric(1/2); y := twice(x) - twice(1)", "Ex[y]", "1"],
    ["x := geometric(1/2); query { y := bernoulli(1/2); observe(x > 1 || y = 1) }", "Ex[y]", "7/8"],
    ["x := bernoulli(1/2); query { observe(x = 1) }", "Ex[x]", "1"],
    [`${flipAll}; sum := ${coins.join(" + ")}`, "Var[sum]", "10"],
    [flipAll, `Pr[${coins.join(" + ")} = 1]`, "5/137438953472"],
    ["rparam p; x := geometric(p)", "Ex[x]", "(1 - p)/p"],
  ])("%s: %s", (program, query, value) => {
    expect(exact(program, query)).toBe(value);
  });

  test("digits are certain after cancellation, and below the range of a double", () => {
    const [{ value }] = infer("x := poisson(1); ?Pr[x >= 200]").queries;
    // exp(-1)/200! * (1 + 1/201 + 1/(201 * 202) + ...)
    expect(value.decimal).toBe("4.68794908316726252e-376");
    expect(decimal("x := poisson(2); observe(x % 2 = 0); x := x / 2", "Ex[x]")).toBeCloseTo(Math.tanh(2), 14);
    expect(decimal("x := logdist(1/2)", "Ex[x]")).toBeCloseTo(1 / Math.LN2, 14);
  });
});

test("a violation is normalized away, and divergence is not", () => {
  const program = "x := unif(0, 3); observe(x > 0); if (x = 1) { abort } ?Pr[true]";
  const shares = { violation: { exact: "1/4" }, divergence: { exact: "1/4" } };
  expect(infer(program)).toMatchObject({ ...shares, queries: [{ value: { exact: "2/3" } }] });
  expect(infer(program, { normalize: false })).toMatchObject({ ...shares, queries: [{ value: { exact: "1/2" } }] });
  expect(infer("nat x; skip", { prior: "x/3" }).divergence.exact).toBe("2/3");
  expect(infer("observe(false); ?Pr[true]")).toMatchObject({ status: "undefined", queries: [{ query: "Pr[true]" }] });
});

test("a distribution lists values in order, with the mass that is left", () => {
  const { masses, rest } = infer("x := geometric(1/2); ?Pr[1 - x/2]").queries[0].distribution;
  expect(masses.slice(-3).map(({ at, value }) => [at, value.exact])).toEqual([
    ["0", "1/8"],
    ["1/2", "1/4"],
    ["1", "1/2"],
  ]);
  expect(rest.exact).toBe(`1/${2 ** masses.length}`);
});

test("a trace has the series after each statement", () => {
  const { trace } = infer("x := geometric(1/2)\nobserve(x > 0)", { trace: true });
  expect(trace.map(({ series, violation }) => [series, violation])).toEqual([
    ["1/(2 - x)", "0"],
    ["x/(2*(2 - x))", "1/2"],
  ]);
});

describe("bounds", () => {
  const product = "x := geometric(1/2); y := geometric(1/2); z := x * y";

  test.each([1e-3, 1e-12, 1e-25])("reach the precision %d", (precision) => {
    const answer = infer(`${product}; ?Pr[z = 0]`, { precision });
    const [lower, upper] = ends(answer.queries[0].value);
    expect(answer).toMatchObject({ status: "bounds" });
    expect(answer).not.toHaveProperty("warnings");
    expect(lower).toBeLessThanOrEqual(0.75);
    expect(upper).toBeGreaterThanOrEqual(0.75);
    expect(upper - lower).toBeLessThanOrEqual(precision);
  });

  test("reach it although the first tail was already small", () => {
    const [lower, upper] = ends(infer("x := poisson(2); observe(x % 3 = 0); ?Pr[x = 3]").queries[0].value);
    expect(upper - lower).toBeLessThanOrEqual(1e-12);
  });

  test("say nothing of a difference of two infinite means", () => {
    const heavy = "sample_pgf(1 - sqrt(1 - z), z)";
    expect(infer(`x := ${heavy}; y := ${heavy}; ?Ex[x - y]`).queries[0].value).toEqual({ lower: "-oo", upper: "oo" });
  });
});

describe("refusals", () => {
  test.each([
    ["x := geometric(1/2)\nx := x / 2", "domain", "floor"],
    ["x := geometric(1/2)\ny := 1 / x", "domain", "zero"],
    ["nat x [0, 9]\nx := geometric(1/2)", "domain", "range"],
    ["x := geometric(1/2)\ny := poisson(3 - x)", "domain", "negative"],
    ["skip\nx := 1 : 1/2 + 2 : 1/3", "domain", "5/6"],
    ["skip\nx := sample_pgf(z^2/(1 - 2*z)^2, z)", "domain", "infinite"],
    ["skip\nx := sample_pgf(2/(2 - z) - 1/(10 - 9*z), z)", "domain", "negative"],
    ["skip\nx := sample_pgf(1/z, z)", "domain", "power series"],
    ["rparam p\nx := p", "unsupported", "--param"],
  ])("%s", (program, code, word) => {
    expect(refusal(() => infer(program))).toMatchObject({ code, line: 2, message: expect.stringContaining(word) });
  });

  test("an error in a state of probability 0 is none", () => {
    expect(exact("x := geometric(1/2); if (x % 2 = 0) { x := x / 2 } { skip } [1] { x := 1/0 }", "Pr[x = 0]")).toBe(
      "1/2",
    );
  });
});
