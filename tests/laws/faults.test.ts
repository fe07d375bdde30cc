import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { hunt } from "../../properties/campaign/hunt.js";
import { sizeOf } from "../../properties/cases/features.js";
import { builtInEngine } from "../../properties/engines/built-in.js";
import { FAULTS } from "../../properties/faults/index.js";
import { LAWS } from "../../properties/laws/index.js";
import { casesOf, lawNamed, outcomeOf } from "./support.js";

const faulty = (wanted) => FAULTS.find(({ name }) => name === wanted).apply(builtInEngine());

/** For each law, a fault that it finds on its own. */
const FOUND_BY = {
  adequacy: "series-slightly-off",
  sampling: "choice-swapped",
  queries: "moment-slightly-off",
  mass: "always-normalized",
  linearity: "always-normalized",
  "pass-through": "observe-diverges",
  bounds: "tail-halved",
  moments: "moment-ceiling-low",
  runs: "reach-at-the-end",
  numeric: "rounding-ignored",
  reduction: "reward-lost",
  parameters: "second-parameter",
  optimum: "optimum-always-max",
  unrolling: "body-before-guard",
  unfolding: "cut-after-12-rounds",
  "solved-loops": "loop-observe-diverges",
  termination: "escape-terminates",
  "second-order": "outputs-swapped",
  "equivalence-is-sound": "scope-overstated",
  "equivalence-is-complete": "choice-symmetry-unseen",
  "counterexamples-are-real": "counterexample-not-smallest",
  invariants: "true-invariant-refuted",
  "park-induction": "walk-wrong-root",
  annotations: "invariant-trusted",
  synthesis: "solution-slightly-off",
  "round-trip": "increment-doubled",
  assumptions: "open-range-closed",
  refusal: "improbable-accepted",
};

async function firstFailure(law, engine) {
  const arbitrary = law.families[0].arbitrary();
  for (let seed = 0; seed < 1000; seed++) {
    const [testCase] = fc.sample(arbitrary, { seed, numRuns: 1 });
    if ((await outcomeOf(law.name, testCase, engine)).kind === "fail") return testCase;
  }
  return undefined;
}

describe.each(LAWS.map(({ name }) => name))("the law %s", (name) => {
  test("holds for the real engine", async () => {
    const kinds = [];
    for (const testCase of casesOf(lawNamed(name).families[0], 5))
      kinds.push((await outcomeOf(name, testCase, builtInEngine())).kind);
    expect(kinds).toContain("pass");
    expect(kinds).not.toContain("fail");
  });

  test(`finds the fault ${FOUND_BY[name]}`, async () => {
    const testCase = await firstFailure(lawNamed(name), faulty(FOUND_BY[name]));
    expect(testCase).toBeDefined();
    expect((await outcomeOf(name, testCase, builtInEngine())).kind).not.toBe("fail");
  });
});

test.each([
  ["observe-diverges", "adequacy", 1],
  ["iid-draws-once", "adequacy", 1],
  ["fifth-loop-once", "adequacy", 6],
  ["third-call", "adequacy", 4],
  // A wrong verdict needs two programs with the same final distribution, whose probabilities cannot shrink one by one.
  ["check-ignores-violations", "invariants", 8],
  ["check-small-states", "invariants", 3],
  ["fixed-point-is-enough", "invariants", 3],
])("%s is found by %s, and shrunk to at most %i statements", async (name, law, size) => {
  const { finding } = await hunt(faulty(name), { seed: 1, runs: 1000, laws: [lawNamed(law)] });
  expect(finding?.law).toBe(law);
  expect(sizeOf(finding)).toBeLessThanOrEqual(size);
});

test("no seeded fault gives itself away on a text that is no program", async () => {
  const request = { program: "nat x; x = 1", queries: [], normalize: true };
  for (const { name, apply } of FAULTS)
    expect((await apply(builtInEngine()).infer(request)).error?.code, name).toBe("syntax");
});
