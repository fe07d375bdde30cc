import { expect, test } from "vitest";
import { featuresOf, sizeOf } from "../../properties/cases/features.js";
import { take } from "../../properties/cases/probes.js";
import { readCase } from "../../properties/cases/subject.js";
import { shrinkCase } from "../../properties/shrinking/shrink.js";
import { caseOf, casesOf, FAMILIES } from "./support.js";

function shrunk(testCase, fails) {
  for (const candidate of shrinkCase(testCase)) if (fails(candidate)) return shrunk(candidate, fails);
  return testCase;
}

const has =
  (...features) =>
  (testCase) =>
    features.every((feature) => featuresOf(testCase).has(feature));

test("candidates parse, and are never larger", () => {
  for (const testCase of FAMILIES.flatMap((family) => casesOf(family, 1))) {
    for (const candidate of take(shrinkCase(testCase), 40)) {
      expect(readCase(candidate).programs).toHaveLength(testCase.programs.length);
      if (!testCase.inputs.rewrites) expect(sizeOf(candidate)).toBeLessThanOrEqual(sizeOf(testCase));
    }
  }
});

test("alike counterexamples become the same", () => {
  const starts = [
    caseOf("nat a; nat b; b := 7; { a := poisson(3) + b } [1/3] { observe(b < 9) }", { queries: "Ex[a]" }, "b^2"),
    caseOf("const K := 5/2; fun f := { nat i; return i }; bool n; nat m; n := 1; loop(2) { m += poisson(K) * f(n) }"),
  ];
  const [first, second] = starts.map((start) => shrunk(start, has("poisson")));
  expect(first).toEqual({ programs: ["nat x\nx := poisson(0)\n"], prior: "1", inputs: {} });
  expect(second).toEqual(first);
});

test("a threshold is found exactly", () => {
  const isLarge = ({ programs }) => Number(/:= (\d+)/.exec(programs[0])?.[1]) >= 4097;
  expect(shrunk(caseOf("x := 1000000"), isLarge).programs).toEqual(["nat x\nx := 4097\n"]);
});

test("a spelling that matters is kept", () => {
  const start = caseOf("nat x;\nx := 3;\nx += 2;\n", { spelling: "compound-assignment, semicolons" });
  expect(shrunk(start, ({ programs }) => programs[0].includes("+=")).programs).toEqual(["nat x\nx += 0\n"]);
});

test("a rewritten pair stays one", () => {
  const inputs = { command: "equiv", rewrites: "swap-choice" };
  const start = caseOf(["x := 2; { x := 1 } [1/3] { abort }", "x := 2; { abort } [1 - 1/3] { x := 1 }"], inputs);
  expect(shrunk(start, has("choice", "abort")).programs).toEqual([
    "{ skip } [0] { abort }\n",
    "{ abort } [1 - 0] { skip }\n",
  ]);
});

test("the loop of a check stays a loop", () => {
  const start = caseOf(["while (x > 0) { x -= 1 }", "x := 0"], { command: "check" });
  expect(shrunk(start, () => true).programs[0]).toMatch(/^while/);
});

test("a case that does not parse has no candidates", () => {
  expect([...shrinkCase(caseOf("x = 1"))]).toEqual([]);
});
