import { describe, expect, test } from "vitest";
import { renderBars } from "../../cli/render/bars.js";
import { toLatex } from "../../cli/render/latex.js";
import { renderSvg } from "../../cli/render/svg.js";
import { equation, PLAIN } from "../../cli/render/values.js";
import { exitCodeOf, renderVerdict } from "../../cli/render/verdict.js";

const exact = (numerator, denominator) => ({
  exact: `${numerator}/${denominator}`,
  decimal: String(numerator / denominator),
});
const ZERO = { exact: "0", decimal: "0" };

test.each([
  ["3*t/(4 - t^2)", "\\frac{3 \\, t}{4 - t^{2}}"],
  ["(1 - sqrt(1 - c^2))/c", "\\frac{1 - \\sqrt{1 - c^{2}}}{c}"],
  ["1 - 2*exp(-2)*log(2)", "1 - 2 \\, \\mathrm{e}^{-2} \\, \\log\\left(2\\right)"],
  ["-(a - b)*(x1 + 2)^n*3", "-\\left(a - b\\right) \\, \\left(x_{1} + 2\\right)^{n} \\cdot 3"],
  ["a - (b - c) - -d", "a - b + c + d"],
  ["__proto__*exp(1)^2", "\\mathit{\\_\\_proto\\_\\_} \\, \\left(\\mathrm{e}\\right)^{2}"],
  ["oo", "\\infty"],
])("%s in LaTeX", (text, latex) => expect(toLatex(text)).toBe(latex));

test.each([
  [{ lower: "1/3", upper: "2/3" }, "x in [0.3333333333333333, 0.6666666666666667]"],
  [{ lower: "-2/3", upper: "-1/3" }, "x in [-0.6666666666666667, -0.3333333333333333]"],
  [{ lower: "1/(3*10^400)", upper: "oo" }, "x in [3.333333333333333e-401, oo]"],
  [{ lower: "100", upper: "10^20" }, "x in [100, 1e20]"],
  [{ lower: "0", upper: "1 - 1/10^30" }, "x in [0, 1]"],
  [{ lower: "p/2", upper: "exp(-1)" }, "x in [p/2, exp(-1)]"],
  [{ exact: "12", decimal: "12.0" }, "x = 12"],
  [{ exact: "p/2" }, "x = p/2"],
  [exact(1, 4), "x = 1/4 ≈ 0.25"],
])("%j is shown with its bounds rounded outwards", (value, text) => expect(equation("x", value, PLAIN)).toBe(text));

test("bars are in proportion, and the rest has one too", () => {
  const lines = renderBars(
    [
      { label: "0", value: exact(1, 2) },
      { label: "1", value: exact(3, 8) },
    ],
    exact(1, 8),
    PLAIN,
  );
  expect(lines.map((line) => line.match(/█/g).length)).toEqual([32, 24, 8]);
  expect(lines[2]).toMatch(/other .* 1\/8$/);
});

describe("a picture", () => {
  const attributes = (svg, name) =>
    [...svg.matchAll(new RegExp(` ${name}="([\\d.]+)"[^>]*><title>`, "g"))].map((match) => Number(match[1]));

  test("of one axis has bars in proportion, the mass that is not drawn, and its label as text", () => {
    const masses = [
      { at: [0], value: exact(1, 2) },
      { at: [2], value: exact(1, 4) },
    ];
    const svg = renderSvg({ axes: ["[x < 1 & y]"], masses, rest: exact(1, 4) });
    expect(attributes(svg, "height")).toEqual([300, 150]);
    expect(svg).toContain("Mass not drawn: 1/4");
    expect(svg).toContain("[x &#60; 1 &#38; y]");
    expect(svg).not.toContain("x < 1");
  });

  test("of two axes is shaded in proportion", () => {
    const masses = [
      { at: [0, 0], value: exact(4, 5) },
      { at: [1, 3], value: exact(1, 5) },
    ];
    expect(attributes(renderSvg({ axes: ["x", "y"], masses, rest: ZERO }), "fill-opacity")).toEqual([1, 0.25]);
  });

  test("of no mass is still a picture", () => {
    for (const axes of [["x"], ["x", "y"]])
      expect(renderSvg({ axes, masses: [], rest: ZERO })).not.toMatch(/NaN|Infinity/);
  });

  test("needs values for the parameters", () => {
    expect(() => renderSvg({ axes: ["x"], masses: [{ at: [0], value: { exact: "p" } }], rest: ZERO })).toThrow(
      "--param",
    );
  });
});

test.each([
  [{ verdict: "equivalent" }, 0],
  [{ verdict: "different" }, 1],
  [{ verdict: "inductive" }, 3],
  [{ verdict: "unknown" }, 3],
  [JSON.parse('{ "verdict": "conditional", "then": "equivalent" }'), 0],
  [JSON.parse('{ "verdict": "conditional", "then": "inductive" }'), 3],
])("%j exits with %i", (answer, code) => {
  expect(exitCodeOf(answer)).toBe(code);
  expect(renderVerdict(answer, PLAIN)[0]).toContain(answer.then ?? answer.verdict);
});
