import { describe, expect, test } from "vitest";
import {
  parseExpression,
  parsePrior,
  parseProgram,
  parseQuery,
  parseTogether,
  printExpression,
  printProgram,
  printQuery,
  withoutPositions,
} from "../../src/language/index.js";

const parse = (text, options?) => parseProgram(text, options).program;
const tree = (text) => withoutPositions(parse(text));
const grouped = (node) => {
  if (node.kind === "binary") return `(${grouped(node.left)} ${node.operator} ${grouped(node.right)})`;
  return node.kind === "unary" ? `(${node.operator} ${grouped(node.operand)})` : printExpression(node);
};

describe("expressions", () => {
  test.each([
    ["a || b & c", "(a || (b & c))"],
    ["not a = b & c", "((not (a = b)) & c)"],
    ["!!a", "(not (not a))"],
    ["a - b - c < d", "(((a - b) - c) < d)"],
    ["a + b * c % d / e", "(a + (((b * c) % d) / e))"],
    ["-a^b^c", "(- (a ^ (b ^ c)))"],
    ["2^-a * b", "((2 ^ (- a)) * b)"],
    ["a--b", "(a - (- b))"],
    ["[a > 1] * floor(b)", "((indicator (a > 1)) * (floor b))"],
  ])("%s groups as %s", (text, expected) => expect(grouped(parseExpression(text))).toBe(expected));

  test.each([
    ["0.1", 1n, 10n],
    ["2.50", 5n, 2n],
    [".125", 1n, 8n],
    ["0.0", 0n, 1n],
    ["1e-5", 1n, 100000n],
    ["1.5E3", 1500n, 1n],
    ["0.00032", 1n, 3125n],
    ["9007199254740993", 9007199254740993n, 1n],
  ])("%s is exact", (text, numerator, denominator) => {
    expect(parseExpression(text)).toMatchObject({ numerator, denominator });
    expect(parseExpression(printExpression(parseExpression(text)))).toMatchObject({ numerator, denominator });
  });

  test("outcomes side by side are one draw", () => {
    const { outcomes } = parseExpression("1 : 1/3 + 2*x : 2/3");
    expect(outcomes.map(({ value, probability }) => [grouped(value), grouped(probability)])).toEqual([
      ["1", "(1 / 3)"],
      ["(2 * x)", "(2 / 3)"],
    ]);
  });

  test("a term beside the outcomes is added to the draw, with a warning", () => {
    const { program, warnings } = parseProgram("x := x + 1 : 1/2 + 3 : 1/2");
    expect(printProgram(program)).toContain("x := x + (1 : 1/2 + 3 : 1/2)");
    expect(warnings).toEqual([expect.stringContaining("binds tighter")]);
  });

  test("a regrouped sum of thousands of terms keeps its value", () => {
    const terms = Array.from({ length: 5000 }, (_, index) => (index % 3 === 1 ? -index : index));
    const value = (node) =>
      node.kind === "number"
        ? Number(node.numerator)
        : value(node.left) + (node.operator === "+" ? 1 : -1) * value(node.right);
    expect(value(parseExpression(terms.join(" + ").replaceAll("+ -", "- ")))).toBe(terms.reduce((a, b) => a + b));
  });

  test("the formal variable of a generating function is no variable of the program", () => {
    const program = parse("x := iid(1/(2 - z), 3) + sample_pgf(exp(w - 1), w) + iid(1, 2)");
    expect(program.variables.map(({ name }) => name)).toEqual(["x"]);
    expect(program.body[0].value.left.left.summand).toMatchObject({ kind: "pgf", formal: "z" });
  });
});

describe("spellings that mean the same", () => {
  test.each([
    ["x += 2*y; y--", "x := x + 2*y y := y - 1"],
    ["x++ x -= y + 1", "x := x + 1; x := x - (y + 1)"],
    ["diverge", "abort"],
    ["if (x) { y := 1 } { y := 2 }", "if (x) { y := 1 }; else { y := 2 };;"],
    ["if (x) { skip } { y := 1 } [1/2] { }", "if (x) { skip } else { } { y := 1 } [1/2] { }"],
    ["if (x) { } else if (y) { } { } [1] { }", "if (x) { } else { if (y) { } } { } [1] { }"],
    ["x := GEOMETRIC(0.5) + Unif_D(1, 2)", "x := geometric(0.50) + unif(1, 2)"],
    ["observe(x == 1 && !(y == 2))", "observe(x = 1 & not y = 2)"],
    [
      "x\u00a0≔ 2·x × 3 − 1 ⨟ observe(¬x ≠ 1 ∧ x ≤ 2 ∨ x ≥ 3)",
      "x := 2*x*3 - 1; observe(not x != 1 & x <= 2 || x >= 3)",
    ],
    ["\ufeff# a\rx := 1 // b\r\n/* c\n*/ y := x", "x := 1 y := x"],
    ["nat x [2, ∞] nat y [0, \\infty] !Plot[x, y, \\infty]", "nat x [1 + 1, oo] nat y !Plot[x, y]"],
    ["fun f := { nat a nat b return a } x := f(a := 1, b := 2)", "fun f := { nat a nat b return a } x := f(1, 2)"],
    ["fun f := { const K := 2; return K }", "fun f := { return 2 }"],
    ["gro\u0308ße := 1", "größe := 1"],
  ])("%j", (text, plain) => expect(tree(text)).toEqual(tree(plain)));
});

describe("names", () => {
  test("any name but a keyword works", () => {
    const names = ["__proto__", "constructor", "iffy", "exp", "floor", "geometric", "dist", "real", "Pr", "λ"];
    const program = parse(names.map((name) => `${name} := ${name} + 1`).join("\n"));
    expect(program.variables.map(({ name }) => name)).toEqual(names);
  });

  test("a name that is read but never assigned gets a warning", () => {
    expect(parseProgram("count := 1\ny := cuont").warnings).toEqual([
      "line 2: `cuont` is read but never assigned. Did you mean `count`?",
    ]);
    expect(parseProgram("y := x; x := 1").warnings).toEqual([]);
  });

  test("definitions may come in any order, and a function's variables are its own", () => {
    const program = parse(
      "const A := B + 1 const B := 2 fun f := { nat A; return g(A) } fun g := { nat x; return x + A } nat x",
    );
    expect(program.functions[0].result.bindings[0].value.kind).toBe("variable");
    expect(program.functions[1].result.right.kind).toBe("constant");
  });

  test("a parameter with a value is a constant, in priors and queries too", () => {
    const program = parse("rparam __proto__; nparam n; x := bernoulli(__proto__)", {
      parameters: { ["__proto__"]: "1/3" },
    });
    expect(program.parameters.map(({ name }) => name)).toEqual(["n"]);
    expect(printExpression(parsePrior("__proto__*x^n", program).left.value)).toBe("1/3");
    expect(parseQuery("Ex[__proto__]", program).expression.kind).toBe("constant");
  });

  test("programs that are read together share variables, ranges and parameters", () => {
    const { programs } = parseTogether([
      "nat x; nat b; rparam p; const N := 3",
      "bool b; nat x [1, 5]; nat y; y := binomial(N, p)",
    ]);
    expect(printProgram(programs[0])).toBe("nat x [1, 5]\nbool b\nnat y\nrparam p\nconst N := 3\n");
    expect(programs[1].variables).toEqual(programs[0].variables);
  });
});

test.each([
  ["?Pr[x = 1];", "probability", "Pr[x = 1]"],
  ["Pr[b]", "probability", "Pr[b]"],
  ["Pr[x]", "distribution", "Pr[x]"],
  ["Pr[[b]]", "distribution", "Pr[[b]]"],
  ["Var[x^2+1]", "variance", "Var[x^2 + 1]"],
  ["?Opt[x, p, MIN]", "optimum", "Opt[x, p, MIN]"],
  ["!Plot[x, b, 0.99]", "plot", "!Plot[x, b, 0.99]"],
  ["Print", "print", "!Print"],
])("the query %s", (text, kind, printed) => {
  const query = parseQuery(text, parse("nat x; bool b; rparam p"));
  expect([query.kind, printQuery(query)]).toEqual([kind, printed]);
});
