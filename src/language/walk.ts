/** Generic ways through the tree. None enters the body of a function that is called, unless it says so. */
import type { Block, Expression, FunctionDefinition, Statement, StatementOf, Variable } from "./tree.js";

/** The direct parts, with a constant's value and a `pgf` node's series, whose variable is only a formal one. */
export function childrenOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "number":
    case "boolean":
    case "variable":
    case "parameter":
      return [];
    case "constant":
      return [expression.value];
    case "unary":
      return [expression.operand];
    case "binary":
      return [expression.left, expression.right];
    case "draw":
      return expression.operands;
    case "categorical":
      return expression.outcomes.flatMap(({ value, probability }) => [value, probability]);
    case "iid":
      return [expression.summand, expression.count];
    case "pgf":
      return [expression.series];
    case "call":
      return expression.bindings.map(({ value }) => value);
  }
}

/** `expression` with other parts, in the order of `childrenOf`. */
export function withChildren(expression: Expression, children: readonly Expression[]): Expression {
  const [first, second] = children;
  switch (expression.kind) {
    case "number":
    case "boolean":
    case "variable":
    case "parameter":
      return expression;
    case "constant":
      return { ...expression, value: first };
    case "unary":
      return { ...expression, operand: first };
    case "binary":
      return { ...expression, left: first, right: second };
    case "draw":
      return { ...expression, operands: children };
    case "categorical": {
      const outcomes = expression.outcomes.map((_, i) => ({
        value: children[2 * i],
        probability: children[2 * i + 1],
      }));
      return { ...expression, outcomes };
    }
    case "iid":
      return { ...expression, summand: first, count: second };
    case "pgf":
      return { ...expression, series: first };
    case "call":
      return { ...expression, bindings: expression.bindings.map(({ name }, i) => ({ name, value: children[i] })) };
  }
}

/** The statement's own expression, if it has one, and none of those in its blocks. */
export function expressionsOf(statement: Statement): readonly Expression[] {
  switch (statement.kind) {
    case "skip":
    case "abort":
    case "query":
      return [];
    case "assign":
      return [statement.value];
    case "choice":
      return [statement.probability];
    case "if":
    case "while":
      return [statement.guard];
    case "observe":
      return [statement.condition];
    case "loop":
      return [statement.count];
  }
}

/** In source order; a loop's invariant follows its body. */
export function blocksOf(statement: Statement): readonly Block[] {
  switch (statement.kind) {
    case "skip":
    case "abort":
    case "assign":
    case "observe":
      return [];
    case "choice":
      return [statement.left, statement.right];
    case "if":
      return [statement.ifTrue, statement.ifFalse];
    case "while":
      return statement.invariant === undefined ? [statement.body] : [statement.body, statement.invariant];
    case "loop":
    case "query":
      return [statement.body];
  }
}

/** `statement` with other blocks, in the order of `blocksOf`. */
export function withBlocks(statement: Statement, [first, second]: readonly Block[]): Statement {
  switch (statement.kind) {
    case "skip":
    case "abort":
    case "assign":
    case "observe":
      return statement;
    case "choice":
      return { ...statement, left: first, right: second };
    case "if":
      return { ...statement, ifTrue: first, ifFalse: second };
    case "while":
      if (statement.invariant === undefined) return { ...statement, body: first };
      return { ...statement, body: first, invariant: second };
    case "loop":
    case "query":
      return { ...statement, body: first };
  }
}

/** Rewrites every node, its parts first. Constants and `pgf` nodes count as leaves. */
export function mapExpression(expression: Expression, rewrite: (node: Expression) => Expression): Expression {
  if (expression.kind === "constant" || expression.kind === "pgf") return rewrite(expression);
  const children = childrenOf(expression).map((child) => mapExpression(child, rewrite));
  return rewrite(withChildren(expression, children));
}

/** Replaces every statement, its blocks first, by one statement or by several. */
export function mapStatements(block: Block, rewrite: (statement: Statement) => Statement | Block): Block {
  return block.flatMap((statement) => {
    const blocks = blocksOf(statement).map((inner) => mapStatements(inner, rewrite));
    return rewrite(withBlocks(statement, blocks));
  });
}

export function hasParameter(expression: Expression): boolean {
  return expression.kind === "parameter" || childrenOf(expression).some(hasParameter);
}

/** A call counts as a draw. */
export function hasDraw(expression: Expression): boolean {
  switch (expression.kind) {
    case "unary":
      return hasDraw(expression.operand);
    case "binary":
      return hasDraw(expression.left) || hasDraw(expression.right);
    case "draw":
    case "categorical":
    case "iid":
    case "pgf":
    case "call":
      return true;
    default:
      return false;
  }
}

/** Whether `Pr` of the expression is a probability, and not a distribution. */
export function isCondition(expression: Expression, variables: readonly Variable[]): boolean {
  switch (expression.kind) {
    case "boolean":
      return true;
    case "variable":
      return variables.some(({ name, type }) => name === expression.name && type === "bool");
    case "constant":
      return isCondition(expression.value, variables);
    case "unary":
      return expression.operator === "not";
    case "binary":
      return !["+", "-", "*", "/", "%", "^"].includes(expression.operator);
    default:
      return false;
  }
}

/** The first `while` loop that `block` may run, in the functions that it calls too. */
export function findLoop(block: Block): StatementOf<"while"> | undefined {
  const visited = new Set<FunctionDefinition>();
  let found: StatementOf<"while"> | undefined;
  const inExpression = (expression: Expression): boolean => {
    if (expression.kind === "constant") return false;
    if (childrenOf(expression).some(inExpression)) return true;
    if (expression.kind !== "call" || visited.has(expression.callee)) return false;
    visited.add(expression.callee);
    return inBlock(expression.callee.body) || inExpression(expression.callee.result);
  };
  const inBlock = (statements: Block): boolean =>
    statements.some((statement) => {
      if (statement.kind === "while") found = statement;
      return found !== undefined || expressionsOf(statement).some(inExpression) || blocksOf(statement).some(inBlock);
    });
  inBlock(block);
  return found;
}

/** A copy of any part of a tree without its positions, for comparing. What was shared stays shared. */
export function withoutPositions<T>(tree: T, copies = new Map<unknown, unknown>()): T {
  if (typeof tree !== "object" || tree === null) return tree;
  if (!copies.has(tree)) {
    const copy = (Array.isArray(tree) ? [] : {}) as T;
    for (const key in tree) {
      if (key !== "at" && tree[key] !== undefined) copy[key] = withoutPositions(tree[key], copies);
    }
    copies.set(tree, copy);
  }
  return copies.get(tree) as T;
}
