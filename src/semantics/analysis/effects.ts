/** What a block may do, as far as its text shows. */
import type { Block, Expression, FunctionDefinition, Statement } from "../../language/tree.js";
import { blocksOf, childrenOf, expressionsOf } from "../../language/walk.js";

const listed = new WeakMap<Block, readonly Statement[]>();

/** Every statement of a block, and of the functions that it calls. */
export function statementsIn(block: Block): readonly Statement[] {
  const known = listed.get(block);
  if (known) return known;
  const found: Statement[] = [];
  listed.set(block, found);
  const entered = new Set<FunctionDefinition>();
  const visitExpression = (expression: Expression): void => {
    if (expression.kind === "constant") return;
    childrenOf(expression).forEach(visitExpression);
    if (expression.kind !== "call" || entered.has(expression.callee)) return;
    entered.add(expression.callee);
    expression.callee.body.forEach(visit);
    visitExpression(expression.callee.result);
  };
  const visit = (statement: Statement): void => {
    found.push(statement);
    expressionsOf(statement).forEach(visitExpression);
    for (const inner of blocksOf(statement)) inner.forEach(visit);
  };
  block.forEach(visit);
  return found;
}

export function mayViolate(block: Block): boolean {
  const isObserve = (statement: Statement): boolean => statement.kind === "observe";
  return block.some(isObserve) || statementsIn(block).some(isObserve);
}

export function mayDiverge(block: Block): boolean {
  return statementsIn(block).some(({ kind }) => kind === "abort" || kind === "while");
}
