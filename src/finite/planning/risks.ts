/** Which parts of a program can fail, as far as their own text shows. They are run even if nothing reads their results. */

import { denominatorOf, isNeverNegative, literalOf } from "../../flow/numbers.js";
import type { Block, Expression, Statement } from "../../language/tree.js";
import { childrenOf, expressionsOf } from "../../language/walk.js";
import { statementsIn } from "../../semantics/analysis/effects.js";
import { isRanged, type SlotScope } from "../../semantics/pieces/scope.js";

export function mayFail(node: Expression): boolean {
  if (node.kind === "constant") return mayFail(node.value);
  if (node.kind === "unary") return mayFail(node.operand);
  if (node.kind !== "binary") return !["number", "boolean", "variable"].includes(node.kind);
  const { operator, left, right } = node;
  if (mayFail(left) || mayFail(right)) return true;
  if (operator === "^") return denominatorOf(right) !== 1n || !isNeverNegative(right);
  if (operator !== "/" && operator !== "%") return false;
  return !literalOf(right) || (operator === "%" && denominatorOf(left) !== 1n);
}

export const mayFailToStore = (target: string, value: Expression, scope: SlotScope): boolean =>
  mayFail(value) || denominatorOf(value) !== 1n || isRanged(scope.lookUp(target).variable);

/** Of an `inlined` block, not counting the statements inside it. */
export function isRisky(statement: Statement, scope: SlotScope): boolean {
  if (statement.kind === "assign") return mayFailToStore(statement.target, statement.value, scope);
  if (statement.kind === "loop") return literalOf(statement.count) === undefined;
  return statement.kind === "choice" || expressionsOf(statement).some(mayFail);
}

/** Whether the `inlined` form of the block has all its errors. That forgets a function's ranges and where a `unif` starts. */
export function inlinesEveryError(block: Block): boolean {
  const isKept = (node: Expression): boolean => {
    if (node.kind === "call" || node.kind === "iid") return false;
    if (node.kind === "draw" && node.distribution === "unif" && denominatorOf(node.operands[0]) !== 1n) return false;
    return node.kind === "constant" || childrenOf(node).every(isKept);
  };
  return statementsIn(block).every((statement) => expressionsOf(statement).every(isKept));
}
