/** What the adapters share must keep a program's meaning, or they would cause faults. The chain judges that. */

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { COMMON_FEATURES, NONLINEAR_FEATURES, NoAnswer } from "../../adapters/shared/adapter.js";
import { requireBoundedLoops, requireFiniteStates } from "../../adapters/shared/bounded.js";
import { withSingleDivisions } from "../../adapters/shared/expressions.js";
import { flatten, programOf } from "../../adapters/shared/flatten.js";
import { DIVERGED, FINISHED, flatFor, flowOf, VIOLATED } from "../../adapters/shared/flow.js";
import { readTree } from "../../adapters/shared/tree.js";
import { unfoldChain } from "../../oracles/index.js";
import { assign, binary, branch, number, statementsIn, VIOLATE, variable } from "../../properties/cases/nodes.js";
import { FAMILIES } from "../../properties/laws/index.js";
import { childrenOf, expressionsOf, hasDraw, parseProgram, printExpression, toJson } from "../../src/language/index.js";

const FEATURES = new Set([...COMMON_FEATURES, ...NONLINEAR_FEATURES, "abort", "while"]);
const BUDGET = { budget: 4000 };
const read = (text) => parseProgram(text).program;

const GENERATED = ["programs", "nested-programs", "loops"].flatMap((name) => {
  const family = Object.values(FAMILIES).find((own) => own.name === name);
  return fc.sample(family.arbitrary(FEATURES), { seed: 1, numRuns: 50 }).map(({ programs }) => programs[0]);
});

const WRITTEN = [
  "x := unif(0 - 2, 1) + 2",
  "x := unif(0, 3); y := binomial(x - 1, 1/3) + unif(x, 4)",
  "x := 5 + iid(bernoulli(1/2) - unif(0, 2), unif(0, 2))",
  "x := bernoulli(1/2); y := [x = 1 & bernoulli(1/x) = 1] + ((0 - 1) : 1/2 + bernoulli(1/3) : 1/2) + 1",
  "fun f := { nat a; nat b; b += a; return b - 1 }; x := f(f(3) + bernoulli(1/2)) + f(0); loop(2) { x += f(x) }",
  "while (bernoulli(1/2) = 1 & x < 3) { x += bernoulli(1/2) }",
];

/** The masses of the first `width` variables. Any others must be 0. */
function meaningOf({ finals, violation, divergence }, width = Infinity) {
  const masses = finals.map(({ state, mass }) => [state.filter((value, index) => index < width || value !== 0n), mass]);
  return [violation, divergence, ...masses].map(String).sort();
}

function expectSameMeaning(lower) {
  const compared = [...WRITTEN, ...GENERATED].filter((text) => {
    const program = read(text);
    const before = unfoldChain(program, BUDGET);
    const after = before.exact && unlessUnsupported(() => unfoldChain(lower(program), { budget: 40_000 }));
    if (after?.exact) expect(meaningOf(after, program.variables.length), text).toEqual(meaningOf(before));
    return after?.exact;
  });
  expect(compared.slice(0, WRITTEN.length)).toEqual(WRITTEN);
  expect(compared.length).toBeGreaterThan(90);
}

function unlessUnsupported(compute) {
  try {
    return compute();
  } catch (error) {
    if (!(error instanceof NoAnswer)) throw error;
  }
}

/** The guarded commands as one loop over a variable for the place. */
function interpreted({ variables, commands }) {
  const pc = variable("pc");
  const ends = { [FINISHED]: [assign("pc", number(0))], [VIOLATED]: [VIOLATE], [DIVERGED]: [{ kind: "abort" }] };
  const moved = ({ to, update }) => [
    ...(update ? [assign(update.target, update.value)] : []),
    ...(ends[to] ?? [assign("pc", number(to + 1))]),
  ];
  const cases = (name, blocks) =>
    blocks.reduceRight(
      (rest, block, index) => [branch(binary(variable(name), "=", number(index + 1)), block, rest)],
      [],
    );
  const blocks = commands.map((command) => {
    if (command.kind === "step") return moved(command.move);
    if (command.kind === "test") return [branch(command.guard, moved(command.yes), moved(command.no))];
    const outcomes = command.moves.map(({ probability }, index) => ({ probability, value: number(index + 1) }));
    return [assign("pc", { kind: "categorical", outcomes }), ...cases("pc", command.moves.map(moved))];
  });
  return programOf({
    variables: [...variables, "pc"],
    body: [assign("pc", number(1)), { kind: "while", guard: pc, body: cases("pc", blocks) }],
  });
}

describe("lowering keeps the meaning of generated programs", () => {
  it("with an engine's own draws", () => expectSameMeaning((program) => programOf(flatten(program, () => true))));

  it("as guarded commands over coins", () =>
    expectSameMeaning((program) => interpreted(flowOf(flatFor(program), { countsRounds: false }))));

  it("and leaves draws only as whole values", () => {
    for (const statement of WRITTEN.flatMap((text) => statementsIn(flatFor(read(text)).body))) {
      const [root] = expressionsOf(statement);
      expect((statement.kind === "assign" ? childrenOf(root) : expressionsOf(statement)).some(hasDraw)).toBe(false);
    }
  });
});

it.each([
  ["x / 3 * 3", "x * 3 / 3"],
  ["x / 10 + y / 5 < 0.3", "(x * 5 + y * 10) / (10 * 5) < 3 / 10"],
  ["floor(1 - x / (y + 1))", "floor((y + 1 - x) / (y + 1))"],
  ["(x / 2)^2", "x^2 / 2^2"],
])("%s becomes a single division", (text, expected) => {
  const rewritten = withSingleDivisions(read(`nat x; nat y; ?Ex[${text}]`).queries[0].expression);
  expect(printExpression(rewritten)).toBe(
    printExpression(read(`nat x; nat y; ?Ex[${expected}]`).queries[0].expression),
  );
});

it("skips only programs that an engine would never finish", () => {
  const [bounded, cyclic, endless] = [
    "x := 9; while (x > 0) { x -= unif(1, 2) }",
    "while (x = 0) { x := bernoulli(1/2) }",
    "while (bernoulli(1/2)) { x += 1 }",
  ].map(read);
  for (const check of [() => requireBoundedLoops(bounded), () => requireFiniteStates(cyclic)])
    expect(check).not.toThrow();
  expect(() => requireBoundedLoops(cyclic)).toThrow(/bounded loops/);
  expect(() => requireFiniteStates(endless)).toThrow(/infinitely many/);
});

it("restores a tree whose function is called before it is defined", () => {
  const program = read("fun f := { return g() + 1 }; fun g := { nat a [0, 3]; return 2 }; x := f()");
  expect(readTree(JSON.parse(JSON.stringify(toJson({ program, queries: [] })))).program).toEqual(program);
});
