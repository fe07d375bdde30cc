/** How an expression of an answer is set as mathematics, whatever the language that then writes it down. */
import { parseExpression } from "../../src/language/parse.js";
import { printExpression } from "../../src/language/print-expression.js";
import type { Expression, ExpressionOf } from "../../src/language/written-tree.js";

export type Formula =
  | { readonly kind: "number"; readonly text: string }
  | { readonly kind: "letter"; readonly letter: string; readonly index?: string }
  | { readonly kind: "word"; readonly word: string }
  | { readonly kind: "infinity" | "euler" }
  | { readonly kind: "negation" | "root" | "parentheses"; readonly inner: Formula }
  | { readonly kind: "function"; readonly name: string; readonly argument: Formula }
  | { readonly kind: "sum"; readonly terms: readonly Term[] }
  | { readonly kind: "product"; readonly left: Formula; readonly right: Formula; readonly needsDot: boolean }
  | { readonly kind: "fraction"; readonly above: Formula; readonly below: Formula }
  | { readonly kind: "power"; readonly base: Formula; readonly exponent: Formula };

export interface Term {
  readonly isNegative: boolean;
  readonly size: Formula;
}

/** An answer was computed within the limits, so none of them should stop its printing. */
const UNLIMITED = { size: Number.MAX_SAFE_INTEGER, bits: Number.MAX_SAFE_INTEGER };

export function toFormula(text: string): Formula {
  return formulaOf(parseExpression(text, { limits: UNLIMITED }));
}

function formulaOf(expression: Expression): Formula {
  switch (expression.kind) {
    case "variable":
      return ofName(expression.name);
    case "unary":
      return ofUnary(expression);
    case "binary":
      return ofBinary(expression);
    default:
      return { kind: "number", text: printExpression(expression) };
  }
}

function ofName(name: string): Formula {
  if (name === "oo") return { kind: "infinity" };
  const [, letter, digits] = /^(.)(\d*)$/.exec(name) ?? [];
  if (letter === undefined || letter === "_") return { kind: "word", word: name };
  return { kind: "letter", letter, index: digits || undefined };
}

function ofUnary({ operator, operand }: ExpressionOf<"unary">): Formula {
  const inner = formulaOf(operand);
  if (operator === "-") return { kind: "negation", inner: asFactor(inner) };
  if (operator === "sqrt") return { kind: "root", inner };
  if (operator !== "exp") return { kind: "function", name: operator, argument: parenthesized(inner) };
  const isOne = inner.kind === "number" && inner.text === "1";
  return isOne ? { kind: "euler" } : { kind: "power", base: { kind: "euler" }, exponent: inner };
}

function ofBinary(expression: ExpressionOf<"binary">): Formula {
  if (isSum(expression)) return { kind: "sum", terms: termsOf(expression, false) };
  const [left, right] = [formulaOf(expression.left), formulaOf(expression.right)];
  if (expression.operator === "/") return { kind: "fraction", above: left, below: right };
  if (expression.operator === "^") {
    const isAtom = expression.left.kind === "number" || expression.left.kind === "variable";
    return { kind: "power", base: isAtom ? left : parenthesized(left), exponent: right };
  }
  const [first, second] = [left.kind === "sum" ? parenthesized(left) : left, asFactor(right)];
  return { kind: "product", left: first, right: second, needsDot: startsWithNumber(second) };
}

/** Flat, however the parser has grouped a long sum. */
function termsOf(expression: Expression, isNegated: boolean): Term[] {
  if (expression.kind === "binary" && isSum(expression)) {
    const { operator, left, right } = expression;
    return [...termsOf(left, isNegated), ...termsOf(right, isNegated !== (operator === "-"))];
  }
  const { isNegative, size } = signed(formulaOf(expression));
  return [{ isNegative: isNegative !== isNegated, size }];
}

function signed(formula: Formula): Term {
  if (formula.kind === "negation") return { isNegative: true, size: formula.inner };
  if (formula.kind !== "product") return { isNegative: false, size: formula };
  const { isNegative, size } = signed(formula.left);
  return { isNegative, size: { ...formula, left: size } };
}

function startsWithNumber(formula: Formula): boolean {
  if (formula.kind === "product") return startsWithNumber(formula.left);
  if (formula.kind === "power") return startsWithNumber(formula.base);
  return formula.kind === "number" || formula.kind === "fraction";
}

function isSum(expression: Expression): boolean {
  return expression.kind === "binary" && (expression.operator === "+" || expression.operator === "-");
}

export function asFactor(formula: Formula): Formula {
  return formula.kind === "sum" || signed(formula).isNegative ? parenthesized(formula) : formula;
}

export const parenthesized = (inner: Formula): Formula => ({ kind: "parentheses", inner });
