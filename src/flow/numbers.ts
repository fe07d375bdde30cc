/** What the text of an expression without draws shows of its values. */

import { lcm } from "../algebra/numbers/integers.js";
import { isNonnegative } from "../algebra/numbers/range.js";
import type { Expression } from "../language/tree.js";
import { rangeOf } from "../semantics/analysis/ranges.js";

const MAX_EXPONENT = 16n;

/** The value of a natural number that is written out or named. */
export function literalOf(node: Expression): bigint | undefined {
  if (node.kind === "constant") return literalOf(node.value);
  return node.kind === "number" && node.denominator === 1n ? node.numerator : undefined;
}

/** A power with this exponent is multiplied out. */
export function smallExponentOf(node: Expression): number | undefined {
  const exponent = literalOf(node);
  return exponent !== undefined && exponent <= MAX_EXPONENT ? Number(exponent) : undefined;
}

/** A number whose product with every value is an integer. */
export function denominatorOf(node: Expression): bigint | undefined {
  switch (node.kind) {
    case "number":
      return node.denominator;
    case "boolean":
    case "variable":
      return 1n;
    case "constant":
      return denominatorOf(node.value);
    case "unary":
      return node.operator === "-" ? denominatorOf(node.operand) : 1n;
    case "binary":
      break;
    default:
      return undefined;
  }
  if (!"+-*/^".includes(node.operator)) return 1n;
  const [left, right] = [denominatorOf(node.left), denominatorOf(node.right)];
  if (!left || !right) return undefined;
  if (node.operator === "*") return left * right;
  if (node.operator === "/") return left * (literalOf(node.right) ?? 0n) || undefined;
  if (node.operator !== "^") return lcm(left, right);
  const exponent = smallExponentOf(node.right);
  if (exponent !== undefined) return left ** BigInt(exponent);
  return left === 1n && isNeverNegative(node.right) ? 1n : undefined;
}

export const isNeverNegative = (node: Expression): boolean => isNonnegative(rangeOf(node, new Map()));

export const isNatural = (node: Expression): boolean => denominatorOf(node) === 1n && isNeverNegative(node);
