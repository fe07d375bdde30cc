/** From the expressions of an inlined program to formulas. */

import { NoClosedForm } from "../../algebra/control/failures.js";
import { Rational } from "../../algebra/numbers/rational.js";
import type { Expression } from "../../language/tree.js";
import { constant, type Formula, ONE, operate, ZERO } from "../formulas/formula.js";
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
      return operate(node, [formulaOf(node.operand, term)]);
    case "binary":
      return operate(node, [formulaOf(node.left, term), formulaOf(node.right, term)]);
    default:
      throw new NoClosedForm("a parameter has no value");
  }
}
