import { expect, test } from "vitest";
import { builtInEngine } from "../../properties/engines/built-in.js";
import { UsersProgram } from "../../properties/laws/given.js";

async function outcomesOf(text, prior?) {
  const outcomes = {};
  for (const { law, case: testCase } of new UsersProgram(text, prior).cases()) {
    outcomes[law.name] = await law.check(testCase, { engine: builtInEngine(), tolerance: 0 });
  }
  return outcomes;
}

const kindsOf = (outcomes) => new Set(Object.values(outcomes).map(({ kind }) => kind));

const annotated = (p) => `h := 1
  while (h = 1) { { t += 1 } [1/2] { h := 0 } } invariant { if (h = 1) { t += geometric(${p}); h := 0 } }`;

test("a program with a prior, a parameter and queries passes every law that suits it", async () => {
  const outcomes = await outcomesOf(
    "nat x; nat y; rparam p; y := binomial(x, p); observe(y < 2); ?Pr[y]; ?Opt[y = 1, p, MAX]",
    "x^3",
  );
  expect(Object.keys(outcomes)).toEqual(
    expect.arrayContaining(["adequacy", "parameters", "optimum", "equivalence-is-complete"]),
  );
  expect(kindsOf(outcomes)).not.toContain("fail");
  expect(outcomes.adequacy.kind).toBe("pass");
});

test("a file's invariants are tested too", async () => {
  const outcomes = await outcomesOf(annotated("1/2"));
  expect(kindsOf(outcomes)).toEqual(new Set(["pass"]));
  expect(outcomes.invariants.tags).toEqual(["true-invariant"]);
});

test("a false invariant that the engine refutes is no finding", async () => {
  const outcomes = await outcomesOf(annotated("1/3"));
  expect(kindsOf(outcomes)).not.toContain("fail");
  expect(outcomes.invariants.tags).toEqual(["false-invariant"]);
  expect(outcomes.annotations.tags).toEqual(["refused"]);
});

test("a wrong prior is the user's error", () => {
  expect(() => new UsersProgram("nat x", "y")).toThrow(/Unknown name/);
});
