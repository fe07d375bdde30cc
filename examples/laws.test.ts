/** credip inside a vitest suite. Put your own `Engine` in the place of `builtInEngine()`. */
import { fileURLToPath } from "node:url";
import { assertLaws, builtInEngine, chain, corpusTests, families, type Law, laws } from "credip/testing";
import fc from "fast-check";
import { expect, test } from "vitest";

const engine = builtInEngine();
/** A campaign takes longer than vitest's 5 s. */
const timeout = 300_000;

/** A law as a plain object: asking twice gives the same answer. */
const repeatable: Law = {
  name: "repeatable",
  theorem: "Inference is a function",
  statement: "The same request gets the same answer.",
  families: [families.programs],
  async check({ programs: [program], prior }, context) {
    const ask = () => context.engine.infer({ program, prior, queries: [], normalize: true });
    const first = await ask();
    if ("error" in first) return { kind: "skip", reason: first.error.code };
    const [expected, actual] = [first, await ask()].map((answer) => JSON.stringify(answer));
    return expected === actual ? { kind: "pass" } : { kind: "fail", symptom: "differs", expected, actual };
  },
};

test("the engine obeys credip's laws, and one more", { timeout }, async () => {
  const summaries = await assertLaws(engine, { seed: 1, runs: 25, laws: [...laws, repeatable] });
  expect(summaries.find(({ name }) => name === "repeatable")?.passed).toBeGreaterThan(0);
});

// Give `assertLaws` this folder as `corpus`, and each finding becomes a test here.
const corpus = fileURLToPath(new URL("regressions", import.meta.url));
for (const { name, run } of corpusTests(engine, corpus)) test(name, { timeout }, run);

test("the arbitraries and the oracles work on their own", { timeout }, () => {
  const arbitrary = families.programs.arbitrary(new Set(["choice", "observe", "comparison"]));
  if (!arbitrary) throw new Error("These features allow no program.");
  const property = fc.property(arbitrary, ({ programs: [program], prior }) => {
    const { finals, violation, unexplored } = chain(program, { prior });
    const total = finals.reduce((sum, { mass }) => sum.add(mass), violation.add(unexplored));
    expect(total.toFraction()).toBe("1");
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});
