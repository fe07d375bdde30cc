/** The adapters whose engines are not installed here: what they write, and how they read an answer. */

import { describe, expect, it } from "vitest";
import { Output } from "../../adapters/genfer/output.js";
import * as genfer from "../../adapters/genfer/translate.js";
import * as prism from "../../adapters/prism/translate.js";
import * as problog from "../../adapters/problog/translate.js";
import { isOpen, numberOf, parseLisp } from "../../adapters/psi/lisp.js";
import * as psi from "../../adapters/psi/translate.js";
import { simplified } from "../../adapters/shared/answers.js";
import { flatFor, flowOf } from "../../adapters/shared/flow.js";
import { number } from "../../properties/cases/nodes.js";
import { parseProgram } from "../../src/language/index.js";

const read = (text) => parseProgram(`nat x; nat y; ${text}`).program;

describe("PSI", () => {
  it.each([
    ["x := y - 1", false, "x = max(0, y - 1);"],
    ["x := iid(geometric(1/2), y)", false, "x = if y > 0 { negBinomial(y, 1 / 2) } else { 0 };"],
    ["observe(x > 0 & 1/x < 1)", false, "observe((x > 0) && ((1 / x) < 1));"],
    ["observe(x > 0 & 1/x < 1)", true, "observe(if x > 0 { (1 / x) < 1 } else { false });"],
  ])("writes %s (dp: %s)", (text, isDp, line) => expect(psi.translate(read(text), [number(1)], isDp)).toContain(line));

  it.each([
    ["(+ (/ -1 2) (* 2 (^ 3 -1)))", "1/6"],
    ["(* (ite (not (= (^ e -2) 0)) 1 0) 5)", "5"],
    ["(* (ite (<= 1 0) 1 0) (/ 1 0))", "0"],
  ])("reads %s", (text, value) => expect(simplified(numberOf(parseLisp(text)), false)).toBe(value));

  it("sees an open sum, and takes a free variable for a fault", () => {
    expect(["(* 2 (sum ξ₁ ξ₁))", "(* 2 3)"].map(parseLisp).map(isOpen)).toEqual([true, false]);
    expect(() => numberOf(parseLisp("(+ 1 x)"))).toThrow(/the name `x`/);
  });
});

describe("Genfer", () => {
  const written = (text) => genfer.translate(genfer.flatFor(read(text)), number(0));

  it.each([
    ["x := y + 2*x - 3", "x := 2 * x;\nx += y;\nx -= 3;"],
    ["x := unif(1, 3)", "x ~ UniformDisc(1, 4);"],
    ["observe(poisson(x/2) = 3)", "observe 3 ~ Poisson(1/2 * x);"],
    ["x += iid(bernoulli(1/3), y)", "x +~ Binomial(y, 1/3);"],
    ["observe(x - 1 < 1/2)", "tmp1 := 2 * x;\nobserve tmp1 < 3;"],
    ["while (x + y < 3) { x += 1 }", "while tmp1 < 3 {\n  x += 1;\n  tmp1 := x;\n  tmp1 += y;\n}"],
  ])("writes %s", (text, lines) => expect(written(text)).toContain(lines));

  it.each(["x := x - y", "x := x * y"])("leaves out %s", (text) =>
    expect(() => written(text)).toThrow(expect.objectContaining({ code: "unsupported" })),
  );

  it("reads points and intervals, and takes NaN for a fault", () => {
    const output = new Output("Mean:  E ∈ [0.5, inf]\nNormalized:   p(1) / Z = 1/3\nVariance:  V = NaN", "");
    expect([output.read("E").lower.toFraction(), output.read("E").upper]).toEqual(["1/2", undefined]);
    expect([output.read("p(1) / Z").upper.toFraction(), output.find("p(1)")]).toEqual(["1/3", undefined]);
    expect(() => output.read("V")).toThrow(expect.objectContaining({ code: "crash" }));
  });
});

it("stores an integer in PRISM, and gives a value that can be negative two rewards", () => {
  const { queries, ...program } = read("x := (y - 2) / 2; ?Ex[x - y]");
  expect(prism.moduleOf(flowOf(flatFor(program), { countsRounds: false })).join()).toContain(
    "(x'=max(0, floor((y - 2) / 2)))",
  );
  expect(prism.measureOf(queries[0].expression, "value").properties).toHaveLength(2);
});

it("gives each round of a loop its own fact in ProbLog", () => {
  const flow = flowOf(flatFor(read("while (x < 2) { { x += 1 } [1/3] { x += 2 } }")), { countsRounds: true });
  expect(problog.translate(flow, [])).toContain("1/3::draw1(0, Round1); 2/3::draw1(1, Round1).");
});
