/** Finds the variables that a loop only adds to. They need no states of their own: each addition is a factor. */

import { isNonnegative } from "../../algebra/numbers/range.js";
import type { Expression, Statement } from "../../language/tree.js";
import { expressionsOf } from "../../language/walk.js";
import { rangeOf } from "../../semantics/analysis/ranges.js";
import { isRanged, type SlotScope, type VariableSet } from "../../semantics/pieces/scope.js";
import type { Plan } from "../../semantics/run/plan.js";

/** The operands of a chain of one operator, such as the summands of a sum. */
export function operandsOf(expression: Expression, operator: "+" | "&"): Expression[] {
  if (expression.kind !== "binary" || expression.operator !== operator) return [expression];
  return [...operandsOf(expression.left, operator), ...operandsOf(expression.right, operator)];
}

/** What the statement adds to its own target, if that is all it does and none of it is negative. */
export function incrementOf(statement: Statement, scope: SlotScope): Expression[] | undefined {
  if (statement.kind !== "assign") return undefined;
  const { bit, variable } = scope.lookUp(statement.target);
  const summands = operandsOf(statement.value, "+");
  const added = summands.filter((summand) => summand.kind !== "variable" || summand.name !== statement.target);
  const isIncrement =
    !isRanged(variable) && added.length === summands.length - 1 && (scope.readsAll(added) & bit) === 0n;
  return isIncrement && added.every((summand) => isNonnegative(rangeOf(summand, new Map()))) ? added : undefined;
}

/** The variables that the plan reads or writes other than by adding to them. */
export function controlOf({ steps }: Plan, scope: SlotScope): VariableSet {
  let control = 0n;
  for (const { statement, blocks } of steps) {
    const added = incrementOf(statement, scope);
    control |= scope.readsAll(added ?? expressionsOf(statement));
    if (statement.kind === "assign" && !added) control |= scope.lookUp(statement.target).bit;
    for (const block of blocks) control |= controlOf(block, scope);
  }
  return control;
}
