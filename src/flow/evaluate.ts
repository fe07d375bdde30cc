/** Expressions without draws, compiled to closures over an array of values. Safe integers stay doubles. */

import { LimitExceeded, NoClosedForm } from "../algebra/control/failures.js";
import { Rational } from "../algebra/numbers/rational.js";
import type { BinaryOperator, Expression, Position } from "../language/tree.js";
import { applyBinary, applyUnary } from "../semantics/operations/arithmetic.js";
import { toNatural } from "../semantics/operations/store.js";
import { writtenName } from "./inline.js";

/** A `Rational` is no safe integer. */
export type Quantity = number | Rational;

export type Values = readonly number[];

export type Evaluator = (values: ArrayLike<number>) => Quantity;

export const toRational = (value: Quantity): Rational =>
  typeof value === "number" ? Rational.of(BigInt(value)) : value;

const toQuantity = (value: Rational): Quantity =>
  value.isInteger && Number.isSafeInteger(Number(value.numerator)) ? Number(value.numerator) : value;

/** A result that is no safe integer is computed again, exactly. */
const ON_DOUBLES: Partial<Record<BinaryOperator, (a: number, b: number) => number>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "%": (a, b) => (a >= 0 && b > 0 ? a % b : Number.NaN),
  "=": (a, b) => Number(a === b),
  "!=": (a, b) => Number(a !== b),
  "<": (a, b) => Number(a < b),
  "<=": (a, b) => Number(a <= b),
  ">": (a, b) => Number(a > b),
  ">=": (a, b) => Number(a >= b),
};

export function compile(node: Expression, indexOf: (name: string) => number): Evaluator {
  switch (node.kind) {
    case "number": {
      const value = toQuantity(Rational.of(node.numerator, node.denominator));
      return () => value;
    }
    case "boolean":
      return () => Number(node.value);
    case "variable": {
      const index = indexOf(node.name);
      return (values) => values[index];
    }
    case "constant":
      return compile(node.value, indexOf);
    case "unary": {
      const operand = compile(node.operand, indexOf);
      if (node.operator === "not") return (values) => Number(operand(values) === 0);
      if (node.operator === "indicator") return (values) => Number(operand(values) !== 0);
      return (values) => toQuantity(applyUnary(node, toRational(operand(values))) as Rational);
    }
    case "binary": {
      const [left, right] = [compile(node.left, indexOf), compile(node.right, indexOf)];
      if (node.operator === "&") return (values) => Number(left(values) !== 0 && right(values) !== 0);
      if (node.operator === "||") return (values) => Number(left(values) !== 0 || right(values) !== 0);
      const quick = ON_DOUBLES[node.operator];
      return (values) => {
        const [a, b] = [left(values), right(values)];
        const result = quick && typeof a === "number" && typeof b === "number" ? quick(a, b) : Number.NaN;
        return Number.isSafeInteger(result) ? result : toQuantity(applyBinary(node, toRational(a), toRational(b)));
      };
    }
    default:
      return () => {
        throw new NoClosedForm("a parameter decides a state");
      };
  }
}

/** What a variable gets from this value. */
export function storedIn(name: string, value: Quantity, at: Position | undefined): bigint {
  return toNatural(toRational(value), { variable: { name: writtenName(name), type: "nat", lower: 0n }, at });
}

export function toSafeInteger(value: bigint): number {
  if (value > Number.MAX_SAFE_INTEGER) throw new LimitExceeded("exponent");
  return Number(value);
}
