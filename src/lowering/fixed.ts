/** Values that are known before the program runs. */
import { Rational } from "../algebra/numbers/rational.js";
import { binary, number } from "../language/build.js";
import type { Expression, Failure, Position } from "../language/tree.js";
import { applyBinary, applyUnary, truth } from "../semantics/operations/arithmetic.js";
import { ifValid } from "../semantics/run/refusals.js";

const constants = new WeakMap<Expression, Rational | undefined>();

/** Nothing if the value depends on a variable, a parameter or a draw, or is an error. */
export const fixedValue = (node: Expression): Rational | undefined => ifValid(() => evaluated(node));

function evaluated(node: Expression): Rational | undefined {
  switch (node.kind) {
    case "number":
      return Rational.of(node.numerator, node.denominator);
    case "boolean":
      return truth(node.value);
    case "constant":
      if (!constants.has(node.value)) constants.set(node.value, evaluated(node.value));
      return constants.get(node.value);
    case "unary": {
      const operand = evaluated(node.operand);
      return operand && applyUnary(node, operand);
    }
    case "binary": {
      const left = evaluated(node.left);
      if (left && node.operator === (left.isZero ? "&" : "||")) return truth(!left.isZero);
      const right = left && evaluated(node.right);
      return left && right && applyBinary(node, left, right);
    }
    default:
      return undefined;
  }
}

export const integer = (value: bigint): Expression =>
  value < 0n ? { kind: "unary", operator: "-", operand: number(-value) } : number(value);

export const literal = ({ numerator, denominator }: Rational): Expression =>
  denominator === 1n ? integer(numerator) : binary(integer(numerator), "/", number(denominator));

/** A `domain` error wherever it is evaluated. */
export function failing(failure: Failure, at: Position | undefined): Expression {
  return { kind: "binary", operator: "/", left: number(1n), right: number(0n), failure, at };
}
