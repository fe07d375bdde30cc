import Fraction from "fraction.js";
import { describe, expect, test } from "vitest";
import { massBounds, massWhere, total, unfoldChain } from "../../oracles/index.js";
import { parseProgram } from "../../src/language/index.js";
import { DOMAIN_ERRORS, eventsOf, KNOWN, load } from "./known.js";

function unfold(text, options = {}) {
  const { program, prior } = load({ text, prior: options.prior });
  return unfoldChain(program, { ...options, prior });
}

function expectSound(known, budget) {
  const chain = unfold(known.text, { prior: known.prior, budget });
  for (const { label, event, truth } of eventsOf(known)) {
    const bounds = massBounds(chain, typeof event === "string" ? chain[event] : massWhere(chain, event), false);
    expect(bounds.lower.lte(truth.upper) && truth.lower.lte(bounds.upper), `${label} at ${budget}`).toBe(true);
  }
  const masses = [...chain.finals.map(({ mass }) => mass), chain.violation, chain.divergence, chain.unexplored];
  expect(masses.every((mass) => mass.gte(0))).toBe(true);
  expect(total(masses).toFraction()).toBe("1");
  return chain;
}

describe.each(KNOWN)("$name", (known) => {
  test("has the known values", () => {
    const chain = expectSound(known, 5000);
    expect(chain.exact).toBe(known.finite === true);
    expect(chain.unexplored.valueOf()).toBeLessThan(1e-7);
  });

  test("has sound bounds on any budget", () => {
    for (const budget of [1, 2, 3, 5, 8, 13, 21, 55, 144]) expectSound(known, budget);
  });
});

test.each(DOMAIN_ERRORS)("refuses %j with its position", (text) => {
  expect(() => unfold(text)).toThrow(
    expect.objectContaining({ code: "domain", at: expect.objectContaining({ line: 2 }) }),
  );
});

test.each(["1 + x", "1/2 - x/4", "x^3", "1/(1 - 2*x)^2", "1/x"])("refuses the prior %s", (prior) => {
  expect(() => unfold("nat x [0, 2]", { prior })).toThrow(expect.objectContaining({ code: "domain" }));
});

test("a parameter needs a value", () => {
  const text = "rparam p; x := bernoulli(p)";
  expect(() => unfold(text)).toThrow(
    expect.objectContaining({ code: "unsupported", message: expect.stringContaining("--param") }),
  );
  const { finals } = unfoldChain(parseProgram(text, { parameters: { p: "2/3" } }).program);
  expect(finals.map(({ state, mass }) => `${state}: ${mass.toFraction()}`)).toEqual(["1: 2/3", "0: 1/3"]);
});

test("starts from a given state", () => {
  expect(unfold("nat x; nat y; y += x", { state: [2n ** 70n, 1n] }).finals[0].state).toEqual([
    2n ** 70n,
    2n ** 70n + 1n,
  ]);
});

test("a removable singularity gives the Catalan numbers", () => {
  const chain = unfold("x := sample_pgf((1 - (1 - c^2)^(1/2)) / c, c)");
  const first = chain.finals.slice(0, 4).map(({ state, mass }) => `${state}: ${mass.toFraction()}`);
  expect(first).toEqual(["1: 1/2", "3: 1/8", "5: 1/16", "7: 5/128"]);
});

test("solves a cycle in two dimensions exactly", () => {
  const walk =
    "x := 4; y := 4; while (x % 8 > 0 & y % 8 > 0) { { x += 2*bernoulli(1/2) - 1 } [1/2] { y += 2*bernoulli(1/2) - 1 } }";
  expect(massWhere(unfold(walk, { budget: 20_000 }), ([x]) => x === 8n).toFraction()).toBe("1/4");
});

test("a walk that escapes leaves its divergence unexplored", () => {
  const chain = unfold("x := 1; while (x > 0) { { x += 1 } [2/3] { x -= 1 } }");
  expect(chain.finals[0].mass.lte(new Fraction(1, 2))).toBe(true);
  expect(chain.finals[0].mass.valueOf()).toBeCloseTo(0.5, 12);
  expect(chain.divergence.toFraction()).toBe("0");
});

test("an endless branch does not starve a light one", () => {
  const chain = unfold("{ y := 1 } [1/1000000] { while (true) { x += 1 } }; y += bernoulli(1/2)");
  expect(chain.finals).toHaveLength(2);
});

test.each([
  "x := geometric(1/1000); observe(x > 500)",
  "x := unif(0, 10^15)",
  "x := poisson(10^9)",
  "x := binomial(10^12, 1/3)",
  "loop(10^12) { x += 1 }",
  "x := 2; while (true) { x := x * x }",
])("leaves what is too large unexplored: %s", (text) => {
  expect(unfold(text).unexplored.valueOf()).toBeGreaterThan(0.1);
});

test("normalized bounds wait for a run that does not violate", () => {
  const hopeless = unfold("x := geometric(1/2); observe(x < 0)");
  expect(massBounds(hopeless, new Fraction(0), true)).toBeUndefined();
  const odd = unfold("x := geometric(1/2); observe(x % 2 = 1)", { budget: 20 });
  const { lower, upper } = massBounds(odd, odd.finals[0].mass, true);
  expect([lower.lt(3, 4), upper.gte(3, 4), upper.sub(lower).lt(1, 100)]).toEqual([true, true, true]);
});
