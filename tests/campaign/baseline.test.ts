import { describe, expect, it, vi } from "vitest";
import { Checker } from "../../properties/campaign/checking/checker.js";
import { differenceOf } from "../../properties/campaign/checking/differences.js";
import { builtInEngine, laws } from "../../properties/testing.js";
import { plant } from "./support/planted.js";

const real = builtInEngine();

async function compare(engine, baseline) {
  const given = [{ programs: ["{ abort } [1/4] { x := 1 }"], prior: "1", inputs: {}, laws: ["adequacy"], origin: "" }];
  const checker = await Checker.open(laws, engine, baseline);
  const { tally, failure } = await checker.run({ kind: "batch", plan: {}, given, from: 0, to: 1, milliseconds: 0 });
  return { changes: tally.changes.map(({ kind, right }) => `${kind}, ${right}`), symptom: failure?.symptom };
}

describe("against a baseline", () => {
  const refusing = { ...real, infer: async () => ({ error: { code: "limit", message: "too much" } }) };
  const bounding = {
    ...real,
    infer: async (request) => ({
      ...(await real.infer(request)),
      status: "bounds",
      divergence: { lower: "0", upper: "1/2" },
    }),
  };

  it.each([
    ["the same engine", real, real, [], undefined],
    [
      "no more closed forms",
      { ...real, infer: async (request) => ({ ...(await real.infer(request)), posterior: undefined }) },
      real,
      ["became-refusal, undecided"],
      "became-refusal since the baseline",
    ],
    ["a new fault", plant(real, "abort"), real, ["changed, baseline"], "wrong value"],
    ["a fixed fault", real, plant(real, "abort"), ["changed, engine"], undefined],
    ["a new refusal", refusing, real, ["became-refusal, undecided"], "became-refusal since the baseline"],
    ["new bounds", bounding, real, ["became-bounds, undecided"], "became-bounds since the baseline"],
    ["a new answer", real, refusing, ["improved, undecided"], undefined],
  ])("%s is told for what it is", async (_, engine, baseline, changes, symptom) => {
    expect(await compare(engine, baseline)).toEqual({ changes, symptom });
  });

  it("intervals that were asked for are no loss against a build that cannot give them", async () => {
    const exactOnly = {
      ...real,
      describe: async () => ({ protocol: 1, name: "earlier" }),
      infer: ({ numeric, ...request }) => real.infer(request),
    };
    const given = [{ programs: ["x := unif(0, 2); ?Ex[x]"], prior: "1", inputs: {}, laws: ["reduction"], origin: "" }];
    const checker = await Checker.open(laws, real, exactOnly);
    const { tally, failure } = await checker.run({ kind: "batch", plan: {}, given, from: 0, to: 1, milliseconds: 0 });
    expect([tally.compared, tally.changes, failure]).toEqual([1, [], undefined]);
  });

  it("a large slow-down is reported, and is no finding", async ({ onTestFinished }) => {
    vi.useFakeTimers({ toFake: ["performance"] });
    onTestFinished(() => vi.useRealTimers());
    const slow = { ...real, infer: (request) => vi.advanceTimersByTime(2000) && real.infer(request) };
    expect(await compare(slow, real)).toEqual({ changes: ["slower, undecided"], symptom: undefined });
  });
});

describe("two answers", () => {
  const answer = (posterior: string, violation = "0") => ({
    ...{ status: "exact", posterior, queries: [] },
    ...{ violation: { exact: violation }, divergence: { exact: "0" } },
  });

  it("may write the same value in different ways", () => {
    expect(
      differenceOf(answer("3*t/(4 - t^2)", "exp(-2)"), answer("3*t/((2 - t)*(t + 2))", "1/exp(1)^2"), 0),
    ).toBeUndefined();
  });

  it("differ by however little, unless a tolerance allows it", () => {
    const [before, after] = [answer("1/(2 - x)"), answer("1/(2 - x) + x^3/10^30")];
    expect(differenceOf(before, after, 0)).toMatchObject({ kind: "changed", before: "posterior = 1/(2 - x)" });
    expect(differenceOf(before, after, 1e-9)).toBeUndefined();
  });

  it.each([
    ["equivalent", "different", "changed"],
    ["equivalent", "inductive", "became-bounds"],
    ["different", "unknown", "became-refusal"],
    ["inductive", "equivalent", "improved"],
  ])("%s and then %s count as %s", (before, after, kind) => {
    expect(differenceOf({ verdict: before }, { verdict: after }, 0).kind).toBe(kind);
  });
});
