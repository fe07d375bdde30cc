/** Generic ways through the tree. None enters the body of a function that is called, unless it says so. */
import type { Block, Expression, FunctionDefinition, List, Statement, StatementOf, Variable } from "./written-tree.js";

/**
 * The direct parts, with a constant's value and a `pgf` node's series, whose variable is only a formal one.
 * A list's elements are parts only where it is written out.
 */
export function childrenOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "number":
    case "boolean":
    case "variable":
    case "parameter":
    case "counter":
      return [];
    case "length":
      return expression.list.name === undefined ? expression.list.elements : [];
    case "element":
      return [expression.index, ...(expression.list.name === undefined ? expression.list.elements : [])];
    case "constant":
      return [expression.value];
    case "unary":
    case "absolute":
      return [expression.operand];
    case "binary":
      return [expression.left, expression.right];
    case "draw":
    case "extremum":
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
    case "counter":
      return expression;
    case "length":
      return { ...expression, list: withElements(expression.list, children) };
    case "element":
      return { ...expression, index: first, list: withElements(expression.list, children.slice(1)) };
    case "constant":
      return { ...expression, value: first };
    case "unary":
    case "absolute":
      return { ...expression, operand: first };
    case "binary":
      return { ...expression, left: first, right: second };
    case "draw":
    case "extremum":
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

const withElements = (list: List, elements: readonly Expression[]): List =>
  list.name === undefined ? { elements } : list;

/** The statement's own expressions, and none of those in its blocks. */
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
    case "for": {
      const { values } = statement;
      if ("first" in values) return [values.first, values.last];
      return values.name === undefined ? values.elements : [];
    }
  }
}

/** `statement` with `change` applied to its own expressions, and to the cost of a `tick`. */
export function withRoots(statement: Statement, change: (root: Expression) => Expression): Statement {
  switch (statement.kind) {
    case "skip":
      return statement.cost ? { ...statement, cost: change(statement.cost) } : statement;
    case "abort":
    case "query":
      return statement;
    case "assign":
      return { ...statement, value: change(statement.value) };
    case "choice":
      return { ...statement, probability: change(statement.probability) };
    case "if":
    case "while":
      return { ...statement, guard: change(statement.guard) };
    case "observe":
      return { ...statement, condition: change(statement.condition) };
    case "loop":
      return { ...statement, count: change(statement.count) };
    case "for": {
      const { values } = statement;
      if ("first" in values)
        return { ...statement, values: { first: change(values.first), last: change(values.last) } };
      return { ...statement, values: withElements(values, expressionsOf(statement).map(change)) };
    }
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
    case "for":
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
    case "for":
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
  if (expression.kind === "element" && expression.list.elements.some(hasParameter)) return true;
  return expression.kind === "parameter" || childrenOf(expression).some(hasParameter);
}

/** Whether the block reads the constant of a `for` around it. */
export function mentionsCounter(block: Block, name: string): boolean {
  const inExpression = (node: Expression): boolean =>
    node.kind === "counter" ? node.name === name : node.kind !== "constant" && childrenOf(node).some(inExpression);
  return block.some((statement) => {
    const roots = statement.kind === "skip" && statement.cost ? [statement.cost] : expressionsOf(statement);
    if (roots.some(inExpression)) return true;
    const isHidden = statement.kind === "for" && statement.name === name;
    return !isHidden && blocksOf(statement).some((inner) => mentionsCounter(inner, name));
  });
}

/** A call counts as a draw. */
export function hasDraw(expression: Expression): boolean {
  switch (expression.kind) {
    case "unary":
    case "absolute":
      return hasDraw(expression.operand);
    case "extremum":
      return expression.operands.some(hasDraw);
    case "element":
      return hasDraw(expression.index);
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
