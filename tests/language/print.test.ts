import fc from "fast-check";
import { expect, test } from "vitest";
import {
  mapExpression,
  mapStatements,
  parseExpression,
  parseProgram,
  printExpression,
  printProgram,
  printStatement,
  SUGARS,
  withoutPositions,
} from "../../src/language/index.js";

const EVERYTHING = `nat x
nat y [1, 9]
bool b
rparam p
nparam n
const N := 3
fun f := {
  nat u
  nat v
  observe(u < N)
  return u + v
}
x := x + 1
y := y - (x + f(1, 2))
x := f(v := 0.25*unif(1, 4))
{ abort } [1 - p] { x := 1 : 1/3 + (x + 1) : 2/3 }
if (x = 1 & (not b)) { skip } else {
  if ((2*x) % 3 != 1) { x := iid(geometric(p) + 1, y) } else { }
}
{ } [1/2] { x := iid(z/(2 - z), x) + sample_pgf(exp(n*(w - 1)), w) }
while (x > 0) { x := x - 1 } invariant { x := 0 }
loop(N) {
  query { observe([b] + floor(x/2) >= 1) }
}
?Pr[b]
?Opt[x, p, MAX]
!Print
!Plot[x, y, 10]
`;

const sugars = fc.subarray([...SUGARS]);

test("the plain spelling is printed as it was read", () => {
  expect(printProgram(parseProgram(EVERYTHING).program)).toBe(EVERYTHING);
});

test.each(SUGARS)("the spelling %s changes the text and not the tree", (sugar) => {
  const { program } = parseProgram(EVERYTHING);
  const text = printProgram(program, { sugar: [sugar] });
  expect(text).not.toBe(EVERYTHING);
  expect(withoutPositions(parseProgram(text).program)).toEqual(withoutPositions(program));
});

test("every grouping of operators survives printing", () => {
  const { node } = fc.letrec((tie) => ({
    node: fc.oneof(
      { maxDepth: 5 },
      fc.constantFrom("x", "2", "0.5", "true").map((text) => withoutPositions(parseExpression(text))),
      fc.record({
        kind: fc.constant("unary"),
        operator: fc.constantFrom("-", "not", "indicator"),
        operand: tie("node"),
      }),
      fc.record({
        kind: fc.constant("binary"),
        operator: fc.constantFrom("+", "-", "*", "/", "%", "^", "=", "<", "&", "||"),
        left: tie("node"),
        right: tie("node"),
      }),
      fc.record({
        kind: fc.constant("categorical"),
        outcomes: fc.array(fc.record({ value: tie("node"), probability: tie("node") }), { minLength: 1, maxLength: 2 }),
      }),
    ),
  }));
  fc.assert(
    fc.property(node, sugars, (expression, sugar) => {
      expect(withoutPositions(parseExpression(printExpression(expression, { sugar })))).toEqual(expression);
    }),
    { seed: 1, numRuns: 1500 },
  );
});

test("rewriting leaves formal variables alone, and may drop statements", () => {
  const [statement] = parseProgram("if (x) { skip; x := iid(x/(2 - x), x) }").program.body;
  const rename = (node) => (node.kind === "variable" ? { ...node, name: "y" } : node);
  const [rewritten] = mapStatements([statement], (inner) => {
    if (inner.kind === "skip") return [];
    return inner.kind === "assign" ? { ...inner, value: mapExpression(inner.value, rename) } : inner;
  });
  expect(printStatement(rewritten)).toBe("if (x) { x := iid(x/(2 - x), y) } else { }");
});
