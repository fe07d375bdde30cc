import { expect, test } from "vitest";
import { unfoldChain } from "../../oracles/index.js";
import { spell, UNDECLARED } from "../../properties/cases/spellings.js";
import { readCase } from "../../properties/cases/subject.js";
import { loops } from "../../properties/generators/families/loops.js";
import { programs } from "../../properties/generators/families/programs.js";
import { equiv, infer } from "../../src/index.js";
import { mapStatements, parseProgram, printExpression } from "../../src/language/index.js";
import { casesOf } from "../laws/support.js";

const warnedLines = (text, options = {}) =>
  (infer(text, options).warnings ?? [])
    .filter((own) => own.includes("negative"))
    .map((own) => Number(own.match(/\d+/)));

test.each([
  ["a loss in a loop", "while (c = 0) {\n gain -= 3\n c ~ bernoulli(1/4) }", [2]],
  ["a step over 0", "x ~ geometric(1/2)\nwhile (x > 0) { x -= 2 }", [2]],
  ["a variable that nothing reads", "x ~ unif(0, 3)\ny := x - 1\nz := x - 2\n?Ex[x]", [2, 3]],
  ["each round of a `for`, once", "for i in 1..5 {\n x := 2 - i }", [2]],
  ["an argument, and a store in a function", "fun f := { nat a\n a--; return a }\nx := f(0 - 1)", [2, 3]],
  ["the last of many rounds", "x := 300\nwhile (y <= 300) { x--; y++ }", [2]],
  ["a far tail", "while (c = 0) { n++; c ~ bernoulli(1/2) }\ny := 200 - n; ?Ex[n]", [2]],
  ["one value of a wide draw", "x ~ unif(0, 900)\nif (x = 417) { y-- } ?Ex[y]", [2]],
  [
    "the highest of all throws",
    "a ~ unif(1, 6); b ~ unif(1, 6); c ~ unif(1, 6); d ~ unif(1, 6)\ns := 23 - a - b - c - d; ?Ex[a]",
    [2],
  ],
  ["a run that fits the data", "r ~ unif(1, 3); loop(20) { observe(17 ~ binomial(30, r/4)) }\ny := 2 - r; ?Ex[r]", [2]],
  ["a symbolic branch", "rparam p\n{ x-- } [p] { x++ }", [2]],
  ["a guarded step", "x ~ geometric(1/2); if (x > 0) { x -= 1 }", []],
  ["a countdown", "x ~ geometric(1/2); while (x > 0) { x -= 1 }", []],
  ["a countdown from even values", "x := 2 * geometric(1/2); while (x > 0) { x -= 2 }", []],
  ["a part of a whole", "x ~ poisson(3); y ~ binomial(x, 1/2); x -= y", []],
  ["a branch of probability 0", "{ x -= 1 } [0] { x += 1 }", []],
  ["values that were observed away", "x ~ unif(0, 3); observe(x > 0); x -= 1", []],
  ["a clamp that is written out", "x := max(0, unif(0, 3) - 2) + abs(unif(-1, 1))", []],
  ["declared variables", "nat x; x -= 1", []],
])("the warning of a cut-off: %s", (_, text, lines) => {
  expect(warnedLines(text)).toEqual(lines);
});

test("the prior decides whether a store is cut off", () => {
  expect(["x/(2 - x)", "1/(2 - x)"].map((prior) => warnedLines("x -= 1", { prior }))).toEqual([[], [1]]);
});

test("a verdict, which is about all states, has no such warning", () => {
  expect(equiv("x -= 1", "if (x > 0) { x -= 1 }")).toEqual({ verdict: "equivalent" });
});

test("the lines are those at which the chain meets a negative value", () => {
  /** Nothing if the chain cannot tell. */
  const isCutOff = (program, prior, line) => {
    const trap = (value) => ({
      kind: "if",
      guard: { kind: "binary", operator: "<", left: value, right: { kind: "boolean", value: false } },
      ifTrue: parseProgram("observe(1/0)").program.body,
      ifFalse: [],
    });
    const body = mapStatements(program.body, (own) =>
      own.kind === "assign" && own.at.line === line ? [trap(own.value), own] : own,
    );
    try {
      return unfoldChain({ ...program, body }, { prior, budget: 500 }).exact ? false : undefined;
    } catch {
      return true;
    }
  };
  const counts = { true: 0, false: 0, undefined: 0 };
  for (const testCase of [...casesOf(programs, 150), ...casesOf(loops, 30)]) {
    const {
      programs: [tree],
      prior,
    } = readCase(testCase);
    const text = spell({ ...tree, queries: [] }, [UNDECLARED])
      .replaceAll("} else", "}\nelse")
      .replaceAll("} [", "}\n[");
    if (/\b(nat|bool|invariant)\b/.test(text) || !text.includes("-")) continue;
    const { program } = parseProgram(text);
    const warned = warnedLines(text, { prior: printExpression(prior), queries: ["Pr[true]"], precision: 0.1 });
    for (const [index, line] of text.split("\n").entries()) {
      if (!line.includes("-")) continue;
      const expected = isCutOff(program, prior, index + 1);
      counts[String(expected)]++;
      if (expected !== undefined) expect(warned.includes(index + 1), `line ${index + 1} of\n${text}`).toBe(expected);
    }
  }
  expect(Math.min(counts.true, counts.false)).toBeGreaterThan(10);
});

test("the search ends where the work has no limit", () => {
  const text = "x := 2 * geometric(1/2); while (x > 0) { x -= 2; y += unif(0, 3) }; ?Ex[y]";
  expect(warnedLines(text, { limits: { work: Infinity } })).toEqual([]);
});
