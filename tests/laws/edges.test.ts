import { describe, expect, test } from "vitest";
import { DAMAGES, damagedText } from "../../properties/cases/errors/damage.js";
import { FEATURES, featuresOf, sizeOf } from "../../properties/cases/features.js";
import { builtInEngine } from "../../properties/engines/built-in.js";
import { misanswers, misanswersQueries, overriding } from "../../properties/faults/fault.js";
import { longPrograms } from "../../properties/generators/families/tangled-programs.js";
import { parseProgram } from "../../src/language/index.js";
import { assumesValid, faulty } from "./lazy-engines.js";
import { caseOf, casesOf, FAMILIES, outcomeOf } from "./support.js";

const real = builtInEngine();
const kindOf = async (law, testCase, engine) => (await outcomeOf(law, testCase, engine)).kind;

describe("refusal", () => {
  const invalid = (program) => caseOf(`nat x; nat y; ${program}`, { invalid: "domain" });

  test.each(Object.keys(DAMAGES))("the damage %s makes a valid program invalid", (name) => {
    expect(() => parseProgram(damagedText(parseProgram("nat x; x := 1"), name))).toThrow();
  });

  test("an error in a tail may be assumed away, but not one that most runs meet", async () => {
    expect(await kindOf("refusal", invalid("x := geometric(1/2); y := bernoulli(x/40)"), assumesValid)).toBe("pass");
    expect(await kindOf("refusal", invalid("y := bernoulli(3/2)"), assumesValid)).toBe("fail");
    const far = invalid("y := sample_pgf(2 - sqrt(4 - 3*s) + (s^790 - s^791)/1000, s)");
    expect(await kindOf("refusal", far, assumesValid)).toBe("pass");
  });

  test("a valid program is no case for it", async () => {
    expect(await outcomeOf("refusal", invalid("y := bernoulli(1/2)"), real)).toMatchObject({ kind: "skip" });
  });

  test("no family gives an invalid program unless the feature is asked for", () => {
    const older = new Set(FEATURES.filter((feature) => feature !== "invalid"));
    const cases = FAMILIES.filter((family) => family.arbitrary(older)).flatMap((family) => casesOf(family, 5, older));
    expect(cases.filter((testCase) => featuresOf(testCase).has("invalid"))).toEqual([]);
  });
});

describe("assumptions", () => {
  const at = (program, queries, parameters = "p = 2/7") => caseOf(program, { queries, parameters });
  const claiming = (assumptions) => misanswers((answer) => ({ ...answer, assumptions }))(real);
  const WAIT = "nat x; rparam p; x := 1; while (x > 0) { { x := 0 } [p] { skip } }";

  test.each([
    ["a range that is closed where the loop stops ending", at(WAIT, "Pr[x = 0]"), ["0 <= p <= 1"]],
    ["assumptions that leave out nearly everything", at(WAIT, "Pr[x = 0]"), ["p = 1"]],
    ["a range that no natural number meets", at("nat x; nparam n; x := bernoulli(n)", "Ex[x]", "n = 1"), ["0 < n < 1"]],
  ])("finds %s", async (_, testCase, assumptions) => {
    expect(await kindOf("assumptions", testCase, claiming(assumptions))).toBe("fail");
    expect(await kindOf("assumptions", testCase, real)).toBe("pass");
  });

  test("finds a formula that is 0/0 inside its range", async () => {
    const widened = misanswersQueries(({ query }) => ({ query, value: { exact: "p*(3*p - 1)/(3*p - 1)" } }))(real);
    const outcome = await outcomeOf("assumptions", at("nat x; rparam p; x := bernoulli(p)", "Ex[x]"), widened);
    expect(outcome).toMatchObject({ kind: "fail", symptom: "no value" });
  });

  test("finds a proof of termination that fails at an end", async () => {
    const pair = caseOf(["nat x; rparam p; while (x > 0) { { x := 0 } [p] { skip } }", "nat x; rparam p; x := 0"], {
      command: "check",
      parameters: "p = 2/7",
    });
    const unconditional = overriding(real, { check: async () => ({ verdict: "equivalent", termination: "proved" }) });
    expect(await outcomeOf("assumptions", pair, unconditional)).toMatchObject({ kind: "fail", symptom: "false proof" });
    expect(await kindOf("assumptions", pair, real)).toBe("pass");
  });
});

describe("optimum", () => {
  const optimized = (program, queries) => caseOf(`nat x; rparam p; ${program}`, { queries, parameters: "p = 2/7" });

  test("finds an optimum that is missed at an irrational end", async () => {
    const testCase = optimized("x := bernoulli(p + p*p)", "Opt[x, p, MAX]");
    const short = misanswersQueries(
      ({ query, solutions }) => !!solutions && { query, value: { exact: "24/25" }, solutions: [{ p: "3/5" }] },
    )(real);
    expect(await outcomeOf("optimum", testCase, short)).toMatchObject({ kind: "fail", symptom: "optimum beaten" });
    expect(await kindOf("optimum", testCase, real)).toBe("pass");
  });

  test("finds an infinite optimum of a bounded objective", async () => {
    const endless = misanswersQueries(({ query }) => ({ query, value: { exact: "oo" }, solutions: [] }))(real);
    expect(await kindOf("optimum", optimized("x := binomial(3, p)", "Opt[x, p, MAX]"), endless)).toBe("fail");
  });

  test("accepts an objective that jumps at an irrational end", async () => {
    const testCase = optimized("x := 1; while (x > 0) { { skip } [p + p*p] { x := 0 } }", "Opt[x = 0, p, MIN]");
    expect(await kindOf("optimum", testCase, real)).toBe("pass");
  });
});

test("an answer that rests on an unproved invariant must say so", async () => {
  const loop = "while (x > 0) { x += 1; observe(geometric(1/2) < x) } invariant { observe(x = 0) }";
  const testCase = caseOf(`nat x; x := 1; ${loop}`);
  expect(await kindOf("annotations", testCase, faulty("unproved-invariant-trusted"))).toBe("fail");
  expect(await kindOf("annotations", testCase, real)).not.toBe("fail");
});

test.each([
  ["annotations", caseOf("nat x; while (x > 0) { x := 1/2 } invariant { skip }")],
  [
    "equivalence-is-sound",
    caseOf(["nat x; while (x > 0) { x -= 1 } invariant { skip }", "nat x; skip"], { command: "equiv" }),
  ],
])("%s does not accuse an engine that rightly refuses an invariant", async (law, testCase) => {
  expect(await kindOf(law, testCase, real)).not.toBe("fail");
});

test("long programs reach 50 statements and more", () => {
  expect(casesOf(longPrograms, 40).filter((testCase) => sizeOf(testCase) >= 50).length).toBeGreaterThan(10);
});

test.each(["x := bernoulli(2)", "x := 1/2", "x := x + 1/2"])(
  "a refusal is no finding where %s lies in a branch that no tried state takes",
  async (statement) => {
    const loop = `nat x; nat y; while (x > 0) { if (x * x + y = 11 * y + 99) { ${statement} }; x := 0 }`;
    const engine = { check: async () => ({ error: { code: "domain", message: "" } }) };
    const outcome = await outcomeOf("invariants", caseOf([loop, "nat x; nat y; x := 0"], { command: "check" }), engine);
    expect(outcome).toEqual({ kind: "skip", reason: "possibly invalid program" });
  },
);
