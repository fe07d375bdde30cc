/** Facts about all variables at one place in a program, and what a condition adds to them. */
import { Rational } from "../../algebra/numbers/rational.js";
import type { ComparisonOperator, Expression, Variable } from "../../language/tree.js";
import { COUNT, either, exactly, type Facts, isEmpty, negative, soleValue, sum, times, within } from "./facts.js";

/** Absent at a place that no run reaches. */
export type Knowledge = ReadonlyMap<string, Facts>;

export const declared = ({ lower, upper }: Variable): Facts => ({
  ...COUNT,
  low: Rational.of(lower),
  high: upper === undefined ? undefined : Rational.of(upper),
});

export function joined(left: Knowledge | undefined, right: Knowledge | undefined): Knowledge | undefined {
  if (!left || !right || left === right) return left ?? right;
  const both = (facts: Facts, other: Facts): Facts => (facts === other ? facts : either(facts, other));
  return new Map([...left].map(([name, facts]) => [name, both(facts, right.get(name) ?? COUNT)]));
}

export const NEGATIONS: Readonly<Partial<Record<string, ComparisonOperator>>> = {
  "=": "!=",
  "!=": "=",
  "<": ">=",
  "<=": ">",
  ">": "<=",
  ">=": "<",
};
export const MIRRORS = { "=": "=", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<=" } as const;

type FactsOf = (expression: Expression, knowledge: Knowledge) => Facts;

/** The knowledge where the condition has the given truth. */
export function assuming(
  condition: Expression,
  truth: boolean,
  knowledge: Knowledge | undefined,
  factsOf: FactsOf,
): Knowledge | undefined {
  if (!knowledge) return undefined;
  if (condition.kind === "boolean") return condition.value === truth ? knowledge : undefined;
  if (condition.kind === "variable") return compared(condition, truth ? "!=" : "=", exactly(Rational.ZERO), knowledge);
  if (condition.kind === "unary" && condition.operator === "not")
    return assuming(condition.operand, !truth, knowledge, factsOf);
  if (condition.kind !== "binary") return knowledge;
  const { operator, left, right } = condition;
  if (operator === "&" || operator === "||") {
    const goesOn = operator === "&";
    const late = assuming(right, truth, assuming(left, goesOn, knowledge, factsOf), factsOf);
    return truth === goesOn ? late : joined(assuming(left, truth, knowledge, factsOf), late);
  }
  const negation = NEGATIONS[operator];
  if (!negation) return knowledge;
  const relation = truth ? (operator as ComparisonOperator) : negation;
  const half = compared(left, relation, factsOf(right, knowledge), knowledge);
  return half && compared(right, MIRRORS[relation], factsOf(left, half), half);
}

function compared(
  side: Expression,
  relation: ComparisonOperator,
  other: Facts,
  knowledge: Knowledge,
): Knowledge | undefined {
  if (side.kind === "binary" && side.operator === "%") {
    const { left, right } = side;
    if (left.kind !== "variable" || right.kind !== "number" || right.denominator !== 1n) return knowledge;
    const residue = soleValue(other);
    const divides = relation === "=" ? residue?.isZero : relation === "!=" && residue?.isOne && right.numerator === 2n;
    const facts = { ...(knowledge.get(left.name) ?? COUNT), unit: Rational.of(right.numerator) };
    return divides ? new Map(knowledge).set(left.name, facts) : knowledge;
  }
  if (side.kind !== "variable") return knowledge;
  const facts = narrowed(knowledge.get(side.name) ?? COUNT, relation, other);
  return isEmpty(facts) ? undefined : new Map(knowledge).set(side.name, facts);
}

function narrowed(facts: Facts, relation: ComparisonOperator, other: Facts): Facts {
  const { low, high } = other;
  if (relation === "!=") {
    const value = soleValue(other);
    if (value && facts.low?.equals(value)) return narrowed(facts, ">", other);
    return value && facts.high?.equals(value) ? narrowed(facts, "<", other) : facts;
  }
  const least = relation === ">" ? low && low.floor() + 1n : relation[0] === "<" ? undefined : low?.ceiling();
  const most = relation === "<" ? high && high.ceiling() - 1n : relation[0] === ">" ? undefined : high?.floor();
  return within(facts, {
    low: least === undefined ? undefined : Rational.of(least),
    high: most === undefined ? undefined : Rational.of(most),
  });
}

/** Of `left - right`, where a variable that both add up cancels, as in `unif(x, x + 3)`. */
export function difference(left: Expression, right: Expression, knowledge: Knowledge, factsOf: FactsOf): Facts {
  const slopes = new Map<string, Rational>();
  let rest = exactly(Rational.ZERO);
  const collect = (node: Expression, factor: Rational): void => {
    if (node.kind === "variable") slopes.set(node.name, factor.add(slopes.get(node.name) ?? Rational.ZERO));
    else if (node.kind === "binary" && (node.operator === "+" || node.operator === "-")) {
      collect(node.left, factor);
      collect(node.right, node.operator === "+" ? factor : factor.negate());
    } else if (node.kind === "binary" && node.operator === "*" && node.left.kind === "number") {
      collect(node.right, factor.multiply(Rational.of(node.left.numerator, node.left.denominator)));
    } else rest = sum(rest, times(exactly(factor), factsOf(node, knowledge)));
  };
  collect(left, Rational.ONE);
  collect(right, Rational.ONE.negate());
  for (const [name, slope] of slopes) {
    const size = times(exactly(slope.sign < 0 ? slope.negate() : slope), knowledge.get(name) ?? COUNT);
    if (!slope.isZero) rest = sum(rest, slope.sign < 0 ? negative(size) : size);
  }
  return rest;
}
