import { describe, expect, test } from "vitest";
import { unfoldChain } from "../../oracles/index.js";
import { FEATURES, featuresOf, isOriginal, sizeOf } from "../../properties/cases/features.js";
import { probesOf } from "../../properties/cases/probes.js";
import { COMMON_SPELLINGS, RARE_SPELLINGS, spell } from "../../properties/cases/spellings.js";
import { listed, readCase, readConcrete } from "../../properties/cases/subject.js";
import { REWRITES, rewritten } from "../../properties/cases/transforms/rewrites.js";
import { driftingLoops } from "../../properties/generators/families/checked-loops.js";
import { programs } from "../../properties/generators/families/programs.js";
import { rewrittenPairs } from "../../properties/generators/families/rewritten-pairs.js";
import { firstDifference } from "../../properties/laws/judging/difference.js";
import { parseProgram } from "../../src/language/index.js";
import { caseOf, casesOf, FAMILIES } from "./support.js";

describe("generated cases", () => {
  const cases = FAMILIES.flatMap((family) => casesOf(family, family === programs ? 600 : 40, new Set(FEATURES)));

  test("parse, and meet no domain error unless they are marked invalid", () => {
    for (const testCase of cases.filter(({ inputs }) => !inputs.invalid)) {
      const { programs: trees, prior } = readConcrete(testCase);
      const starts = trees.length > 1 ? probesOf(trees, 6).map((state) => ({ state })) : [{ prior }];
      for (const tree of trees) {
        for (const start of starts)
          expect(() => unfoldChain(tree, { ...start, budget: 100 }), testCase.programs.join("\n")).not.toThrow();
      }
    }
  });

  test("give `iid` a draw in each branching loop, since it would otherwise read a generating function", () => {
    const texts = casesOf(driftingLoops, 3000, new Set(FEATURES)).map((testCase) => readCase(testCase).programs[0]);
    const steps = texts.map(({ body }) => body[0].body?.[0]?.value).filter((value) => value?.kind === "iid");
    expect(steps.length).toBeGreaterThan(20);
    expect(steps.filter(({ summand }) => summand.kind === "pgf" && summand.series.kind === "number")).toEqual([]);
  });

  test("reach every feature and every spelling", () => {
    expect(new Set(cases.flatMap((testCase) => [...featuresOf(testCase)]))).toEqual(new Set(FEATURES));
    const spellings = cases.flatMap(({ inputs }) => listed(inputs.spelling));
    expect(spellings).toEqual(expect.arrayContaining([...COMMON_SPELLINGS, ...RARE_SPELLINGS]));
  });

  test("depend on the seed alone", () => {
    expect(casesOf(programs, 20)).toEqual(casesOf(programs, 20));
  });

  test("are seldom trivial", () => {
    const chains = casesOf(programs, 400)
      .map(readCase)
      .map(({ programs: [tree], prior }) => unfoldChain(tree, { prior, budget: 250 }));
    expect(chains.filter(({ exact, finals }) => exact && finals.length <= 1).length).toBeLessThan(40);
  });
});

describe("an engine's features", () => {
  test.each([
    [["observe", "comparison", "bernoulli"]],
    [FEATURES.filter((name) => !["observe", "poisson", "while", "prior"].includes(name))],
    [[]],
  ])("limit what is generated: %j", (allowed) => {
    const features = new Set(allowed);
    const open = FAMILIES.filter((family) => family.arbitrary(features));
    expect(open).toContain(programs);
    for (const testCase of open.flatMap((family) => casesOf(family, 8, features))) {
      expect([...allowed, "assign", "skip", "Pr"]).toEqual(expect.arrayContaining([...featuresOf(testCase)]));
    }
  });

  test("hold a newer one only if they list it", () => {
    const drawsIt = (features?) =>
      casesOf(programs, 300, features).some(({ programs: [text] }) => text.includes("negbinomial"));
    expect([drawsIt(), drawsIt(new Set(FEATURES.filter(isOriginal))), drawsIt(new Set(FEATURES))]).toEqual([
      false,
      false,
      true,
    ]);
  });

  test("are read from the tree", () => {
    const testCase = caseOf(
      "bool b; nat x; x := geometric(1 - 1/3); if (x % 2 = 1) { b := 1 }",
      { queries: "Var[x]" },
      "x",
    );
    expect([...featuresOf(testCase)].sort()).toEqual([
      "Var",
      "assign",
      "bool",
      "comparison",
      "geometric",
      "if",
      "prior",
      "remainder",
    ]);
    expect(sizeOf(testCase)).toBe(3);
  });
});

test.each(Object.keys(REWRITES))("the rewrite %s changes the text and keeps the meaning", (name) => {
  const { program: left } = parseProgram(`nat x; nat y
    x += bernoulli(1/3); y += unif(0, 1)
    if (x < 2 & y != 1) { x := binomial(y, 1/4) + geometric(9/10) } else { loop(2) { y += poisson(1/9) } }
    { observe(x = 1 || y > 0) } [1/3] { abort }`);
  const right = { ...left, body: rewritten(left.body, [name], left) };
  expect(spell(right)).not.toBe(spell(left));
  expect(firstDifference({ left, right, normalized: false }, probesOf([left], 6))).toBeUndefined();
});

test("rewritten pairs agree by the chain", () => {
  for (const testCase of casesOf(rewrittenPairs, 200)) {
    const [left, right] = readConcrete(testCase).programs;
    expect(
      firstDifference({ left, right, normalized: false }, probesOf([left], 4)),
      testCase.programs.join("\n"),
    ).toBeUndefined();
  }
});

test.each([...COMMON_SPELLINGS, ...RARE_SPELLINGS])("the spelling %s keeps the program", (spelling) => {
  const { program } = parseProgram(`nat x; nat y [1, \\infty]
    x := binomial(3, 1/2) * unif(1, 2) - 1; y := y + 1
    if (x <= 1 & not (y != 2) || x >= 3) { abort } else { if (x = 2) { x := x - 2 } else { skip } }`);
  const text = spell(program, [spelling]);
  expect(spell(parseProgram(text).program).replace("tick(1)", "skip")).toBe(spell(program));
});
