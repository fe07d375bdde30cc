import { describe, expect, test } from "vitest";
import { hunt } from "../../properties/campaign/hunt.js";
import { caseOf, outcomeOf } from "./support.js";
import { tableEngine } from "./table-engine.js";

const exact = (text) => ({ exact: text });
const answering = (answer) => ({ infer: async () => answer, check: async () => answer, equiv: async () => answer });

/** A right answer to what adequacy asks about `COIN`. */
const COIN = caseOf("x := bernoulli(1/3)", { command: "infer" });
const coin = (changes = {}) => ({
  status: "exact",
  posterior: "(2 + x)/3",
  violation: exact("0"),
  divergence: exact("0"),
  queries: ["2/3", "1/3", "1"].map((value) => ({ value: exact(value) })),
  ...changes,
});

describe("another correct engine gets no finding", () => {
  test.each([[{}], [{ tolerance: 1e-9 }], [{ features: ["observe", "comparison", "unif", "if"] }]])(
    "%j",
    async (description) => {
      expect((await hunt(tableEngine(description), { seed: 3, runs: 60 })).finding).toBeUndefined();
    },
  );

  test("rounded decimals need a tolerance", async () => {
    const engine = tableEngine({ tolerance: 1e-9 });
    expect(await outcomeOf("adequacy", COIN, engine, 1e-9)).toMatchObject({ kind: "pass" });
    expect(await outcomeOf("adequacy", COIN, engine, 1e-13)).toMatchObject({ kind: "fail" });
  });
});

describe("an answer", () => {
  test("that is right passes, in any form", async () => {
    expect(await outcomeOf("adequacy", COIN, answering(coin()))).toMatchObject({ kind: "pass" });
    expect(await outcomeOf("adequacy", COIN, answering(coin({ posterior: undefined })))).toMatchObject({
      kind: "pass",
    });
    const unusual = coin({ posterior: "exp(0)*(4 - x^2)/(6 - 3*x)", violation: { lower: "-1", upper: "oo" } });
    expect(await outcomeOf("adequacy", COIN, answering(unusual))).toMatchObject({ kind: "pass" });
  });

  test.each([
    [{ violation: exact("1/10^40") }, "wrong value"],
    [{ divergence: { lower: "1/2", upper: "1" } }, "wrong value"],
    [{ posterior: "(2 + x)/3 + x^7/10^40" }, "wrong value"],
    [{ violation: { exact: "0", decimal: "1e-30" } }, "decimal"],
    [{ status: "undefined" }, "status"],
    [{ status: "fine" }, "malformed"],

    [{ posterior: "(2 + q)/3" }, "malformed"],
    [{ violation: exact("1/0") }, "malformed"],
    [{ violation: exact("zero!") }, "malformed"],
    [{ violation: null }, "malformed"],
    [{ violation: { lower: "1", upper: "0" } }, "malformed"],
    [{ queries: [] }, "malformed"],
    [{ queries: [null, 3, {}] }, "malformed"],
  ])("with %j fails as %s", async (changes, symptom) => {
    expect(await outcomeOf("adequacy", COIN, answering(coin(changes)))).toMatchObject({ kind: "fail", symptom });
  });

  test("that is wrong comes with both oracles' distributions", async () => {
    const { comparison } = await outcomeOf("adequacy", COIN, answering(coin({ posterior: "x" })));
    expect(comparison[0]).toEqual({
      label: "x = 0",
      engine: expect.closeTo(2 / 3),
      chain: expect.closeTo(2 / 3),
      sampler: expect.closeTo(2 / 3, 1),
    });
  });

  test.each([
    [null, "malformed"],
    [{ verdict: "inductive" }, "malformed"],
    [{ verdict: "different" }, "refutes everything"],
    [{ verdict: "different", counterexample: { state: { x: -1 } } }, "counterexample out of range"],
    [{ verdict: "different", counterexample: { state: { x: 1 } } }, "false counterexample"],
    [{ verdict: "different", counterexample: { state: { x: 900 } } }, "counterexample not smallest"],
  ])("%j on a pair fails as %s", async (answer, symptom) => {
    const pair = caseOf(["if (x > 40) { x := 0 }", "skip"], { command: "equiv" });
    expect(await outcomeOf("counterexamples-are-real", pair, answering(answer))).toMatchObject({
      kind: "fail",
      symptom,
    });
  });

  test("needs no outputs in its counterexample", async () => {
    const pair = caseOf(["if (x > 40) { x := 0 }", "skip"], { command: "equiv" });
    const answer = { verdict: "different", counterexample: { state: { x: 41 }, left: "1", right: 7 } };
    expect(await outcomeOf("counterexamples-are-real", pair, answering(answer))).toMatchObject({ kind: "pass" });
  });
});

describe("a refusal", () => {
  const refusing = (code) => answering({ error: { code, message: "No." } });

  test.each(["unsupported", "limit", "timeout"])("%s skips", async (code) => {
    expect(await outcomeOf("adequacy", COIN, refusing(code))).toEqual({ kind: "skip", reason: code });
  });

  test.each(["domain", "syntax", "invariant", "crash"])("%s on a valid program fails", async (code) => {
    expect(await outcomeOf("adequacy", COIN, refusing(code))).toMatchObject({ kind: "fail", symptom: code });
  });

  test("of a query that divides by zero is no finding", async () => {
    const testCase = caseOf("x := bernoulli(1/2)", { queries: "Ex[1/x]" });
    expect(await outcomeOf("queries", testCase, refusing("crash"))).toEqual({
      kind: "skip",
      reason: "invalid program",
    });
  });

  test.each([
    ["x := bernoulli(3/2)", "invalid program"],
    ["x := geometric(1/2); y := bernoulli(x/100000)", "possibly invalid program"],
  ])("of %s is no finding", async (program, reason) => {
    expect(await outcomeOf("adequacy", caseOf(program), refusing("domain"))).toEqual({ kind: "skip", reason });
  });
});

test("a check that could not have failed is a skip", async () => {
  const outcome = await outcomeOf("adequacy", caseOf("while (true) { x += 1 }"), tableEngine());
  expect(outcome).toEqual({ kind: "skip", reason: "the oracles' interval is too wide" });
});
