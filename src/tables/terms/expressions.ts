/** From the expressions of an inlined program to formulas. */

import { NoClosedForm } from "../../algebra/control/failures.js";
import { ANYTHING } from "../../algebra/numbers/range.js";
import { Rational } from "../../algebra/numbers/rational.js";
import type { Expression, ExpressionOf } from "../../language/tree.js";
import { constant, type Formula, ONE, operate, operatorOf, TooVague, vague, ZERO } from "../formulas/formula.js";
import { onRanges, rangeOf, rangeOfSpan, spanOf } from "../formulas/ranges.js";
import { type Term, valueIn } from "./term.js";

/** The expression has no draw. */
export function formulaOf(node: Expression, term: Term): Formula {
  switch (node.kind) {
    case "number":
      return constant(Rational.of(node.numerator, node.denominator));
    case "boolean":
      return node.value ? ONE : ZERO;
    case "variable":
      return valueIn(term, node.name);
    case "constant":
      return formulaOf(node.value, term);
    case "unary":
      return applied(node, [formulaOf(node.operand, term)]);
    case "binary":
      return applied(node, [formulaOf(node.left, term), formulaOf(node.right, term)]);
    default:
      throw new NoClosedForm("a parameter has no value");
  }
}

function applied(node: ExpressionOf<"unary" | "binary">, operands: readonly Formula[]): Formula {
  if (operands.every(({ kind }) => kind !== "vague")) return operate(node, operands);
  const [left, right = ANYTHING] = operands.map((operand) => {
    if (operand.kind === "vague") return rangeOfSpan(operand.span);
    if (operand.kind !== "constant") throw new TooVague();
    return rangeOf(operand.value);
  });
  const operator = operatorOf(node);
  const value = operator === "&" || operator === "||" ? undefined : onRanges(operator, left, right);
  if (value instanceof Rational) return constant(value);
  if ((operator !== "+" && operator !== "-") || !value?.low?.isInteger || value.low.sign < 0) throw new TooVague();
  return vague(spanOf(value));
}
