import fc from "fast-check";
import Fraction from "fraction.js";
import { describe, expect, test } from "vitest";
import { CHAIN_DISTRIBUTIONS } from "../../oracles/chain/distributions/index.js";
import { approximate, enclose, momentsOf, unfoldChain } from "../../oracles/index.js";
import { RealExtent } from "../../oracles/moments/arithmetic/extent.js";
import { readConcrete, readValues } from "../../properties/cases/subject.js";
import { boundedPrograms } from "../../properties/generators/families/bounded-programs.js";
import { loops } from "../../properties/generators/families/loops.js";
import { programs } from "../../properties/generators/families/programs.js";
import { infer } from "../../src/index.js";
import { parseExpression, parsePrior, parseProgram, parseQuery, printQuery } from "../../src/language/index.js";

function boundsOf(text, { prior, state, budget, normalized = true } = {}) {
  const { program } = parseProgram(text);
  const start = { prior: prior && parsePrior(prior, program), state };
  const [{ kind, expression }] = program.queries;
  return momentsOf(program, start, unfoldChain(program, { ...start, budget }))[kind](expression, normalized);
}

const exactValue = (text) => enclose(parseExpression(text), { bits: 200 });
const meet = (a, b) => !(a.lower && b.upper && a.lower.gt(b.upper)) && !(b.lower && a.upper && b.lower.gt(a.upper));
const isNarrow = ({ lower, upper }, share) =>
  Boolean(lower && upper) && approximate(upper.sub(lower)) <= share * Math.max(1e-6, Math.abs(approximate(upper)));

const walk = (down) => `x := 1; while (x > 0) { { x -= 1 } [${down}] { x += 1 }; t += 1 }`;
const doubling = (again) => `x := 1; while (bernoulli(${again}) = 1) { x := 2 * x }`;

const KNOWN = [
  ["x := geometric(1/3) ?Var[x]", "6"],
  ["x := logdist(1/2) ?Ex[x]", "1/log(2)"],
  ["x := poisson(2); y := x * x ?Var[y]", "58"],
  ["x := poisson(2); y := x * x ?Ex[x - y]", "-4"],
  ["x := geometric(1/2) ?Ex[1 / (x + 1)]", "log(2)"],
  ["x := geometric(1/2) ?Ex[floor(-x / 2) * [x % 2 = 1]]", "-4/9"],
  ["x := geometric(1/2) ?Ex[(1 - x)^3]", "-6"],
  ["x := geometric(1/2); y := geometric(1/3); if (x < y) { x := y } ?Ex[x]", "5/2"],
  ["n := geometric(1/2); x := geometric(1 / (n + 1)) ?Ex[x]", "1"],
  ["n := poisson(1); x := iid(geometric(1/2) + 1, n) ?Ex[x]", "2"],
  ["x := sample_pgf(2 / (3 - s), s) ?Var[x]", "3/4"],
  ["nat x; nat y; y := x * x ?Ex[y]", "15/4", { prior: "2 - sqrt(4 - 3*x)" }],
  ["nat x; x += geometric(1/2) ?Ex[x]", "1001", { state: [1000n] }],
  ["x := geometric(1/2); observe(x > 0) ?Ex[x]", "2"],
  ["x := geometric(1/2); observe(x > 0) ?Var[x]", "2", { normalized: false }],
  ["x := geometric(1/2) + 1; { abort } [1/2] { skip } ?Var[x]", "2"],
  ["query { x := geometric(1/2); y := geometric(1/2); observe(x > y) } ?Ex[x]", "7/3"],
  ["fun f := { nat n; return n * poisson(1) } x := f(geometric(1/2)) ?Ex[x]", "1"],
  ["loop(40) { { x += 1 } [1/2] { skip } }; x += geometric(1/2) ?Ex[x]", "21"],
  ["while (c = 0) { x += 1; y += x; c := bernoulli(1/3) } ?Var[y]", "252"],
  ["d := 6; while (d = 6) { d := unif(1, 6); s += d } ?Ex[s]", "21/5"],
  ["x := 3; while (c = 0) { x := x * x % 7; s += x; c := bernoulli(1/5) } ?Ex[s]", "130/9"],
  ["while (c = 0) { x += 1; c := bernoulli(x / (x + 1)) } ?Ex[x]", "exp(1) - 1"],
  ["while (h < 2) { { h += 1 } [1/2] { h := 0 }; t += 1 } ?Var[t]", "22"],
  ["while (x % 3 != 2) { x += bernoulli(1/2); t += 1 } ?Ex[t]", "4"],
  ["x := 2; while (0 < x & x < 4) { { x += 1 } [1/2] { x -= 1 }; t += 1 } ?Ex[t]", "4"],
  [`${walk("3/4")} ?Var[t]`, "6"],
  ["x := 2; while (x > 0) { x := x - 1 + poisson(1/4); t += 1 } ?Ex[t]", "8/3"],
  ["y := 3; while (x < y) { { x += 1 } [4/5] { y += 1 } } ?Ex[x]", "4"],
  ["n := geometric(1/2); while (n > 0) { m := n; while (m > 0) { s += 1; m -= 1 }; n -= 1 } ?Ex[s]", "2"],
  ["x := 1; while (x > 0) { x := binomial(x, 1/2); t += 1 } ?Ex[t]", "2"],
  [`${doubling("1/3")} ?Ex[x]`, "2"],
  ["while (i < 3) { y := 2 * y + geometric(1/2); i += 1 } ?Ex[y]", "7"],
  ["a := 1; while (bernoulli(1/3) = 1) { t := a + b; b := a; a := t } ?Ex[a]", "6/5"],
];

describe.each(KNOWN)("%s", (text, value, options = {}) => {
  const truth = exactValue(value);

  test("has a narrow interval around its value", () => {
    const bounds = boundsOf(text, { ...options, budget: 8000 });
    expect([meet(bounds, truth), isNarrow(bounds, 1e-4)]).toEqual([true, true]);
  });

  test("has sound bounds on any budget", () => {
    for (const budget of [1, 3, 8, 21, 144]) {
      expect(meet(boundsOf(text, { ...options, budget }), truth), `at ${budget}`).toBe(true);
    }
  });
});

test("Collatz steps under a geometric stop are bounded, although one step may outgrow the stop", () => {
  const step = "if (x % 2 = 0) { x := x / 2 } else { x := 3 * x + 1 }";
  const bounds = boundsOf(`x := geometric(1/4) + 1; while (bernoulli(1/2) = 1) { ${step} } ?Ex[x]`);
  expect(isNarrow(bounds, 1e-4)).toBe(true);
});

test.each([
  [`${walk("1/2")} ?Ex[t]`],
  [`${walk("1/2")} ?Var[t]`],
  [`${doubling("1/2")} ?Ex[x]`],
  [`${doubling("1/4")} ?Var[x]`],
  [`${doubling("1/4")}; y := x ?Ex[x * y]`],
  [`${doubling("1/2")}; y := poisson(x) ?Ex[y]`],
  [`${doubling("1/2")}; while (x > 0) { x -= 1; t += 1 } ?Ex[t]`],
  ["x := 1; while (x > 0) { { x -= 1 } [2/3] { x += 2 }; t += 1 } ?Ex[t]"],
  ["x := 1; while (x > 0) { x := x - 1 + geometric(1/2); t += 1 } ?Ex[t]"],
  ["x := 1; while (x > 0) { x := x - 1 + poisson(1); t += 1 } ?Ex[t]"],
  ["x := 1; while (x > 0) { x := iid(2 * bernoulli(1/2), x); t += 1 } ?Ex[t]"],
  ["y := 1; while (x < y) { { x += 1 } [1/2] { y += 1 } } ?Ex[x]"],
  ["while (c = 0) { x += 1; c := bernoulli(1 / (x + 1)) } ?Ex[x]"],
  ["while (c = 0) { x += 1; c := [unif(0, x) = 0] } ?Ex[x]"],
  ["x := 2; while (bernoulli(1/100) = 1) { x := x * x } ?Ex[x]"],
  ["x := 1; while (bernoulli(1/2) = 1) { y := x; x += y } ?Ex[x]"],
  ["x := 1; while (bernoulli(1/2) = 1) { y := x; while (y > 0) { y -= 1; x += 1 } } ?Ex[x]"],
  ["n := geometric(1/2); x := 1; while (n > 0) { n -= 1; x := 2 * x } ?Ex[x]"],
  ["x := geometric(1/2) ?Ex[2^x]"],
  ["x := geometric(1/2); y := geometric(1 / 2^x) ?Ex[y]"],
  ["n := geometric(1/2); query { x := geometric(1/2); observe(x >= 2^n) } ?Ex[x]"],
  ["x := sample_pgf((1 - sqrt(1 - s^2)) / s, s) ?Ex[x]"],
  ["nat x; skip ?Ex[x]", "1 - sqrt(1 - x)"],
])("%s is infinite, and has no upper bound", (text, prior) => {
  for (const budget of [2, 300]) {
    const { lower, upper } = boundsOf(text, { prior, budget, normalized: false });
    expect([lower?.gte(0), upper]).toEqual([true, undefined]);
  }
});

test("each side is bounded by itself", () => {
  const { lower, upper } = boundsOf(`${doubling("1/2")} ?Ex[5 - x]`);
  expect([lower, upper.lt(0)]).toEqual([undefined, true]);
});

test("a finite chain has exact moments", () => {
  const { lower, upper } = boundsOf("x := unif(1, 4); observe(x < 4) ?Var[x / 3]");
  expect([lower.toFraction(), upper.toFraction()]).toEqual(["2/27", "2/27"]);
});

test("an undefined posterior has no moments", () => {
  expect(boundsOf("observe(x = 1) ?Ex[x]")).toEqual({});
});

test("an indicator keeps its bounds when the program is too much work", () => {
  const deep = Array.from(
    { length: 14 },
    (_, k) => `c${k} := 0; while (c${k} = 0) { c${k} := bernoulli(9/10); t += 1;`,
  );
  const text = `${deep.join(" ")} skip ${"}".repeat(14)}`;
  expect(boundsOf(`${text} ?Ex[t]`).upper).toBeUndefined();
  expect(boundsOf(`${text} ?Ex[[t > 14]]`).upper.lte(new Fraction(1.001))).toBe(true);
});

const OPERANDS = {
  bernoulli: [0.25],
  unif: [2, 6],
  binomial: [5, 0.25],
  geometric: [0.75],
  negbinomial: [2, 0.75],
  poisson: [1.5],
  logdist: [0.25],
};

test.each(Object.keys(CHAIN_DISTRIBUTIONS))("the facts of %s agree with the chain", (name) => {
  const facts = CHAIN_DISTRIBUTIONS[name].facts;
  const operands = OPERANDS[name].map(RealExtent.of);
  const { finals } = unfoldChain(parseProgram(`x := ${name}(${OPERANDS[name]})`).program);
  const outcomes = finals.map(({ state, mass }) => [Number(state[0]), approximate(mass)]);
  const end = (which) => (typeof which === "number" ? which : OPERANDS[name][which.operand]);
  expect(Math.min(...outcomes.map(([k]) => k))).toBe(end(facts.least));
  for (const [k, mass] of outcomes) expect(facts.mass(operands, RealExtent.of(k)).low).toBeCloseTo(mass, 8);
  if ("most" in facts) {
    const [most, mass] = outcomes.toSorted(([a], [b]) => b - a)[0];
    expect([end(facts.most), facts.massOfMost(operands).low]).toEqual([most, expect.closeTo(mass, 8)]);
    return;
  }
  const { mean, spread = RealExtent.ZERO } = facts.tail(operands);
  const productOf = (count, factor) => Array.from({ length: count }, (_, j) => factor(j)).reduce((a, b) => a * b);
  for (const order of [1, 2, 3, 4]) {
    const moment = outcomes.reduce((sum, [k, mass]) => sum + mass * productOf(order, (j) => k - facts.least - j), 0);
    expect(moment).toBeLessThanOrEqual(productOf(order, (j) => mean.high + j * spread.high) + 1e-12);
  }
});

test("arithmetic on extents rounds outward", () => {
  const integer = fc.bigInt(1n, 2n ** 70n);
  const exactly = (double) => new Fraction(BigInt(double * 2 ** 300), 2n ** 300n);
  const forms = {
    "a/b + c": (a, b, c) => a.over(b).plus(c),
    "a - b*c": (a, b, c) => a.minus(b.times(c)),
    "(a/b)^3": (a, b) => a.over(b).power(3),
    "log(a/b)": (a, b) => a.over(b).log(),
    "exp(50*(a - b)/(a + b))": (a, b) => RealExtent.of(50).times(a.minus(b)).over(a.plus(b)).exp(),
  };
  const holds = (a, b, c) =>
    Object.entries(forms).every(([text, form]) => {
      const { low, high } = form(...[a, b, c].map(RealExtent.ofInteger));
      const { lower, upper } = exactValue(text.replace(/\b[abc]\b/g, (name) => String({ a, b, c }[name])));
      return exactly(low).lte(lower) && upper.lte(exactly(high));
    });
  fc.assert(fc.property(integer, integer, integer, holds), { seed: 1, numRuns: 200 });
});

/** The built-in engine's exact answers, where it has them soon. */
function answersOf(testCase, queries, normalize) {
  const options = { prior: testCase.prior, parameters: readValues(testCase.inputs), limits: { work: 100_000 } };
  try {
    const answer = infer(testCase.programs[0], { ...options, queries: queries.map((q) => printQuery(q)), normalize });
    return answer.queries.slice(-queries.length).map(({ value }) => value?.exact);
  } catch (error) {
    if (error.code !== "limit") throw error;
    return [];
  }
}

test.each([programs, loops, boundedPrograms])(
  "bounds are sound, and mostly narrow, on generated $name",
  (family) => {
    let [asked, narrow] = [0, 0];
    for (const testCase of fc.sample(family.arbitrary(), { seed: 1, numRuns: 80, unbiased: true })) {
      const {
        programs: [program],
        prior,
        queries: given,
      } = readConcrete(testCase);
      const chains = [3, 40, 3000].map((budget) => unfoldChain(program, { prior, budget }));
      if (chains[1].exact) continue;
      const normalized = !testCase.inputs.command.includes("--no-normalize");
      const queries = [
        ...given.filter(({ kind }) => kind === "expectation" || kind === "variance"),
        ...program.variables.slice(0, 2).map(({ name }) => parseQuery(`Ex[${name}]`, program)),
      ];
      const answers = answersOf(testCase, queries, normalized);
      const moments = chains.map((chain) => momentsOf(program, { prior }, chain));
      queries.forEach(({ kind, expression }, index) => {
        const all = moments.map((of) => of[kind](expression, normalized));
        const label = `${printQuery(queries[index])} of ${testCase.programs[0]}`;
        const answer = answers[index];
        for (const bounds of all) {
          expect(meet(bounds, all[2]), label).toBe(true);
          if (answer?.endsWith("oo")) expect(answer === "oo" ? bounds.upper : bounds.lower, label).toBeUndefined();
          else if (answer) expect(meet(bounds, exactValue(answer)), label).toBe(true);
        }
        asked++;
        if (isNarrow(all[2], 0.01)) narrow++;
      });
    }
    expect(narrow / asked).toBeGreaterThan(0.8);
  },
  60_000,
);
