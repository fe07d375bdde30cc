/** `min`, `max` and `abs`, as sums over the two cases of a comparison. */
import { min } from "../algebra/numbers/integers.js";
import type { Expression } from "../language/tree.js";
import { sumOfCases } from "../semantics/analysis/extremes.js";
import { fixedValue, literal } from "./fixed.js";
import { eitherGrid, type Grid, gridOf, onGrid } from "./grid.js";
import type { Sharing } from "./sharing.js";

type Operator = "min" | "max";

/** Pairs the operands in a balanced tree, so that no more than two values wait for each other at any level. */
export function extremum(
  operator: Operator,
  operands: readonly Expression[],
  sharing: Sharing,
  mayCall: boolean,
): Expression {
  if (operands.length === 1) return operands[0];
  const middle = (operands.length + 1) >> 1;
  const [left, right] = [operands.slice(0, middle), operands.slice(middle)].map((half) =>
    extremum(operator, half, sharing, mayCall),
  );
  const [a, b] = [fixedValue(left), fixedValue(right)];
  if (a && b) return literal(a.compare(b) < 0 === (operator === "min") ? a : b);
  const picked = sharing.two(left, right, mayCall, (first, second) => sumOfCases(operator, first, second));
  return onGrid(gridOfExtremum(operator, gridOf(left), gridOf(right)), picked);
}

export function absolute(operand: Expression, sharing: Sharing, mayCall: boolean): Expression {
  const fixed = fixedValue(operand);
  if (fixed) return literal(fixed.sign < 0 ? fixed.negate() : fixed);
  const grid = gridOf(operand);
  const size = sharing.one(operand, mayCall, (value) => sumOfCases("abs", value));
  return onGrid(grid && { scale: grid.scale, depth: 0n }, size);
}

function gridOfExtremum(operator: Operator, a: Grid | undefined, b: Grid | undefined): Grid | undefined {
  const both = eitherGrid(a, b);
  const depths = [a?.depth, b?.depth].filter((depth) => depth !== undefined);
  return both && operator === "max" && depths.length > 0 ? { ...both, depth: depths.reduce(min) } : both;
}
