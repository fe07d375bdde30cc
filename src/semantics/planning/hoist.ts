/**
 * Computes a long sum or condition in stages. A variable that dies in one stage is marginalized before the next, so
 * the sum of 40 independent coins never needs their joint distribution.
 */

import { isNonnegative } from "../../algebra/numbers/range.js";
import type { Expression, Statement } from "../../language/tree.js";
import { mapExpression } from "../../language/walk.js";
import { rangeOf } from "../analysis/ranges.js";
import { isSafeInteger } from "./liveness.js";

export interface Stages {
  /** Assignments to helper variables. They cannot fail and draw nothing, so they may run ahead of any guard. */
  readonly stages: Statement[];
  readonly rest: Expression;
}

const STAGED = ["+", "&", "||"];

export function inStages(expression: Expression): Stages {
  const stages: Statement[] = [];
  const rest = mapExpression(expression, (node) => {
    if (node.kind !== "binary" || !STAGED.includes(node.operator)) return node;
    if (!isSafeInteger(node) || !isNonnegative(rangeOf(node, new Map()))) return node;
    const name = `stage ${stages.length}`;
    stages.push({ kind: "assign", target: name, value: node, at: node.at });
    return { kind: "variable", name };
  });
  return { stages, rest };
}

/** The statement, with its own expression computed in stages first. */
export function staged(statement: Statement): Statement[] {
  const using = (expression: Expression, rebuild: (rest: Expression) => Statement): Statement[] => {
    const { stages, rest } = inStages(expression);
    return [...stages, rebuild(rest)];
  };
  switch (statement.kind) {
    case "assign":
      return using(statement.value, (value) => ({ ...statement, value }));
    case "observe":
      return using(statement.condition, (condition) => ({ ...statement, condition }));
    case "if":
      return using(statement.guard, (guard) => ({ ...statement, guard }));
    default:
      return [statement];
  }
}
