import fc from "fast-check";
import Fraction from "fraction.js";
import { expect, test } from "vitest";
import { evaluatorOf, unfoldChain } from "../../oracles/index.js";
import { startMeter } from "../../src/algebra/control/meter.js";
import { Rational } from "../../src/algebra/numbers/rational.js";
import { CredipError, DEFAULT_LIMITS, parseProgram, parseQuery } from "../../src/language/index.js";
import { ceilingsAfter, declaredCeilings, rangeOf } from "../../src/semantics/analysis/ranges.js";

const expressionOver = (atoms) =>
  fc.letrec((tie) => ({
    any: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...atoms),
      fc
        .tuple(tie("any"), fc.constantFrom("+", "-", "*", "/", "%", "<"), tie("any"))
        .map((parts) => `(${parts.join(" ")})`),
      fc
        .tuple(tie("any"), fc.constantFrom("2", "3", "x", "(0 - 1)"))
        .map(([base, exponent]) => `(${base} ^ ${exponent})`),
      tie("any").map((operand) => `floor(${operand})`),
      tie("any").map((operand) => `(-${operand})`),
    ),
  })).any;

const PLAIN = ["x", "y", "1", "3", "0.5"];
const DRAWN = ["x", "y", "2", "unif(-1, 2)", "binomial(y, 1/2)", "iid(unif(1, 2), x)", "(1 : 1/2 + 4 : 1/2)"];
const assignment = fc
  .tuple(fc.constantFrom("x", "y"), expressionOver(DRAWN))
  .map(([name, value]) => `${name} := floor(${value})`);
const statement = fc.oneof(
  assignment,
  fc.tuple(assignment, assignment).map(([left, right]) => `if (x < y) { ${left} } else { ${right} }`),
  assignment.map((body) => `loop(2) { ${body} }`),
  fc.constantFrom("while (x < 5) { x += unif(1, 3) }", "observe(3 >= y & x < 2)"),
);

function valid(compute) {
  try {
    return compute();
  } catch (error) {
    if (error instanceof CredipError) return undefined;
    throw error;
  }
}

test("the range of an expression holds its value in every final state of the chain", () => {
  let bounded = 0;
  const property = fc.property(fc.array(statement, { maxLength: 2 }), expressionOver(PLAIN), (statements, text) => {
    startMeter(DEFAULT_LIMITS);
    const { program } = parseProgram(`nat x; nat y; x := unif(0, 2); y := unif(1, 3); ${statements.join("; ")}`);
    const { expression } = parseQuery(`Ex[${text}]`, program);
    const start = new Map(["x", "y"].map((name) => [name, Rational.ZERO]));
    const { low, high } = rangeOf(expression, ceilingsAfter(program.body, start, declaredCeilings(program.variables)));
    const evaluate = evaluatorOf(expression, ["x", "y"]);
    for (const { state } of valid(() => unfoldChain(program, { budget: 300 }))?.finals ?? []) {
      const value = valid(() => evaluate(state));
      if (value && low) expect(value.gte(new Fraction(low.numerator, low.denominator))).toBe(true);
      if (value && high) expect(value.lte(new Fraction(high.numerator, high.denominator))).toBe(true);
      if (value && low && high) bounded++;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });
  expect(bounded).toBeGreaterThan(1000);
});
