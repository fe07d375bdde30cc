import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import Fraction from "fraction.js";
import { expect, test } from "vitest";
import { goalOf } from "../../oracles/reduced/analysis/goal.js";
import { boundsOf } from "../../oracles/reduced/answers.js";
import { describeReduced } from "../../oracles/reduced/describe.js";
import { reduce } from "../../oracles/reduced/reduce.js";
import { visitsIn } from "../../oracles/reduced/solving/visits.js";
import { builtInEngine } from "../../properties/engines/built-in.js";
import { spelledPrograms } from "../../properties/generators/families/programs.js";
import { tickingPrograms, watchedPrograms } from "../../properties/generators/families/watched-programs.js";
import { parseProgram } from "../../src/language/index.js";
import { outcomeOf } from "../laws/support.js";
import { credip, scratchFolder } from "../support/command.js";

const CAPACITY = { bytes: 1e8, work: 1e7 };

function solved(text, options = {}) {
  const { program } = parseProgram(text);
  const goal = goalOf(program, program.queries[0]);
  const solution = reduce(goal, { ...CAPACITY, ...options });
  return solution && { ...solution, ...boundsOf(solution, goal, program.queries[0], true) };
}

function expectAround({ lower, upper }, value, width) {
  expect([lower.lte(value), upper.gte(value)]).toEqual([true, true]);
  expect(upper.sub(lower).div(value).valueOf()).toBeLessThanOrEqual(width);
}

test.each([
  ["programs", spelledPrograms, 20],
  ["programs with costs", tickingPrograms, 10],
  ["programs with Reach", watchedPrograms, 10],
])("the law `reduction` holds on %s too", async (_, family, numRuns) => {
  const outcomes = [];
  for (const testCase of fc.sample(family.arbitrary(), { seed: 1, numRuns, unbiased: true }))
    outcomes.push(await outcomeOf("reduction", testCase, builtInEngine()));
  expect(outcomes.filter(({ kind }) => kind === "fail")).toEqual([]);
  expect(outcomes.filter(({ tags }) => tags?.includes("both chains")).length).toBeGreaterThan(numRuns / 3);
});

test("a campaign judges a program exactly whose plain chain is too long for it", async () => {
  const program = "nat x; nat t; nat k; while (k < 60) { t := unif(0, 5); x := (x + t) % 7; t := 0; k += 1 }";
  const outcome = await outcomeOf("adequacy", { programs: [program], prior: "1", inputs: {} }, builtInEngine());
  expect(outcome).toMatchObject({ kind: "pass", evidence: "exact", tags: ["finite"] });
});

test.each([
  ["a counter", "n := 2; while (c = 0) { n += 1; c := bernoulli(1/3) } ?Var[2 * n + c]", "24"],
  ["a counter that a guard reads", "while (c = 0 & n < 2) { n += 1; c := bernoulli(1/2) } ?Ex[n]", "3/2"],
  [
    "a value that only an observation reads",
    "x := unif(0, 2); y := x; loop(2) { z += 1 }; observe(y > 0) ?Ex[x]",
    "3/2",
  ],
  ["a value that falls to 0", "x := 9; loop(3) { x -= 4; x += 1 } ?Ex[x]", "1"],
  ["costs in a function", "fun f := { nat k; tick(2); return 1 }\nnat x; while (x < 3) { x += f() } ?Ticks", "6"],
  ["a trap", "x := unif(0, 3); while (x > 0) { x := 1 + x % 3 } ?Reach[x = 2]", "3/4"],
])("%s is solved exactly, and enclosed in floating point", (_, text, value) => {
  expectAround(solved(text), value, 0);
  expectAround(solved(text, { exactWork: 0 }), value, 1e-11);
});

test("a dead variable keeps its error", () => {
  expect(() => solved("x := unif(0, 1); loop(2) { z += 1 }; y := 1 / x ?Ex[z]")).toThrow("Division by zero");
});

test("floating point keeps its digits on a slow leak and on a large cycle", () => {
  const leak = "while (k < 120) { if (k = 0) { side := bernoulli(2/7) }; { k += 1 } [1/3] { k := 0 } } ?Pr[side = 1]";
  expectAround(solved(leak, { exactWork: 0 }), "2/7", 1e-10);
  const walk = "x := 300; while (0 < x & x < 1000) { { x += 1 } [1/2] { x -= 1 }; n += 1 } ?Ex[n]";
  expectAround(solved(walk, { exactWork: 0 }), 300 * 700, 1e-9);
});

test("an iteration that has not converged is not believed", () => {
  const quick = "while (c = 0) { x := (x + unif(0, 2)) % 101; n += 1; c := [x < 101] * bernoulli(1/2) } ?Var[n]";
  expectAround(solved(quick, { exactWork: 0 }), 2, 1e-10);
  // Far too little work for this cycle, and no elimination.
  const size = 100;
  const system = {
    size,
    first: Int32Array.from({ length: size + 1 }, (_, state) => state),
    sources: Int32Array.from({ length: size }, (_, state) => (state + size - 1) % size),
    weights: new Float64Array(size).fill(1).fill(1 - 2 ** -40, 0, 1),
    leaving: new Float64Array(size).fill(1),
    exits: new Float64Array(size).fill(2 ** -40, -1),
    error: 0,
  };
  const inflow = new Float64Array(size).fill(1, 0, 1);
  const [lower, upper] = visitsIn(system, { work: 100 })([inflow, inflow]);
  expect([lower[0] > 0.99, lower[0] <= 2 ** 40, upper[0] >= 2 ** 40]).toEqual([true, true, true]);
});

test("a chain that passes its capacity gives bounds, and an endless draw gives none", () => {
  const walk = solved("x := 1; while (x > 0) { { x += 1 } [2/3] { x -= 1 } } ?Pr[x = 0]", { bytes: 5000 });
  expect([walk.lower.valueOf() > 0.499, walk.lower.lte("1/2"), walk.upper.valueOf()]).toEqual([true, true, 1]);
  expect(solved("x := geometric(1/2) ?Pr[x = 0]")).toBeUndefined();
});

test("a cost is exported as a configuration of its own", () => {
  const { program } = parseProgram("while (c = 0) { tick(3); c := bernoulli(1/2) } ?Ticks ?Reach[c = 1]");
  const { configurations } = describeReduced(program, CAPACITY);
  expect(configurations.flatMap(({ cost }) => cost ?? [])).toEqual(["3", "3"]);
  expect(configurations.filter(({ kind }) => kind === "final").map(({ holds }) => holds)).toEqual([[0]]);
});

test("chain turns to the reduced chain unless it has a budget, and exports it", () => {
  const input = "while (c = 0) { n += 1; t := unif(1, 6); c := [t = 6] } ?Pr[c = 1]";
  const file = join(scratchFolder(), "a.json");
  const answer = credip(["chain", "-", "--json", "--export", file, "--reduced"], { input }).json();
  expect(answer).toMatchObject({ queries: [{ value: { exact: "1" } }], reduced: [{ states: 4 }] });
  const { configurations } = JSON.parse(readFileSync(file, "utf8"));
  expect(configurations[1].transitions.map(({ probability }) => probability)).toEqual(["5/6", "1/6"]);
  const bounded = credip(["chain", "-", "--json", "--budget", "30"], { input }).json();
  expect([bounded.reduced, new Fraction(bounded.queries[0].value.lower).lt(1)]).toEqual([undefined, true]);
});
