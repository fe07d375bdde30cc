/** The operators on single numbers, with their errors. */
import { modulo } from "../../algebra/numbers/integers.js";
import { Rational } from "../../algebra/numbers/rational.js";
import type { ComparisonOperator, Expression, ExpressionOf } from "../../language/tree.js";
import { brief, domainError } from "../run/refusals.js";

export const truth = (holds: boolean): Rational => (holds ? Rational.ONE : Rational.ZERO);

export function applyUnary({ operator }: ExpressionOf<"unary">, operand: Rational): Rational | undefined {
  if (operator === "-") return operand.negate();
  if (operator === "floor") return Rational.of(operand.floor());
  if (operator === "not" || operator === "indicator") return truth(operand.isZero === (operator === "not"));
  return undefined;
}

export function applyBinary(node: ExpressionOf<"binary">, left: Rational, right: Rational): Rational {
  switch (node.operator) {
    case "+":
      return left.add(right);
    case "-":
      return left.subtract(right);
    case "*":
      return left.multiply(right);
    case "/":
      return left.divide(checkedDivisor(right, node));
    case "%":
      if (!left.isInteger) throw fractionalDividend(node);
      return Rational.of(modulo(left.numerator, checkedModulus(right, node)));
    case "^":
      if (!right.isInteger) throw domainError(`The exponent is ${brief(right)}, but it must be a whole number.`, node);
      return (right.sign < 0 ? checkedDivisor(left, node) : left).power(right.numerator);
    case "&":
    case "||":
      return truth(!right.isZero);
    default:
      return truth(holds(node.operator, left.compare(right)));
  }
}

function holds(operator: ComparisonOperator, order: number): boolean {
  if (order === 0) return operator === "=" || operator === "<=" || operator === ">=";
  return operator === "!=" || operator[0] === (order < 0 ? "<" : ">");
}

export function checkedDivisor(divisor: Rational, node: Expression): Rational {
  if (!divisor.isZero) return divisor;
  throw domainError((node.kind === "binary" && node.failure?.message) || "Division by zero.", node);
}

export function checkedModulus(modulus: Rational, node: Expression): bigint {
  if (modulus.isZero) throw domainError("Division by zero: the right side of `%` is 0.", node);
  if (!modulus.isInteger || modulus.sign < 0) {
    throw domainError(`The right side of \`%\` is ${brief(modulus)}, but it must be a positive whole number.`, node);
  }
  return modulus.numerator;
}

export function fractionalDividend(node: Expression): Error {
  return domainError("The left side of `%` can be a fraction. Round it with floor(…).", node);
}
