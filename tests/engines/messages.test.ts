import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { LineSplitter } from "../../properties/engines/lines.js";
import { readDescription, readInference, readVerdict } from "../../properties/engines/messages.js";
import { damagedJson, FUZZING } from "../support/damage.js";

const third = { exact: "1/3", decimal: "0.333333333333333333" };
const INFERENCE = {
  status: "bounds",
  posterior: "x/3",
  violation: third,
  divergence: { lower: "0", upper: "1/1024" },
  queries: [
    { query: "Ex[x]", value: { exact: "oo", decimal: "oo" } },
    { query: "Pr[x]", distribution: { masses: [{ at: "0", value: { exact: "p" } }], rest: third } },
    { query: "Opt[x, p, MAX]", value: third, solutions: [{ p: { root_of: "p^5 + p - 1", lower: "0", upper: "1" } }] },
    { query: "Var[x]" },
  ],
};
const VERDICT = {
  verdict: "different",
  termination: "proved",
  counterexample: { state: { x: 0, y: 1 }, left: { violation: third }, right: { violation: third }, against: "loop" },
};

describe("answers", () => {
  it("are accepted in every form of the protocol", () => {
    expect(readInference(JSON.stringify(INFERENCE), false)).toEqual(INFERENCE);
    expect(readVerdict(JSON.stringify(VERDICT), false)).toEqual(VERDICT);
  });

  it("may have other fields, and null for an absent one", () => {
    const line = JSON.stringify({ ...INFERENCE, posterior: null, error: null, loops: 3, backend: "sympy" });
    expect(readInference(line, false)).toEqual({ ...INFERENCE, posterior: undefined });
  });

  it("may write a counterexample's sides in any form", () => {
    const line = JSON.stringify({ verdict: "different", counterexample: { state: { x: 2 }, left: "x^2", right: "1" } });
    expect(readVerdict(line, false).counterexample.state).toEqual({ x: 2 });
  });

  it("may have only decimals, but only under a tolerance", () => {
    const line =
      '{"status": "exact", "violation": {"decimal": "0.25"}, "divergence": {"decimal": 1e-7}, "queries": []}';
    expect(readInference(line, true)).toMatchObject({ violation: { exact: "0.25" }, divergence: { exact: "1e-7" } });
    expect(readInference(line, false).error.code).toBe("malformed");
  });

  it("keep an engine's own error", () => {
    const line = '{"error": {"code": "unsupported", "message": "no calls", "line": 2}}';
    expect(readInference(line, false)).toEqual({ error: { code: "unsupported", message: "no calls" } });
  });

  it.each([
    ["infer", INFERENCE, readInference, "status"],
    ["check", VERDICT, readVerdict, "verdict"],
    ["describe", { protocol: 1, name: "e", features: ["observe"], tolerance: 1e-9 }, readDescription, "name"],
  ])("to %s, however damaged, are read or refused", (_, valid, read, field) => {
    const property = fc.property(damagedJson(valid), fc.boolean(), (line, floating) => {
      const answer = read(line, floating);
      expect(typeof (answer.error ? answer.error.message : answer[field])).toBe("string");
    });
    fc.assert(property, FUZZING);
  });
});

describe("lines", () => {
  it("do not depend on how the bytes arrive", () => {
    const bytes = Buffer.from("\uFEFFé≔\r\n\n0123456789abcdef\nlast");
    const property = fc.property(fc.integer({ min: 1, max: bytes.length }), (size) => {
      const splitter = new LineSplitter(12);
      const lines = [];
      for (let at = 0; at < bytes.length; at += size) lines.push(...splitter.push(bytes.subarray(at, at + size)));
      expect([...lines, ...splitter.flush()]).toEqual(["é≔", undefined, "last"]);
    });
    fc.assert(property, { seed: 1 });
  });
});
