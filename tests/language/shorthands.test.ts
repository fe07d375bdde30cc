/** `~`, `min`, `max`, `abs`, lists and `for`, from the text to the answers of the engine and the chain. */
import { describe, expect, test } from "vitest";
import { momentsOf, sampleProgram, unfoldChain } from "../../oracles/index.js";
import { featuresOf } from "../../properties/cases/features.js";
import { check, equiv, infer } from "../../src/index.js";
import { parseProgram, parseQuery, printProgram, toJson, withoutPositions } from "../../src/language/index.js";
import { refusal } from "../support/answers.js";

const treeOf = (text) => withoutPositions(parseProgram(text).program);

const listOf = (length, element) => `[${Array.from({ length }, (_, index) => element(index)).join(", ")}]`;

describe.each([
  ["x ~ unif(0, 3); observe(1 ~ binomial(x, 1/2))", "21/11"],
  ["x := max(unif(1, 4), unif(1, 4))", "25/8"],
  ["x := min(unif(1, 3), unif(1, 3), unif(1, 3), 2)", "35/27"],
  ["x := abs(unif(-2, 1))", "1"],
  ["x := 6 * abs(1/unif(1, 3) - 1/2)", "4/3"],
  ["y := 2; x := abs(unif(-y, 0) + 1)", "2/3"],
  ["x := abs(iid(unif(-1, 1), 2))", "8/9"],
  ["x := 2 * max(-1 : 1/2 + 3/2 : 1/2, 1/2)", "2"],
  ["fun f := { nat x; x ~ unif(0, x); return x - 2 }; x := 3; x += abs(f(x) - x)", "13/2"],
  ["const d := [4, -1, 1/2]; x := 2 * d[unif(0, len(d) - 1)] + 2", "13/3"],
  ["const d := [7,]; nat x [0, d[0] + len(d)]; x := d[0] + 1", "8"],
  ["const d := [1, 1/0]; x := d[x]", "1"],
  [`const d := ${listOf(40, (i) => i * i - 9)}; x := d[unif(36, 39)] + [1, 2][1]`, "2801/2"],
  [`const d := ${listOf(60, (i) => `1/${i + 1}`)}; x := 1/d[unif(0, 59)]`, "61/2"],
  ["for i in -1..2 { x += i + 1 }", "6"],
  ["for i in 3..2 { x += i }; x += 1", "1"],
  ["for i in 1..3 { for j in i..2 { loop(j) { x++ } } }", "5"],
  ["for i in 1..2 { for i in [i, 10 * i] { x += i } }", "33"],
  ["y := 5; for y in [1, 2] { x += y }; x += y", "8"],
  ["fun f := { nat a; const d := [1, 2]; for k in d { a += k * d[1] }; return a }; x := f(1)", "7"],
  ["for n in [1, 2] { x += sample_pgf((1 + z^n)/2, z) }", "3/2"],
  ["if (x > 0) { for i in 1..1/2 { x += i } }", "0"],
  ["for := 1 in := 2 x := for for i in 2..2 { x += i }", "3"],
  ["max := 2; len := 1; x := max(max, len) + abs(len)", "3"],
  ["fun min := { nat a; nat b; return a + b }; x := min(2, 3)", "5"],
])("%s", (text, mean) => {
  const { program } = parseProgram(text);

  test(`has the mean ${mean} by the engine and both oracles`, () => {
    expect(infer(text, { queries: ["Ex[x]"] }).queries[0].value.exact).toBe(mean);
    const chain = unfoldChain(program, {});
    const { lower, upper } = momentsOf(program, {}, chain).expectation(parseQuery("Ex[x]", program).expression, true);
    expect([lower.toFraction(), upper.toFraction()]).toEqual([mean, mean]);
    const possible = chain.finals.map(({ state }) => state.join());
    for (const { state } of sampleProgram(program, { seed: 1, runs: 20 }).finals)
      expect(possible).toContain(state.join());
  });

  test("is printed as a text with the same tree", () => {
    expect(treeOf(printProgram(program))).toEqual(treeOf(text));
  });
});

test.each([
  ["const d := [1, 2]\nx := 1 + d[unif(0, 2)]", "domain", 2, 10, "outside `d`"],
  ["const d := [1, 2]\nx := d[x - 1]", "domain", 2, 6, "from 0 to 1"],
  ["const d := [1, 2]\nx := d[1/2]", "domain", 2, 6, "whole number"],
  [`const d := ${listOf(99, (i) => i)}\nx := d[geometric(1/2)]`, "domain", 2, 6, "from 0 to 98"],
  ["for p in [1/2, 2] {\n x ~ bernoulli(p) }", "domain", 2, 16, "probability"],
  ["for i in 1..5/2 { x += i }", "domain", 1, 1, "floor"],
  ["for i in 1..10^12 { x += i }", "limit", 1, 1, "--max-size"],
  ["nparam n; for i in 1..n { x += i }", "unsupported", 1, 23, "--param n"],
  ["for i in 1..3 { i := 2 }", "type", 1, 17, "constant"],
  ["n := 3; for i in 1..n { skip }", "type", 1, 21, "only constants"],
  ["for i in 3 { skip }", "type", 1, 10, "`a..b`"],
  ["for (i = 0; i < 3; i++) { skip }", "syntax", 1, 1, "for i in 1..n"],
  ["const d := [3]; x := d[0]", "type", 1, 22, "`[a,]`"],
  ["const d := [1, 2]; x := d", "type", 1, 25, "`d[i]`"],
  ["const d := [d[0], 2]", "type", 1, 13, "itself"],
  ["x := max(1)", "type", 1, 6, "two or more"],
  ["if (1 ~ bernoulli(1/2)) { skip }", "syntax", 1, 7, "observe(e ~ D)"],
])("%j is a %s error at %i:%i", (text, code, line, column, words) => {
  expect(refusal(() => infer(text))).toMatchObject({ code, line, column, message: expect.stringContaining(words) });
});

test("values on unbounded variables are exact, and queries keep their text", () => {
  const { queries } = infer("x ~ geometric(1/2); y ~ geometric(1/2); ?Ex[max(x, y)]; ?Ex[[5, 8][x % 2]]");
  expect(queries.map(({ query, value }) => `${query} = ${value.exact}`)).toEqual([
    "Ex[max(x, y)] = 5/3",
    "Ex[[5, 8][x % 2]] = 6",
  ]);
});

test("a clamp shows that a tail has no error", () => {
  const uses = "b ~ bernoulli(min(x, 10)/10); c ~ poisson(abs(x - y)); d := [3, 1, 4][min(y, 2)]";
  const answer = infer(`x ~ poisson(1); y ~ poisson(1); observe(x < y); ${uses}; ?Pr[b + c > d]`, { precision: 0.01 });
  expect([answer.status, answer.assumptions]).toEqual(["bounds", undefined]);
});

test("a list may hold parameters", () => {
  const text = "rparam p; const ps := [p, 1/2]; i ~ bernoulli(1/2); x ~ bernoulli(ps[i]); ?Ex[x]";
  expect(infer(text).queries[0].value.exact).toBe("(1 + 2*p)/4");
});

test("a lookup in a long list takes little work", () => {
  const text = `const d := ${listOf(1000, (i) => i % 7)}; loop(1000) { x += d[i]; i++ }; ?Ex[x]`;
  expect(infer(text, { limits: { work: 200_000 } }).queries[0].value.exact).toBe("2997");
});

test("a `while` in a `for` is one loop, and takes one invariant", () => {
  const text = `for i in 1..0 { while (x > i) { x-- } }
    for i in 1..2 { x += i; while (x > 0) { x--; y++ } }`;
  const { loops, queries } = infer(text, { invariants: ["skip", "y += x; x := 0"], queries: ["Ex[y]"] });
  expect([loops, queries[0].value.exact]).toEqual([[{ line: 2, method: "invariant" }], "3"]);
});

test("`equiv` and `check` take the forms too", () => {
  expect(equiv("x := max(x, y)", "if (x < y) { x := y }").verdict).toBe("equivalent");
  expect(equiv("x := min(x, unif(0, 1))", "x := min(x, 1)").verdict).toBe("different");
  expect(check("while (x > 3) { x-- }", "x := min(x, 3)").verdict).toBe("equivalent");
});

test("`~` leaves no trace in a tree's JSON, but is a feature of the text", () => {
  const [short, long] = ["x ~ poisson(1); observe(x ~ unif(0, 2))", "x := poisson(1); observe(unif(0, 2) = x)"];
  expect(toJson(treeOf(short))).toEqual(toJson(treeOf(long)));
  const hasTilde = (text) => featuresOf({ programs: [text], prior: "1", inputs: {} }).has("tilde");
  expect([short, long].map(hasTilde)).toEqual([true, false]);
});

test.each([
  ["const n := max(1, 2); x := 1", "max"],
  ["x := 1; ?Ex[abs(x)]", "abs"],
  ["x := sample_pgf(z^len([1, 2]), z)", "list"],
  ["tick(min(x, 1))", "min"],
])("%s needs the feature %s", (text, feature) => {
  expect(featuresOf({ programs: [text], prior: "1", inputs: {} })).toContain(feature);
});
