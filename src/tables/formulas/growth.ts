/** How heavy the tail of a formula can be. */

import type { Range } from "../../algebra/numbers/range.js";
import { Rational } from "../../algebra/numbers/rational.js";
import { ifValid } from "../../semantics/run/refusals.js";
import type { Axis } from "../factors/axis.js";
import { boundedBy, type Growth, growthOfProduct, growthOfSum, UNKNOWN_GROWTH } from "../numbers/growth.js";
import { type Formula, operatorOf } from "./formula.js";
import { withinDomain } from "./operands.js";
import { estimate, rangeOf, rangeOfSpan } from "./ranges.js";

const MAX_EXPONENT = 32n;

/** A draw stands only at the top. */
export function growthOf(formula: Formula, axisOf: (symbol: number) => Axis): Growth {
  const of = (part: Formula): Growth => growthOf(part, axisOf);
  const rangeIn = (part: Formula): Range =>
    rangeOf(ifValid(() => estimate(part, (symbol) => rangeOfSpan(axisOf(symbol).hull))) ?? {});
  if (formula.kind === "draw") {
    const { family, operands } = formula;
    const ranges = operands.map((operand, index) => withinDomain(rangeIn(operand), family.kinds[index]));
    return family.growth(operands.map(of), ranges);
  }
  const { low, high } = rangeIn(formula);
  if (low && high) return boundedBy(Math.max(Math.abs(low.toNumber()), Math.abs(high.toNumber())));
  if (formula.kind !== "operation") return formula.kind === "axis" ? axisOf(formula.symbol).growth : UNKNOWN_GROWTH;
  const [left, right] = formula.operands;
  switch (operatorOf(formula.operation)) {
    case "+":
    case "-":
      return growthOfSum(of(left), of(right));
    case "*":
      return growthOfProduct(of(left), of(right));
    case "/": {
      // A natural number that divides is at least 1.
      const divisor = rangeIn(right).low;
      const least = divisor?.sign === 1 ? divisor : right.isNatural ? Rational.ONE : undefined;
      return least ? growthOfProduct(of(left), boundedBy(least.inverse().toNumber())) : UNKNOWN_GROWTH;
    }
    case "%":
      return of(right);
    case "^":
      if (right.kind !== "constant" || !right.isNatural || right.value.numerator > MAX_EXPONENT) return UNKNOWN_GROWTH;
      return Array<Growth>(Number(right.value.numerator)).fill(of(left)).reduce(growthOfProduct, boundedBy(1));
    case "floor":
      return growthOfSum(of(left), boundedBy(1));
    case "store":
    case "negate":
      return of(left);
    default:
      return boundedBy(1);
  }
}
