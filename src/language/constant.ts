/** Arithmetic for the few numbers that the checker itself must know: ranges, extents, values of parameters. */
import { CredipError, outsideMessage } from "./errors.js";
import { type Limits, limitError } from "./limits.js";
import type { Expression, ExpressionOf } from "./written-tree.js";

/** Not reduced. The denominator is positive. */
interface ConstantRatio {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

const abs = (value: bigint): bigint => (value < 0n ? -value : value);
const bitsOf = ({ numerator, denominator }: ConstantRatio): number => (abs(numerator) | denominator).toString(2).length;

export function evaluateConstant(expression: Expression, limits: Limits): ConstantRatio {
  const { at } = expression;
  if (expression.kind === "number") return expression;
  if (expression.kind === "constant") return evaluateConstant(expression.value, limits);
  if (expression.kind === "parameter") {
    const { name } = expression;
    throw new CredipError("unsupported", `\`${name}\` needs a value here. Give it one with --param ${name}=….`, at);
  }
  if (expression.kind === "unary" && (expression.operator === "-" || expression.operator === "floor")) {
    const operand = evaluateConstant(expression.operand, limits);
    if (expression.operator === "floor") return { numerator: floor(operand), denominator: 1n };
    return { numerator: -operand.numerator, denominator: operand.denominator };
  }
  if (expression.kind === "length") return { numerator: BigInt(expression.list.elements.length), denominator: 1n };
  if (expression.kind === "element") return evaluateConstant(elementOf(expression, limits), limits);
  if (expression.kind === "absolute") {
    const { numerator, denominator } = evaluateConstant(expression.operand, limits);
    return { numerator: abs(numerator), denominator };
  }
  if (expression.kind === "extremum") {
    const wantsLess = expression.operator === "min";
    return expression.operands
      .map((operand) => evaluateConstant(operand, limits))
      .reduce((a, b) => (a.numerator * b.denominator < b.numerator * a.denominator === wantsLess ? a : b));
  }
  if (expression.kind !== "binary") throw notArithmetic(expression);
  const result = combine(
    expression,
    evaluateConstant(expression.left, limits),
    evaluateConstant(expression.right, limits),
    limits,
  );
  if (bitsOf(result) > limits.bits) throw tooLarge(expression, limits);
  return result;
}

/** `undefined` for a negative number or a fraction. */
export function evaluateNatural(expression: Expression, limits: Limits): bigint | undefined {
  const { numerator, denominator } = evaluateConstant(expression, limits);
  return numerator >= 0n && numerator % denominator === 0n ? numerator / denominator : undefined;
}

function elementOf({ list, index, at }: ExpressionOf<"element">, limits: Limits): Expression {
  const element = list.elements[Number(evaluateNatural(index, limits))];
  if (element === undefined) throw new CredipError("domain", outsideMessage(list), at);
  return element;
}

function floor({ numerator, denominator }: ConstantRatio): bigint {
  return numerator / denominator - (numerator % denominator < 0n ? 1n : 0n);
}

function combine(node: ExpressionOf<"binary">, a: ConstantRatio, b: ConstantRatio, limits: Limits): ConstantRatio {
  const denominator = a.denominator * b.denominator;
  switch (node.operator) {
    case "+":
      return { numerator: a.numerator * b.denominator + b.numerator * a.denominator, denominator };
    case "-":
      return { numerator: a.numerator * b.denominator - b.numerator * a.denominator, denominator };
    case "*":
      return { numerator: a.numerator * b.numerator, denominator };
    case "/":
      return quotient(node, a.numerator * b.denominator, a.denominator * b.numerator);
    case "^":
      return power(node, a, b, limits);
    default:
      throw notArithmetic(node);
  }
}

function quotient(node: Expression, numerator: bigint, denominator: bigint): ConstantRatio {
  if (denominator === 0n) throw new CredipError("domain", "Division by zero.", node.at);
  return { numerator: denominator < 0n ? -numerator : numerator, denominator: abs(denominator) };
}

function power(node: Expression, base: ConstantRatio, exponent: ConstantRatio, limits: Limits): ConstantRatio {
  if (exponent.numerator % exponent.denominator !== 0n) {
    throw new CredipError("domain", "The exponent must be a whole number, so that the value is rational.", node.at);
  }
  const times = abs(exponent.numerator / exponent.denominator);
  if (BigInt(bitsOf(base) - 1) * times > limits.bits) throw tooLarge(node, limits);
  const [above, below] = [base.numerator ** times, base.denominator ** times];
  return exponent.numerator < 0n ? quotient(node, below, above) : quotient(node, above, below);
}

function notArithmetic({ at }: Expression): CredipError {
  return new CredipError("type", "Expected a number here, built with `+ - * / ^` and `floor`.", at);
}

function tooLarge({ at }: Expression, limits: Limits): CredipError {
  return limitError("bits", `This number needs more than ${limits.bits} bits.`, at);
}
