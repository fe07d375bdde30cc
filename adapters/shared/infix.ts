/** Writes expressions for a language with C's operators, which tells tests from numbers. */

import type { BinaryOperator, Expression, ExpressionOf } from "../../src/language/index.js";
import { unsupported } from "./adapter.js";
import { asTest, isTest, mayBeNegative } from "./expressions.js";

export type Random = ExpressionOf<"draw" | "categorical" | "iid" | "call">;

/** Each method gives text that can stand as an operand. */
export abstract class InfixWriter {
  protected abstract readonly symbols: Partial<Record<BinaryOperator, string>>;

  protected abstract variable(name: string): string;
  protected abstract indicator(test: string): string;
  protected abstract apply(name: "floor" | "max" | "power", ...operands: Expression[]): string;
  protected abstract remainder(left: Expression, right: Expression): string;
  protected abstract random(node: Random): string;

  /** What is stored, or used as a count. */
  count(node: Expression): string {
    const zero: Expression = { kind: "number", numerator: 0n, denominator: 1n };
    return mayBeNegative(node) ? this.apply("max", zero, node) : this.number(node);
  }

  number(node: Expression): string {
    if (isTest(node)) return this.indicator(this.test(node));
    switch (node.kind) {
      case "number":
        return node.denominator === 1n ? `${node.numerator}` : `(${node.numerator}/${node.denominator})`;
      case "variable":
        return this.variable(node.name);
      case "constant":
        return this.number(node.value);
      case "unary":
        if (node.operator === "indicator") return this.indicator(this.test(node.operand));
        return node.operator === "floor" ? this.apply("floor", node.operand) : `(-${this.number(node.operand)})`;
      case "binary":
        if (node.operator === "%") return this.remainder(node.left, node.right);
        if (node.operator === "^") return this.apply("power", node.left, node.right);
        return `(${this.number(node.left)} ${node.operator} ${this.number(node.right)})`;
      case "boolean":
      case "parameter":
      case "pgf":
      case "extremum":
      case "absolute":
      case "element":
      case "length":
      case "counter":
        return unsupported(`the node \`${node.kind}\``);
      default:
        return this.random(node);
    }
  }

  test(node: Expression): string {
    if (node.kind === "boolean") return `${node.value}`;
    if (node.kind === "constant") return this.test(node.value);
    if (node.kind === "unary" && node.operator === "not") return `(!${this.test(node.operand)})`;
    if (node.kind !== "binary" || !isTest(node)) return this.test(asTest(node));
    const isConnective = node.operator === "&" || node.operator === "||";
    const [left, right] = [node.left, node.right].map((side) => (isConnective ? this.test(side) : this.number(side)));
    return `(${left} ${this.symbols[node.operator] ?? node.operator} ${right})`;
  }
}

/** Without the parentheses around the whole. */
export function bare(text: string): string {
  let depth = 0;
  for (const [index, character] of [...text].entries()) {
    depth += character === "(" ? 1 : character === ")" ? -1 : 0;
    if (depth === 0) return index > 0 && index === [...text].length - 1 ? text.slice(1, -1) : text;
  }
  return text;
}

export const indented = (lines: readonly string[]) => lines.map((line) => `  ${line}`);

export const braced = (head: string, body: readonly string[], tail = "") => [
  `${head} {`,
  ...indented(body),
  `}${tail}`,
];

export function branches(head: string, ifTrue: readonly string[], ifFalse: readonly string[]): string[] {
  if (ifFalse.length === 0) return braced(head, ifTrue);
  return [`${head} {`, ...indented(ifTrue), ...braced("} else", ifFalse)];
}
