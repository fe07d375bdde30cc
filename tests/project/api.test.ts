/** What is exported is promised to every later release. Add to these lists with care, and never take from them. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import Fraction from "fraction.js";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { CredipError, check, equiv, infer } from "../../src/index.js";
import { ROOT } from "../support/command.js";

const ENTRY_POINTS = [
  {
    name: "credip",
    source: "src/index.ts",
    values: "CredipError check equiv infer",
    types: `CommonOptions Counterexample DistributionAnswer EquivOptions ErrorCode ExactValue InferAnswer InferOptions
      IntervalValue Limits QueryAnswer Solution Source Value VerdictAnswer`,
  },
  {
    name: "credip/testing",
    source: "properties/testing.ts",
    values: `assertLaws builtInEngine chain commandEngine corpusTests defineFamily defineLaw families laws parse print
      rewrite sample variablesOf`,
    types: `Case ChainResult CheckRequest Context CorpusTest Engine EngineDescription EquivRequest Family InferRequest Law
      LawOptions LawSummary OracleOptions Outcome Refusal SampleResult Bounds Expression LawKit Program Statement`,
  },
];

function exportsOf(path: string): string[] {
  const program = ts.createProgram([path], { noResolve: true, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  return checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path))).map(({ name }) => name);
}

describe.each(ENTRY_POINTS)("$name", ({ name, source, values, types }) => {
  const names = `${values} ${types}`.split(/\s+/);

  test("exports exactly the promised names", async () => {
    expect(exportsOf(join(ROOT, source)).sort()).toEqual(names.toSorted());
    expect(Object.keys(await import(name)).sort()).toEqual(values.split(/\s+/));
  });

  test("is listed in the manual", () => {
    const page = readFileSync(join(ROOT, "docs/api.md"), "utf8");
    expect(names.filter((exported) => !new RegExp(`\`${exported}[\`(]`).test(page))).toEqual([]);
  });
});

test("a parameter's value may be a Fraction", () => {
  const parameters = { p: new Fraction(1, 3) };
  const [coin, third] = ["rparam p; x := bernoulli(p)", "x := bernoulli(1/3)"];
  expect(infer(coin, { parameters, queries: ["Ex[x]"] }).queries[0].value.exact).toBe("1/3");
  expect(equiv(coin, third, { parameters }).verdict).toBe("equivalent");
});

test("a refusal is a CredipError with its place", () => {
  const refuse = () => check({ text: "skip\nx = 1", file: "loop.pgcl" }, "skip");
  expect(refuse).toThrow(CredipError);
  expect(refuse).toThrow(expect.objectContaining({ code: "syntax", at: { file: "loop.pgcl", line: 2, column: 3 } }));
});
