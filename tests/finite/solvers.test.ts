/** The finite path alone, in integers and in doubles. `infer` would give most of these programs to the algebra. */
import Fraction from "fraction.js";
import { expect, test } from "vitest";
import { compute } from "../../src/api/computation.js";
import { Search } from "../../src/finite/building/search.js";
import { Plan } from "../../src/finite/planning/plan.js";
import { ChainPosterior } from "../../src/finite/posterior.js";
import { enclose } from "../../src/finite/solving/enclosure.js";
import { ExactFlow } from "../../src/finite/solving/exact.js";
import { Layout } from "../../src/finite/solving/layout.js";
import { RoundedFlow } from "../../src/finite/solving/rounded.js";
import { Solvers } from "../../src/finite/solving/solvers.js";
import { inlined } from "../../src/flow/inline.js";
import { binary, number } from "../../src/language/build.js";
import { printValue } from "../../src/semantics/queries/values.js";

function solved(text, { prior, isFine } = {}) {
  return compute([text], {}, (computation) => {
    const [{ body, queries }] = computation.programs;
    const [{ kind, expression }] = queries;
    const goal = {
      body: inlined(body, new Map()),
      prior: prior && computation.prior(prior),
      events: kind === "probability" ? [expression] : [],
      listed: [],
      summed: kind === "probability" ? [] : [expression, binary(expression, "^", number(2n))],
      checks: true,
      isFine,
    };
    const chain = new Search(new Plan(goal, computation.context())).close();
    const layout = new Layout(chain);
    const [exact, rounded] = [ExactFlow, RoundedFlow].map((Flow) => {
      const bounds = new ChainPosterior(layout, new Flow(layout, new Solvers(layout)), true)[kind](expression);
      return { text: printValue(bounds).exact, ends: [bounds.low, bounds.high].map(({ scale }) => `${scale}`) };
    });
    const steps = new Set(chain.firstOutcomes.subarray(0, chain.states.size)).size;
    return { exact: exact.text, ends: rounded.ends, states: chain.states.size, transitions: layout.transitions, steps };
  });
}

function expectValue({ exact, ends: [low, high] }, value, width = 1e-11) {
  expect(exact).toBe(value);
  expect([new Fraction(value).gte(low), new Fraction(value).lte(high)]).toEqual([true, true]);
  expect(new Fraction(high).sub(low).lte(new Fraction(value).abs().div(Math.round(1 / width)))).toBe(true);
}

const square = (side) =>
  `x := ${side / 2}; y := x; while (0 < x & x < ${side} & 0 < y & y < ${side}) {
     { { x += 1 } [1/2] { x -= 1 } } [1/2] { { y += 1 } [1/2] { y -= 1 } } } ?Pr[y = 0]`;

test.each([
  ["a counter", "n := 2; while (c = 0) { n += 1; c := bernoulli(1/3) } ?Var[2 * n + c]", "24"],
  ["two counters", "while (c = 0) { n += 1; m += bernoulli(1/2); c := bernoulli(1/2) } ?Ex[m - n/4]", "1/2"],
  ["a counter that a guard reads", "while (c = 0 & n < 2) { n += 1; c := bernoulli(1/2) } ?Ex[n]", "3/2"],
  ["a counter that a query compares", "while (c = 0) { n += 1; c := bernoulli(1/2) } ?Pr[n > 3]", "1/8"],
  [
    "a counter that is reset",
    "loop(300) { { n += 1 } [1/2] { n := 0 }; if (n = 2) { n := 0 } }; n := 7 * [n < 2] ?Ex[n]",
    "7",
  ],
  ["a late reset", "while (k < 3) { n += 1; k += 1; if (k = 2) { n := bernoulli(1/2) } } ?Ex[n]", "3/2"],
  ["a value that falls to 0", "x := 9; while (k < 3) { x -= 4; x += 1; k += 1 } ?Ex[x]", "1"],
  [
    "a value that only an observation reads",
    "while (k < 2) { x := unif(0, 2); y := x; k += 1 }; observe(y > 0) ?Ex[x]",
    "3/2",
  ],
  ["an urn", "r := 1; while (k < 30) { r += bernoulli(r/(k + 2)); k += 1 } ?Pr[r = 17]", "1/31"],
  ["a long way round", "while (c = 0) { x := (x + 1) % 200; c := [x = 0] * bernoulli(1/2); n += 1 } ?Ex[n]", "400"],
  ["a computed bound", "m := 12; while (k < m * m) { k += 1 } ?Ex[k]", "144"],
  ["a wide draw", "while (k < 2) { x := unif(1, 3000); n += [x > 1000]; k += 1 } ?Ex[n]", "4/3"],
  ["a trap", "x := unif(0, 3); while (x > 1) { x := 5 - x } ?Pr[x = 1]", "1/4"],
  [
    "a block that starts again",
    "while (k < 2) { query { x := unif(0, 2); observe(x != k) }; n += x; k += 1 } ?Ex[n]",
    "5/2",
  ],
  ["a long line", "x := 30; while (0 < x & x < 100) { { x += 1 } [1/2] { x -= 1 }; n += 1 } ?Ex[n]", "2100"],
  ["a grid", square(20), "1/4"],
  [
    "a dense cycle",
    "while (c = 0) { x := (7 * x + unif(0, 40)) % 101; n += 1; c := [x < 101] * bernoulli(1/2) } ?Var[n]",
    "2",
  ],
  [
    "a slow leak",
    "while (k < 150) { if (k = 0) { side := bernoulli(2/7) }; { k += 1 } [1/3] { k := 0 } } ?Pr[side = 1]",
    "2/7",
  ],
  ["a rare end", "while (c = 0) { n += 1; c := bernoulli(1/10^30) } ?Ex[n]", `${10n ** 30n}`],
])("%s is solved exactly, and enclosed in doubles", (_, text, value) => {
  expectValue(solved(text), value);
});

// The rounding of a third errs the same way each time, so these errors do add up.
test.each([
  ["a long way", "while (k < 300 & c = 0) { k += 1; c := bernoulli(1/3) } ?Pr[c = 0]", `${2n ** 300n}/${3n ** 300n}`],
  ["a slow cycle", "while (k < 150) { { k += 1 } [1/3] { k := 0 }; n += 1 } ?Ex[n]", `${(3n ** 151n - 3n) / 2n}`],
])("the rounding of %s is counted", (_, text, value) => {
  expectValue(solved(text), value);
});

test("a prior gives the first states, what they have counted, and divergence", () => {
  expectValue(solved("while (x > 0) { x -= 1; n += 1 } ?Ex[n]", { prior: "x^3*n^2/2 + 1/4" }), "5/2");
});

test("a step is run once for all states that it cannot tell apart", () => {
  const { states, steps } = solved(square(30));
  expect(states).toBeGreaterThan(29 * 29);
  expect(steps).toBeLessThan(20);
});

test("states at the draws give a ring fewer transitions, and the same answer", () => {
  const nodes = [0, 1, 2, 3, 4, 5, 6];
  const token = (node) => `x${node} = x${(node + 6) % 7}`;
  const ring = `while (${nodes.map((node) => `[${token(node)}]`).join(" + ")} > 1) {
    ${nodes.map((node) => `if (${token(node)}) { y${node} := bernoulli(1/2) } else { y${node} := 1 - x${node} }`).join(";")}
    ${nodes.map((node) => `x${node} := y${node}`).join(";")}; n += 1 } ?Ex[n]`;
  const [coarse, fine] = [solved(ring), solved(ring, { isFine: true })];
  expectValue(fine, coarse.exact);
  expect(fine.transitions).toBeLessThan(coarse.transitions);
});

test.each([
  ["a quotient", "x := unif(0, 1); while (k < 2) { k += 1 }; y := 1/x ?Ex[k]", "Division by zero"],
  ["a range", "nat n [0, 40]; nat c; while (c = 0) { n += 1; c := bernoulli(1/2) } ?Ex[c]", "is 41, outside its range"],
  ["a probability", "while (k < 9) { { y := 1 } [k/7] { skip }; k += 1 } ?Ex[k]", "8/7"],
])("%s fails although no query needs it", (_, text, message) => {
  expect(() => solved(text)).toThrow(message);
});

test.each([
  "x := 5; while (x > 0) { { x += 1 } [1/2] { x -= 1 } } ?Pr[x = 0]",
  "y := 3; while (x != y) { { x += 1 } [1/2] { y += 1 } } ?Pr[x = 4]",
])("the search gives up early on %s", (text) => {
  expect(() => solved(text)).toThrow("keeps growing");
});

test("a guess that has not converged is not believed", () => {
  const cycle = { size: 2, firstEdges: [0, 1, 2], targets: [1, 0], weights: [1, 1 - 2 ** -20], exits: [0, 2 ** -20] };
  const impatient = { roundings: Infinity, solve: (inflow) => inflow.map((own) => 1000 * own) };
  expect(() => enclose(cycle, impatient, { centres: [1, 0], radii: [0, 0] })).toThrow(
    expect.objectContaining({ reason: expect.stringContaining("cannot bound") }),
  );
});
