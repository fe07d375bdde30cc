/** What the text of an expression shows about it. Each test may say no where it cannot tell. */
import { CredipError } from "../../../src/language/errors.js";
import type { Expression, Statement } from "../../../src/language/written-tree.js";
import { blocksOf, childrenOf, expressionsOf, hasDraw } from "../../../src/language/written-walk.js";
import { CHAIN_DISTRIBUTIONS } from "../../chain/distributions/index.js";
import { compile } from "../../states/evaluate.js";
import { compare, isInteger, type Quantity } from "../../states/values.js";

export const COMPARISONS: ReadonlySet<string> = new Set(["=", "!=", "<", "<=", ">", ">="]);

/** The parts that can read the program's variables. */
export function partsOf(expression: Expression): readonly Expression[] {
  return expression.kind === "constant" || expression.kind === "pgf" ? [] : childrenOf(expression);
}

export function readBy(expression: Expression): string[] {
  return expression.kind === "variable" ? [expression.name] : partsOf(expression).flatMap(readBy);
}

/** A statement's own expressions, with the cost of a `tick` if that is asked for. */
export function rootsOf(statement: Statement, countsCost: boolean): readonly Expression[] {
  return statement.kind === "skip" && statement.cost && countsCost ? [statement.cost] : expressionsOf(statement);
}

/** The statement and all that are inside it, apart from those of functions. */
export function statementsIn(statement: Statement): Statement[] {
  return [statement, ...blocksOf(statement).flat().flatMap(statementsIn)];
}

export function unlessInvalid<Result>(compute: () => Result): Result | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof CredipError) return undefined;
    throw error;
  }
}

export function constantOf(expression: Expression): Quantity | undefined {
  if (hasDraw(expression) || readBy(expression).length > 0) return undefined;
  return unlessInvalid(() => compile(expression, new Map())([]));
}

/** It gives an integer in every state: no error, no violation, and no call that may not return. */
export function cannotFail(expression: Expression): boolean {
  const constant = constantOf(expression);
  if (constant !== undefined) return isInteger(constant);
  switch (expression.kind) {
    case "variable":
      return true;
    case "unary":
    case "absolute":
    case "extremum":
      return partsOf(expression).every(cannotFail);
    case "binary": {
      const { operator, left, right } = expression;
      if (operator === "/" || operator === "^") return false;
      if (operator === "%" && compare(constantOf(right) ?? 0, 0) <= 0) return false;
      return cannotFail(left) && cannotFail(right);
    }
    case "draw": {
      const operands = expression.operands.flatMap((operand) => constantOf(operand) ?? []);
      if (operands.length < expression.operands.length) return false;
      return unlessInvalid(() => CHAIN_DISTRIBUTIONS[expression.distribution].masses(operands, 1)) !== undefined;
    }
    default:
      return false;
  }
}

function isNeverNegative(expression: Expression): boolean {
  const constant = constantOf(expression);
  if (constant !== undefined) return compare(constant, 0) >= 0;
  switch (expression.kind) {
    case "variable":
    case "absolute":
    case "pgf":
      return true;
    case "unary":
      return expression.operator === "floor" ? isNeverNegative(expression.operand) : expression.operator !== "-";
    case "binary":
      if (["+", "*", "/", "^"].includes(expression.operator)) return partsOf(expression).every(isNeverNegative);
      return expression.operator !== "-";
    case "extremum":
      return expression.operands.every(isNeverNegative);
    case "element":
      return expression.list.elements.every(isNeverNegative);
    case "draw":
      return expression.distribution !== "unif" || isNeverNegative(expression.operands[0]);
    case "categorical":
      return expression.outcomes.every(({ value }) => isNeverNegative(value));
    case "iid":
      return isNeverNegative(expression.summand);
    default:
      return false;
  }
}

export interface Term {
  readonly isAdded: boolean;
  readonly value: Expression;
}

export function termsOf(value: Expression, isAdded = true): Term[] {
  if (value.kind !== "binary" || (value.operator !== "+" && value.operator !== "-")) return [{ isAdded, value }];
  return [...termsOf(value.left, isAdded), ...termsOf(value.right, isAdded === (value.operator === "+"))];
}

/** Of `x := x + a - b`, the terms `a` and `-b`, if they do not read `x`. */
export function changeOf(statement: Statement): Term[] | undefined {
  if (statement.kind !== "assign") return undefined;
  const terms = termsOf(statement.value);
  const own = terms.filter(({ value }) => readBy(value).includes(statement.target));
  const isShift = own.length === 1 && own[0].isAdded && own[0].value.kind === "variable";
  return isShift ? terms.filter((term) => term !== own[0]) : undefined;
}

export const onlyGrows = (change: readonly Term[]): boolean =>
  change.every(({ isAdded, value }) => isAdded && isNeverNegative(value));
