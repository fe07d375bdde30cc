import { describe, expect, test } from "vitest";
import { MODELS } from "../../bench/workloads/models.js";
import { evaluatorOf } from "../../oracles/index.js";
import { infer } from "../../src/index.js";
import { parseExpression } from "../../src/language/index.js";
import { ends, refusal } from "../support/answers.js";

const numerically = (program, options = {}) => infer(program, { numeric: true, precision: 1e-9, ...options });

function expectNarrowAround(value, expected, slack = 1e-15) {
  const [low, high] = "exact" in value ? Array(2).fill(Number(value.decimal)) : ends(value);
  expect(low).toBeLessThanOrEqual(expected + slack * Math.abs(expected));
  expect(high).toBeGreaterThanOrEqual(expected - slack * Math.abs(expected));
  expect(high - low).toBeLessThanOrEqual(1e-9 * Math.max(1, Math.abs(expected)));
}

test.each([
  ["a posterior far in the prior's tail", "r ~ geometric(1/2); observe(300 ~ binomial(r, 1/2)); ?Ex[r]; ?Var[r]"],
  [
    "an observed draw that is read again",
    "n ~ poisson(9); k ~ binomial(n, 1/3); observe(k > 4); ?Ex[n - k]; ?Pr[k = 5]",
  ],
  ["a sum of two draws, observed", "n ~ poisson(9); observe(binomial(n, 1/3) + poisson(1) = 4); ?Ex[n^2]"],
  ["draws on both sides of a guard", "if (geometric(1/3) - 1 >= 2 - unif(0, 3)) { x := 1 }; ?Pr[x = 1]"],
  ["a share that moves", "x ~ poisson(4); k ~ binomial(x, 1/3); x -= k; y += k; observe(y > 1); ?Ex[x*y]"],
  [
    "offspring from a list",
    "x ~ poisson(3); x := iid(0 : 1/4 + 1 : 1/4 + 2 : 1/2, x); observe(x = 3); y := x + 1; ?Ex[y]",
  ],
  ["offspring without an end", "x ~ geometric(1/2); x := iid(geometric(1/2) + 1, x); observe(x < 9); ?Ex[x]"],
  ["a summand that is invalid only where nothing is drawn", "n ~ unif(0, 4); x := iid(bernoulli(1/n), n); ?Ex[x]"],
  ["counts with extra zeros", "r ~ poisson(3); loop(2) { observe(bernoulli(1/2) * binomial(r, 1/2) = 0) }; ?Ex[r]"],
  ["a rate that is a sum", "a ~ unif(0, 50); b ~ unif(0, 50); observe(2 ~ binomial(a + b, 1/9)); ?Ex[a*b]"],
  ["a given series", "x := sample_pgf(1/(2 - z)^2, z); ?Pr[x % 2 = 0]"],
  ["divergence beside evidence", "x ~ poisson(2); if (x = 1) { abort }; observe(x < 4); ?Ex[x]; ?Var[x]"],
  [
    "nested inference",
    "g ~ unif(0, 2); query { r ~ poisson(2); observe(g ~ binomial(r, 1/2)) }; observe(r > 1); ?Ex[r]",
  ],
  ["a block that always violates", "g ~ unif(0, 2); query { observe(g > 0) }; ?Ex[g]"],
  ["a counted while", "r ~ poisson(5); while (i < 4) { observe(i ~ binomial(r, 1/2)); i += 1 }; ?Ex[r]"],
  ["a random while", "while (bernoulli(2/3) = 1) { n += 1 }; observe(n > 1); ?Ex[n]; ?Pr[n = 3]"],
  ["negative and fractional values", "x ~ binomial(40, 1/3); ?Ex[(7 - x)/3]; ?Ex[-x*x]; ?Ex[floor(x/4) % 3]"],
  ["whole runs", "x ~ poisson(2); tick(x); x := 0; ?Ticks; ?Reach[x = 2]"],
])("%s gets narrow intervals around the exact answer", (_, program) => {
  const [exact, numeric] = [infer(program), numerically(program)];
  expect([exact.status, numeric.status, numeric.warnings]).toEqual(["exact", "bounds", undefined]);
  for (const [index, { value }] of exact.queries.entries())
    expectNarrowAround(numeric.queries[index].value, Number(value.decimal));
  for (const share of ["violation", "divergence"]) expectNarrowAround(numeric[share], Number(exact[share].decimal));
});

test.each(MODELS)("the $name agrees with a plain sum", ({ name, program, answer }) => {
  const size = name === "change point" ? 40 : 6;
  expectNarrowAround(numerically(program(size)).queries[0].value, answer(size), 1e-11);
});

describe("a change point", () => {
  const [{ program, answer }] = MODELS;
  const head = (size) => program(size).split("for i")[0];
  const LOOP = "for i in 0..len(counts) - 1";

  test.each([
    `${LOOP} { if (i = change) { first ~ geometric(0.1) }; observe(counts[i] ~ poisson(first/10)) }`,
    `${LOOP} { rate := first*[i < change] + second*[i >= change]; observe(counts[i] ~ poisson(rate/10)) }`,
    "while (i < len(counts)) { rate := second; if (change - 1 >= i) { rate := first }; k ~ poisson(rate/10); observe(k = counts[i]); i += 1 }",
    `${LOOP} { if (i < change || change % 2 = 2) { observe(counts[i] ~ poisson(first/10)) } else { observe(counts[i] ~ poisson(second/10)) } }`,
  ])("gets the same answer as %s", (body) => {
    expectNarrowAround(numerically(`${head(24)}${body}\n?Ex[change]`).queries[0].value, answer(24), 1e-11);
  });

  test("takes work in proportion to its observations", () => {
    const within = (size, work) => numerically(program(size), { limits: { work } }).warnings;
    expect([within(30, 100_000), within(300, 1_000_000)]).toEqual([undefined, undefined]);
  });
});

test("evidence far below the smallest double keeps its digits", () => {
  const program = "x ~ unif(1, 2); loop(100) { observe(bernoulli(x/10^6)) }; ?Pr[x = 1]";
  const { lower, upper } = numerically(program, { normalize: false }).queries[0].value;
  expect([lower, upper]).toEqual([
    expect.stringMatching(/^4\.9{11}\d*e-601$/),
    expect.stringMatching(/^5\.0{11}\d*e-601$/),
  ]);
  const [low, high] = ends(numerically(program).queries[0].value);
  expect([low <= 2 ** -100, high >= 2 ** -100, high / low < 1 + 1e-11]).toEqual([true, true, true]);
});

test("a tail does not gain on a population over many observations", () => {
  const { program, answer } = MODELS.at(-1);
  expectNarrowAround(numerically(program(150)).queries[0].value, answer(150), 1e-11);
});

test("a tail stays apart where each count has a hidden draw of its own", () => {
  const modelWith = (step) => `r ~ geometric(1/10); for k in [${"2, 5, 3, 0, ".repeat(15)}] { ${step} }; ?Ex[r]`;
  const [mean] = ends(numerically(modelWith("observe(k ~ poisson(r/2))")).queries[0].value);
  const hidden = numerically(modelWith("n ~ poisson(r); observe(k ~ binomial(n, 1/2))"), {
    limits: { work: 2_000_000 },
  });
  expectNarrowAround(hidden.queries[0].value, mean, 1e-10);
});

test("wide draws are compared without a table of pairs", () => {
  const { queries } = numerically("x ~ unif(1, 30000); y ~ unif(1, 10^9); ?Pr[x = y]; ?Pr[y < x]");
  expectNarrowAround(queries[0].value, 1e-9);
  expectNarrowAround(queries[1].value, 14999.5e-9);
  expectNarrowAround(infer("x ~ binomial(10^6 + 1, 1/2); ?Pr[x <= 500000]").queries[0].value, 1 / 2);
});

test("it takes over where the algebra would pass its limit, and says what doubles cannot reach", () => {
  const { program, answer } = MODELS.at(-1);
  const { status, queries, warnings } = infer(program(20), { limits: { work: 1_000_000 } });
  expectNarrowAround(queries[0].value, answer(20), 1e-11);
  expect([status, warnings]).toEqual(["bounds", ["For Ex[animals], the precision 1e-12 was not reached."]]);
});

test("distributions, plots and the posterior hold the true masses", () => {
  const { queries, plots, posterior } = numerically("x ~ geometric(1/2); y := x % 2; ?Pr[x/2]; !Plot[x, y, 2]; !Print");
  const { masses, rest } = queries[0].distribution;
  for (const [index, { at, value }] of masses.entries()) {
    expect(at).toBe(index % 2 === 0 ? `${index / 2}` : `${index}/2`);
    expectNarrowAround(value, 2 ** -(index + 1));
  }
  expectNarrowAround(rest, 2 ** -masses.length);
  expect(plots[0].masses.map(({ at }) => at.join())).toEqual(["0,0", "1,1"]);
  expectNarrowAround(plots[0].rest, 1 / 4);
  const atHalf = evaluatorOf(parseExpression(posterior.replaceAll("x", "(1/2)").replaceAll("y", "1")), [])([]);
  expect([atHalf.lt(2, 3), atHalf.valueOf() > 2 / 3 - 1e-9]).toEqual([true, true]);
});

test("a finite prior and its missing mass count", () => {
  const { queries, divergence } = numerically("x += poisson(x); ?Ex[x]", { prior: "x/2 + x^3/4" });
  expectNarrowAround(queries[0].value, 5 / 2);
  expectNarrowAround(divergence, 1 / 4);
});

test("an infinite mean keeps its infinite end", () => {
  expect(numerically("x ~ geometric(1/2); ?Ex[2^x]").queries[0].value.upper ?? "oo").toBe("oo");
});

test("a value that is exactly 0 stays exact beside the tables", () => {
  expect(infer("x ~ geometric(1/2); observe(1^x); ?Ex[x - x]").queries[0].value.exact).toBe("0");
});

test("certain violation is undefined", () => {
  expect(numerically("x ~ poisson(3); observe(x < 0); ?Ex[x]").status).toBe("undefined");
});

test.each([
  ["x ~ poisson(3)\ny ~ bernoulli(x/40)\n?Ex[x]", {}, { code: "domain", line: 2 }],
  ["x ~ unif(0, 5000)\ny := 6/(x - 4321)^2 * 0\n?Ex[x]", {}, { code: "domain", line: 2 }],
  ["rparam p\nx ~ bernoulli(p)", {}, { code: "unsupported", line: 1, message: expect.stringContaining("--param p") }],
  ["x := 1", { trace: true }, { code: "domain", message: expect.stringContaining("--trace") }],
])("%j is refused", (program, options, expected) => {
  expect(refusal(() => numerically(program, options))).toMatchObject(expected);
});
