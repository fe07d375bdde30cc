import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  assertLaws,
  builtInEngine,
  defineFamily,
  defineLaw,
  families,
  parse,
  print,
  rewrite,
  variablesOf,
} from "../../properties/testing.js";
import { caseOf } from "./support.js";

const COIN = caseOf("x := bernoulli(1/3)");
const lawOf = (check, family = families.programs) =>
  defineLaw({ name: "own", statement: "", families: [family], check });
const outcomeOf = (check, testCase = COIN, context = {}) =>
  lawOf(check).check(testCase, { engine: builtInEngine(), tolerance: 0, ...context });

/** An engine that gives this value for every query, whatever the program. */
const always = (value) => ({
  infer: async ({ queries }) => ({
    status: "exact",
    violation: { exact: "0" },
    divergence: { exact: "0" },
    queries: queries.map((query) => ({ query, value })),
  }),
});

describe("a law of the kit", () => {
  const isThird = async ({ infer, expectEqual }) =>
    expectEqual("Ex[x]", "1/3", (await infer({ queries: ["Ex[x]"] })).queries[0]);

  it.each([
    [{ exact: "1/3" }, 0, { kind: "pass", evidence: "exact" }],
    [{ exact: "0.3333333333" }, 0, { kind: "fail", expected: "Ex[x] = 1/3, by the law" }],
    [{ exact: "0.3333333333" }, 1e-9, { kind: "pass", evidence: "interval" }],
    [{ lower: "0.333", upper: "0.334" }, 0, { kind: "pass", evidence: "interval" }],
    [{ lower: "0.334", upper: "1" }, 0, { kind: "fail" }],
    [{ lower: "0", upper: "1" }, 0, { kind: "skip" }],
  ])("judges %j at the tolerance %d", async (value, tolerance, outcome) => {
    expect(await outcomeOf(isThird, COIN, { engine: always(value), tolerance })).toMatchObject(outcome);
  });

  it.each([
    ["1/3", "pass"],
    ["1/4", "fail"],
    [Infinity, "skip"],
  ])("takes %s as a bound on a third", async (bound, kind) => {
    const check = ({ byChain, expectAtMost }) => expectAtMost("Ex[x]", bound, byChain("Ex[x]"));
    expect((await outcomeOf(check)).kind).toBe(kind);
  });

  it.each([
    ["{ x := 1 } [1/3] { skip }", "pass"],
    ["x := bernoulli(1/3); y := 0", "pass"],
    ["x := bernoulli(1/3); y := x", "fail"],
    ["x := bernoulli(1/4)", "fail"],
    ["x := bernoulli(4/3)", "skip"],
    ["x := ", "skip"],
  ])("compares the answer with that for %s", async (program, kind) => {
    const check = async ({ infer, expectSame }) => expectSame(await infer(), await infer({ program }));
    expect((await outcomeOf(check)).kind).toBe(kind);
  });

  it("does not pass by comparing nothing, or an engine that ignores its input with itself", async () => {
    const check = async ({ infer, expectSame }) => expectSame(await infer(), await infer({ program: "x := 5" }));
    expect(await outcomeOf(() => {})).toEqual({ kind: "skip", reason: "nothing to compare" });
    expect((await outcomeOf(check, COIN, { engine: always({ exact: "1/2" }) })).kind).toBe("skip");
  });

  it("asks nothing outside the engine's features", async () => {
    const outcome = await outcomeOf(isThird, COIN, { features: new Set(["bernoulli", "undeclared"]) });
    expect(outcome).toEqual({ kind: "skip", reason: "outside the engine's features" });
  });

  it("gets verdicts, and chains of other programs", async () => {
    const check = async ({ program, verdict, chain, expectThat }) => {
      const [same, other] = [await verdict("{ x := 1 } [1/3] { x := 0 }", program), await verdict("x := 1", program)];
      const seen = [
        same.verdict,
        other.verdict,
        chain().finals.length,
        chain({ program: "x := unif(1, 5)" }).finals.length,
      ];
      expectThat(false, "", seen.join(" "));
    };
    expect((await outcomeOf(check)).actual).toBe("equivalent different 2 5");
  });

  it("names a missing `await`, and a query that has no single value", async () => {
    await expect(outcomeOf(({ infer }) => void infer({ program: "x := " }))).rejects.toThrow(/await/);
    await expect(outcomeOf(({ infer }) => infer({ queries: ["Pr[x]"] }))).rejects.toThrow(/not for Pr\[x\]/);
  });

  it("is no pass if it is a plain object that gives no outcome", async () => {
    const law = { ...lawOf(() => {}), check: async () => ({ kind: "ok" }) };
    await expect(assertLaws(builtInEngine(), { runs: 1, laws: [law] })).rejects.toThrow(/gave no outcome/);
  });
});

describe("a family of the kit", () => {
  const padded = defineFamily({
    name: "padded",
    build: ({ draw, between }) => ({
      programs: [`${draw(families["outsized-programs"]).programs[0]}; x := ${between(50, 99)}`],
    }),
  });

  it("has cases that shrink", async () => {
    const isSmall = ({ chain, expectThat }) =>
      expectThat(
        chain().finals.every(({ state }) => state.every((value) => value < 50)),
        "small",
        "large",
      );
    await expect(assertLaws(builtInEngine(), { runs: 3, laws: [lawOf(isSmall, padded)] })).rejects.toThrow(
      / {4}(x := 50|skip\n.*x\^50)\n/,
    );
  });

  it("keeps to the engine's features", () => {
    const mixed = defineFamily({
      name: "mixed",
      build: ({ pick }) => pick(["x := geometric(1/2)", "x := unif(0, 1)"]),
    });
    const cases = fc.sample(mixed.arbitrary(new Set(["unif"])), { seed: 1, numRuns: 10 });
    expect([...new Set(cases.map(({ programs }) => programs[0]))]).toEqual(["nat x\nx := unif(0, 1)\n"]);
    expect([mixed, padded].map((family) => family.arbitrary(new Set()))).toEqual([undefined, undefined]);
  });

  it("says what it built, if that is no program", () => {
    expect(() => defineFamily({ name: "broken", build: () => "x = 1" }).arbitrary()).toThrow(/broken built.*\nx = 1/s);
    expect(() => defineFamily({ name: "programs", build: () => "skip" })).toThrow(/already/);
  });
});

it("parses, rewrites and prints trees", () => {
  const program = parse("fun f := { nat i; abort; return i }; if (x > y) { z := f(u); abort }");
  const changed = rewrite(program, {
    statement: ({ kind }) => kind === "abort" && parse("observe(false)").body,
    expression: (node) => node.operator === ">" && { ...node, operator: "<" },
  });
  expect(print(changed).match(/abort|observe\(false\)|x < y/g)).toEqual(["observe(false)", "x < y", "observe(false)"]);
  expect([print(program.body[0].guard), print(program.body[0].ifTrue[0])]).toEqual(["x > y", "z := f(u)"]);
  expect(variablesOf(program.body[0])).toEqual({ reads: ["x", "y", "u"], writes: ["z"] });
});
