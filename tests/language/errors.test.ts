import { describe, expect, test } from "vitest";
import {
  decodeSource,
  parsePrior,
  parseProgram,
  parseQuery,
  parseTogether,
  printProgram,
} from "../../src/language/index.js";

function refusal(act) {
  try {
    act();
  } catch (error) {
    return error.toJSON();
  }
  throw new Error("accepted");
}

test.each([
  ["nat x\nx = 1", "syntax", 2, 3, ":="],
  ["if (x := 1) { }", "syntax", 1, 7, "To compare"],
  ["nat x\nif (x = 0) {\n  x := 1\n", "syntax", 2, 12, "never closed"],
  ["while (x) {\n  if (y) {\n    skip\n  x := 1\n}\n?Ex[x]", "syntax", 2, 10, "never closed"],
  ["{ x := 1 [1/2] { x := 2 }", "syntax", 1, 1, "never closed"],
  ["x := (1 + 2\ny := 1", "syntax", 1, 6, "never closed"],
  ["skip /* a", "syntax", 1, 6, "*/"],
  ["skip }", "syntax", 1, 6, "closes no block"],
  ["whlie (x) { }", "syntax", 1, 1, "`while`"],
  ["if x = 1 { }", "syntax", 1, 4, "if (…)"],
  ["observe(x and y)", "syntax", 1, 11, "`&`"],
  ["observe(x | y)", "syntax", 1, 11, "`||`"],
  ["x := 2x", "syntax", 1, 6, "2*x"],
  ["x := 2**3", "syntax", 1, 8, "`^`"],
  ["x := 1 : 1 - p + 0 : p", "syntax", 1, 20, "(1 - p)"],
  ["nat x, y", "syntax", 1, 6, "own declaration"],
  ["skip\rnat x", "syntax", 2, 1, "top"],
  ["?Ex[x] x := 1", "syntax", 1, 8, "queries"],
  ["?pr[x]", "syntax", 1, 2, "`Pr`"],
  ["loop := 1", "syntax", 1, 6, "reserved"],
  ["nat oo", "syntax", 1, 5, "reserved"],
  ["x := oo", "syntax", 1, 6, "reserved"],
  ["{ } [1/2] { } [1/2] { }", "syntax", 1, 15, "braces"],
  ["fun f := { nat a }", "syntax", 1, 18, "return"],
  ["nat count\r\ncuont := 1", "type", 2, 1, "`count`"],
  ["x := bernouli(1/2)", "type", 1, 6, "`bernoulli`"],
  ["x := uniform(1, 2)", "type", 1, 6, "`unif`"],
  ["x := unif(1)", "type", 1, 6, "unif(a, b)"],
  ["nat x\nrparam x", "type", 2, 8, "already declared"],
  ["rparam p\np := 1", "type", 2, 1, "parameter"],
  ["const N := 1\nN++", "type", 2, 1, "constant"],
  ["const N := N", "type", 1, 12, "itself"],
  ["const N := bernoulli(1/2)", "type", 1, 12, "constant"],
  ["nat x\nloop(x) { }", "type", 2, 6, "while"],
  ["fun f := { nat a; return a }\nx := f(1, 2)", "type", 2, 6, "at most 1"],
  ["fun f := { nat a; nat b; return a }\nx := f(1, a := 2)", "type", 2, 11, "two values"],
  ["nat x\nfun f := { return x }", "type", 2, 19, "own variables"],
  ["x := exp(1)", "type", 1, 6, "generating function"],
  ["x := iid(x*y, 2)", "type", 1, 12, "one variable"],
  ["x := iid(x % 2, 2)", "type", 1, 12, "generating function"],
  ["?Ex[bernoulli(1/2)]", "type", 1, 5, "query"],
  ["nat x\n?Opt[x, x, MAX]", "type", 2, 9, "parameter"],
  ["!Plot[x, y, z]", "type", 1, 1, "one or two"],
  ["while (x) { } invariant { while (x) { } }", "type", 1, 27, "loop-free"],
  ["fun f := { while (true) { } return 1 }\nwhile (x) { } invariant { x := f() }", "type", 1, 12, "loop-free"],
  ["nat x [5, 2]", "domain", 1, 5, "empty"],
  ["real x", "unsupported", 1, 1, "real"],
  ["nat x\ndist d", "unsupported", 2, 1, "dist"],
  ["x := unif_c(0, 1)", "unsupported", 1, 6, "unif_c"],
  ["fun f := { return g() }\nfun g := { return f() }", "unsupported", 2, 19, "recursion"],
  ["nparam n; nat x [0, n]", "unsupported", 1, 21, "--param"],
])("%j is a %s error", (text, code, line, column, mention) => {
  expect(refusal(() => parseProgram({ text, file: "a.pgcl" }))).toEqual({
    code,
    file: "a.pgcl",
    line,
    column,
    message: expect.stringContaining(mention),
  });
});

test.each([
  [{ n: "1/2" }, "domain"],
  [{ n: "-1" }, "domain"],
  [{ p: "1/0" }, "domain"],
  [{ p: "1/" }, "syntax"],
  [{ p: "n" }, "type"],
  [{ q: "1" }, "type"],
  [{ p: "10^10^10" }, "limit"],
])("the parameter values %j are a %s error", (parameters, code) => {
  expect(refusal(() => parseProgram("rparam p; nparam n", { parameters })).code).toBe(code);
});

test.each([
  ["nat x [0, 3]", "nat x [0, 4]"],
  ["bool x", "nat x [0, 2]"],
  ["nat x", "rparam x"],
  ["nparam x", "rparam x"],
  ["x := 1", "const x := 1"],
])("%j conflicts with %j", (first, second) => {
  expect(refusal(() => parseTogether([first, second])).code).toBe("type");
});

test("priors and queries know only the program's names", () => {
  const { program } = parseProgram("total := 1");
  expect(refusal(() => parsePrior("1/(2 - totl)", program))).toMatchObject({
    code: "type",
    file: "<prior>",
    column: 8,
  });
  expect(refusal(() => parseQuery("Ex[totl]", program)).message).toContain("`total`");
});

describe("limits", () => {
  const chain = (length, link) => Array.from({ length }, (_, index) => link(index)).join("\n");

  test.each([
    ["parentheses", (n) => `x := ${"(".repeat(n)}1${")".repeat(n)}`],
    ["blocks", (n) => `${"query {".repeat(n)}${"}".repeat(n)}`],
    ["else if", (n) => `${"if (x) { } else ".repeat(n)} { }`],
    ["minus signs", (n) => `x := ${"-".repeat(n)}1`],
    ["negations", (n) => `x := ${"!".repeat(n)}1`],
    ["powers", (n) => `x := ${"1^".repeat(n)}1`],
    ["remainders", (n) => `x := ${"9 % ".repeat(n)}1`],
    ["draws", (n) => `x := ${"poisson(".repeat(n)}1${")".repeat(n)}`],
    ["constants", (n) => `const c0 := 1\n${chain(n, (i) => `const c${i + 1} := c${i}`)}`],
    ["calls", (n) => `${chain(n, (i) => `fun f${i} := { return f${i + 1}() }`)} fun f${n} := { return 1 }`],
  ])("%s nest 490 deep, and far deeper is refused", (_, build) => {
    const printed = printProgram(parseProgram(build(490)).program, { sugar: true });
    expect(printProgram(parseProgram(printed).program, { sugar: true })).toBe(printed);
    expect(refusal(() => parseProgram(build(20_000)))).toMatchObject({
      code: "limit",
      message: expect.stringContaining("--max-nesting"),
    });
  });

  test("a categorical draw may have thousands of outcomes", () => {
    const text = `x := ${chain(5000, (i) => `${i} : 1/5001 +`)} 5000 : 1/5001`;
    expect(parseProgram(text).program.body[0].value.outcomes).toHaveLength(5001);
  });

  test.each([
    ["a long text", "skip ".repeat(10), { size: 20 }, "--max-size"],
    ["a dense text", ";".repeat(2_000_001), {}, "--max-size"],
    ["a huge number", "x := 1e999999999", {}, "--max-bits"],
    ["many long numbers", "x := 1e400 + 1e400 + 1e400", { size: 1000 }, "--max-size"],
    ["a tiny number", "x := 1e-999999999", {}, "--max-bits"],
    [
      "constants that double",
      `const c0 := 1\n${chain(60, (i) => `const c${i + 1} := c${i} + c${i}`)}`,
      {},
      "--max-size",
    ],
  ])("%s is refused", (_, text, limits, flag) => {
    expect(refusal(() => parseProgram(text, { limits }))).toMatchObject({
      code: "limit",
      message: expect.stringContaining(flag),
    });
  });
});

describe("encodings", () => {
  const text = "# “Würfel” €\nx := 1";
  const utf16 = (characters) => Buffer.from(characters, "utf16le");

  test.each([
    ["UTF-8", Buffer.from(text)],
    ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16LE", utf16(text)],
    ["UTF-16LE with a mark", utf16(`\ufeff${text}`)],
    ["UTF-16BE", utf16(text).swap16()],
    ["UTF-16BE with a mark", utf16(`\ufeff${text}`).swap16()],
    ["Windows-1252", Buffer.from("# \x93W\xfcrfel\x94 \x80\nx := 1", "latin1")],
  ])("%s", (_, bytes) => expect(decodeSource(bytes)).toBe(text));

  test("a binary file is named as one", () => {
    expect(
      refusal(() => decodeSource(Buffer.from("\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "latin1"), "a.png")).message,
    ).toContain("a.png is binary");
  });
});
