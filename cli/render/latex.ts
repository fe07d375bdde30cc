import { parseExpression } from "../../src/language/parse.js";
import { printExpression } from "../../src/language/print-expression.js";
import type { Expression, ExpressionOf } from "../../src/language/written-tree.js";

/** An answer was computed within the limits, so none of them should stop its printing. */
const UNLIMITED = { size: Number.MAX_SAFE_INTEGER, bits: Number.MAX_SAFE_INTEGER };

/** An expression of an answer, for LaTeX's math mode. */
export function toLatex(text: string): string {
  return latex(parseExpression(text, { limits: UNLIMITED }));
}

function latex(expression: Expression): string {
  switch (expression.kind) {
    case "variable":
      return latexName(expression.name);
    case "unary":
      return latexUnary(expression);
    case "binary":
      return latexBinary(expression);
    default:
      return printExpression(expression);
  }
}

function latexName(name: string): string {
  if (name === "oo") return "\\infty";
  const [, letter, digits] = /^(.)(\d*)$/.exec(name) ?? [];
  if (letter === undefined || letter === "_") return `\\mathit{${name.replaceAll("_", "\\_")}}`;
  return digits === "" ? letter : `${letter}_{${digits}}`;
}

function latexUnary({ operator, operand }: ExpressionOf<"unary">): string {
  if (operator === "-") return `-${factor(operand)}`;
  if (operator === "sqrt") return `\\sqrt{${latex(operand)}}`;
  if (operator !== "exp") return `\\${operator}${parenthesized(operand)}`;
  const exponent = latex(operand);
  return exponent === "1" ? "\\mathrm{e}" : `\\mathrm{e}^{${exponent}}`;
}

function latexBinary(expression: ExpressionOf<"binary">): string {
  const { operator, left, right } = expression;
  if (isSum(expression)) return signedTerms(expression, false).join(" ").replace(/^\+ /, "");
  if (operator === "/") return `\\frac{${latex(left)}}{${latex(right)}}`;
  if (operator === "^") {
    const isAtom = left.kind === "number" || left.kind === "variable";
    return `${isAtom ? latex(left) : parenthesized(left)}^{${latex(right)}}`;
  }
  const second = factor(right);
  const needsDot = /^(\d|\\frac)/.test(second);
  return `${isSum(left) ? parenthesized(left) : latex(left)} ${needsDot ? "\\cdot" : "\\,"} ${second}`;
}

/** Flat, however the parser has grouped a long sum. */
function signedTerms(expression: Expression, isNegated: boolean): string[] {
  if (expression.kind === "binary" && isSum(expression)) {
    const { operator, left, right } = expression;
    return [...signedTerms(left, isNegated), ...signedTerms(right, isNegated !== (operator === "-"))];
  }
  const text = latex(expression);
  const isNegative = text.startsWith("-");
  return [`${isNegated === isNegative ? "+" : "-"} ${isNegative ? text.slice(1) : text}`];
}

function isSum(expression: Expression): boolean {
  return expression.kind === "binary" && (expression.operator === "+" || expression.operator === "-");
}

function factor(expression: Expression): string {
  const text = latex(expression);
  return isSum(expression) || text.startsWith("-") ? `\\left(${text}\\right)` : text;
}

function parenthesized(expression: Expression): string {
  return `\\left(${latex(expression)}\\right)`;
}
