/** How `min`, `max` and `abs` are written in core nodes. The sum hides their range, so an analysis looks for it. */
import { greatest, negate, type Range } from "../../algebra/numbers/range.js";
import { Rational } from "../../algebra/numbers/rational.js";
import { binary, indicator, number } from "../../language/build.js";
import type { Expression } from "../../language/tree.js";

type Extreme =
  readonly [operator: "min" | "max", a: Expression, b: Expression] | readonly [operator: "abs", a: Expression];

/** By the left summand, which a copy of the sum with another position still has. */
const extremes = new WeakMap<Expression, { readonly right: Expression; readonly extreme: Extreme }>();

/** The operands have no draw, since each is evaluated several times. */
export function sumOfCases(...extreme: Extreme): Expression {
  const [operator, a, b = number(0n)] = extreme;
  const negated: Expression = { kind: "unary", operator: "-", operand: a };
  const [ifLess, otherwise] = { min: [a, b], max: [b, a], abs: [negated, a] }[operator];
  const left = binary(indicator(binary(a, "<", b)), "*", ifLess);
  const right = binary(indicator(binary(a, ">=", b)), "*", otherwise);
  extremes.set(left, { right, extreme });
  return binary(left, "+", right);
}

/** Nothing unless `sumOfCases` has made the node. */
export function rangeOfExtreme(node: Expression, rangeOf: (operand: Expression) => Range): Range | undefined {
  if (node.kind !== "binary" || node.operator !== "+") return undefined;
  const made = extremes.get(node.left);
  if (made?.right !== node.right) return undefined;
  const [operator, first, second] = made.extreme;
  const a = rangeOf(first);
  if (!second) return rangeOfMax(rangeOfMax(a, negate(a)), { low: Rational.ZERO, high: Rational.ZERO });
  const b = rangeOf(second);
  return operator === "max" ? rangeOfMax(a, b) : negate(rangeOfMax(negate(a), negate(b)));
}

const rangeOfMax = (a: Range, b: Range): Range => ({
  low: greatest(a.low, b.low) ?? a.low ?? b.low,
  high: greatest(a.high, b.high),
});
