/** Expressions as affine forms. What is not affine becomes a bounded unknown, or a value of which nothing is known. */
import { Rational } from "../../algebra/numbers/rational.js";
import { Affine } from "../../algebra/solving/affine.js";
import type { ArithmeticOperator, ComparisonOperator, Expression, ExpressionOf } from "../../language/tree.js";
import type { SymbolicContext } from "./analysis.js";
import { drawCategorical, drawGiven, drawIid, drawNamed } from "./draws.js";
import { call } from "./statements.js";
import {
  anyOf,
  assume,
  bind,
  ifTrue,
  isNeverNegative,
  type Next,
  type Path,
  result,
  type SymbolicValue,
  split,
  type Tree,
} from "./tree.js";

const truth: Next = (path) => result(path, Affine.ONE);
const falsity: Next = (path) => result(path, Affine.ZERO);

export function evaluate(expression: Expression, path: Path, context: SymbolicContext): Tree {
  context.analysis.step();
  switch (expression.kind) {
    case "number":
      return result(path, Affine.constant(Rational.of(expression.numerator, expression.denominator)));
    case "boolean":
      return expression.value ? truth(path) : falsity(path);
    case "variable":
      return result(path, path.store.get(expression.name));
    case "parameter": {
      const form = context.analysis.constants.formOf(expression);
      return result(path, form?.isRational ? Affine.constant(form.scale) : undefined);
    }
    case "constant":
      return evaluate(expression.value, path, context);
    case "unary":
      return bind(evaluate(expression.operand, path, context), (own) => unary(expression, own, context));
    case "binary":
      return binary(expression, path, context);
    case "draw":
      return drawNamed(expression, path, context);
    case "categorical":
      return drawCategorical(expression, path, context);
    case "iid":
      return drawIid(expression, path, context);
    case "pgf":
      return drawGiven(expression, path, context);
    case "call":
      return call(expression, path, context);
  }
}

/** From left to right. */
export function evaluateAll(
  expressions: readonly Expression[],
  path: Path,
  context: SymbolicContext,
  next: (path: Path, values: readonly SymbolicValue[]) => Tree,
): Tree {
  const from = (own: Path, values: readonly SymbolicValue[]): Tree =>
    values.length === expressions.length
      ? next(own, values)
      : bind(evaluate(expressions[values.length], own, context), (after) => from(after, [...values, after.value]));
  return from(path, []);
}

export function branchOn(condition: Expression, path: Path, context: SymbolicContext, holds: Next, fails: Next): Tree {
  return bind(evaluate(condition, path, context), (own) => ifTrue(own, holds, fails));
}

function unary({ operator }: ExpressionOf<"unary">, path: Path, context: SymbolicContext): Tree {
  if (operator === "not") return ifTrue(path, falsity, truth);
  if (operator === "indicator") return ifTrue(path, truth, falsity);
  if (operator === "floor") return floor(path, path.value, context);
  return result(path, operator === "-" ? path.value?.negate() : undefined);
}

function floor(path: Path, value: SymbolicValue, { analysis }: SymbolicContext): Tree {
  if (!value || value.denominator === 1n) return result(path, value);
  if (value.isConstant) return result(path, Affine.integer(value.offset.floor()));
  if (!isNeverNegative(value, path.facts)) return result(path, undefined);
  const whole = analysis.unknowns.create(path.drawn);
  const fraction = value.subtract(whole);
  const most = Affine.constant(Rational.of(value.denominator - 1n, value.denominator));
  return assume(path, [fraction, most.subtract(fraction)], (own) => result(own, whole));
}

function binary({ operator, left, right }: ExpressionOf<"binary">, path: Path, context: SymbolicContext): Tree {
  const second: Next = (own) => branchOn(right, own, context, truth, falsity);
  if (operator === "&") return branchOn(left, path, context, second, falsity);
  if (operator === "||") return branchOn(left, path, context, truth, second);
  return evaluateAll([left, right], path, context, (own, [a, b]) => {
    if (isArithmetic(operator)) return a && b ? arithmetic(operator, a, b, own, context) : result(own, undefined);
    return a && b ? compare(operator, a.subtract(b), own) : anyOf(own, [truth, falsity]);
  });
}

const isArithmetic = (operator: string): operator is ArithmeticOperator => "+-*/%^".includes(operator);

function compare(operator: ComparisonOperator, difference: Affine, path: Path): Tree {
  const [yes, no] = ["=", "<", ">"].includes(operator) ? [falsity, truth] : [truth, falsity];
  if (operator === "=" || operator === "!=") return ifTrue({ ...path, value: difference }, yes, no);
  return split(path, operator === "<" || operator === ">=" ? difference : difference.negate(), yes, no);
}

const MAX_EXPONENT = 64n;

function arithmetic(
  operator: ArithmeticOperator,
  left: Affine,
  right: Affine,
  path: Path,
  context: SymbolicContext,
): Tree {
  const constant = right.isConstant ? right.offset : undefined;
  switch (operator) {
    case "+":
      return result(path, left.add(right));
    case "-":
      return result(path, left.subtract(right));
    case "*":
      if (constant || left.isConstant) return result(path, constant ? left.times(constant) : right.times(left.offset));
      return product(left, right, path, context);
    case "/":
      return result(path, constant && !constant.isZero ? left.times(constant.inverse()) : undefined);
    case "%":
      return remainder(left, right, path, context);
    case "^": {
      const isSmall = constant?.isInteger && constant.sign >= 0 && constant.numerator <= MAX_EXPONENT;
      if (!constant || !isSmall) return result(path, undefined);
      if (left.isConstant) return result(path, Affine.constant(left.offset.power(constant.numerator)));
      if (constant.numerator <= 1n) return result(path, constant.isZero ? Affine.ONE : left);
      return product(left, left, path, context);
    }
  }
}

/** A product or power of natural numbers is 0 if one of them is, and otherwise at least each of them. */
function product(left: Affine, right: Affine, path: Path, { analysis }: SymbolicContext): Tree {
  const isNatural = (value: Affine): boolean => value.denominator === 1n && isNeverNegative(value, path.facts);
  if (!isNatural(left) || !isNatural(right)) return result(path, undefined);
  const positive: Next = (own) => {
    const value = analysis.unknowns.create(own.drawn);
    return assume(own, [value.subtract(left), value.subtract(right)], (after) => result(after, value));
  };
  return split(path, left.negate(), falsity, (own) => split(own, right.negate(), falsity, positive));
}

function remainder(dividend: Affine, modulus: Affine, path: Path, context: SymbolicContext): Tree {
  if (modulus.isConstant && modulus.offset.sign > 0 && (dividend.isConstant || isNeverNegative(dividend, path.facts))) {
    return bind(floor(path, dividend.times(modulus.offset.inverse()), context), (own) =>
      result(own, own.value && dividend.add(own.value, modulus.offset.negate())),
    );
  }
  const bounded: Next = (own) => {
    const rest = context.analysis.unknowns.create(own.drawn);
    const facts = [modulus.subtract(Affine.ONE).subtract(rest)];
    if (isNeverNegative(dividend, own.facts)) facts.push(dividend.subtract(rest));
    return assume(own, facts, (after) => result(after, rest));
  };
  return split(path, modulus.subtract(Affine.ONE), bounded, (own) => result(own, undefined));
}
