/** Evaluates an expression on a piece, splitting the piece until the value is affine in each part. */
import { Rational } from "../../algebra/numbers/rational.js";
import type { ComparisonOperator, Expression, ExpressionOf } from "../../language/tree.js";
import { hasDraw } from "../../language/walk.js";
import { applyBinary, checkedDivisor, checkedModulus, fractionalDividend } from "../operations/arithmetic.js";
import { enumerate, pin } from "../operations/enumerate.js";
import { byResidue, bySign, byZero, type OptionalSink } from "../operations/restrict.js";
import { AffineValue, type ValueSink } from "../pieces/affine.js";
import type { Piece } from "../pieces/piece.js";
import { concreteValue } from "../planning/concrete.js";
import { merged } from "../planning/merging.js";
import type { RunContext } from "../run/context.js";
import { needsValue } from "../run/refusals.js";
import { call } from "./call.js";
import { categorical, draw } from "./draws.js";
import { drawGiven } from "./given-series.js";
import { iid } from "./iid.js";

export function evaluate(expression: Expression, piece: Piece, context: RunContext, emit: ValueSink): void {
  const known = concreteValue(expression, piece, context);
  if (known) {
    emit(piece, AffineValue.of(known));
    return;
  }
  switch (expression.kind) {
    case "variable":
      return emit(piece, AffineValue.slot(context.scope.lookUp(expression.name).slot));
    case "parameter":
      throw needsValue(expression.name, expression);
    case "constant":
      return evaluate(expression.value, piece, context, emit);
    case "draw":
      return draw(expression, piece, context, emit);
    case "categorical":
      return categorical(expression, piece, context, emit);
    case "iid":
      return iid(expression, piece, context, emit);
    case "pgf":
      return drawGiven(expression, piece, context, emit);
    case "call":
      return call(expression, piece, context, emit);
    case "unary":
      if (expression.operator === "-")
        return evaluate(expression.operand, piece, context, (part, value) => emit(part, value.negate()));
      if (expression.operator === "floor")
        return evaluate(expression.operand, piece, context, (part, value) => floor(part, value, context, emit));
      return indicator(expression, piece, context, emit);
    case "binary":
      if (!"+-*/%^".includes(expression.operator)) return indicator(expression, piece, context, emit);
      return operands(expression, piece, context, (part, left, right) =>
        arithmetic(expression, part, left, right, context, emit),
      );
  }
}

/** Evaluates to single numbers. */
export function evaluateNumber(
  expression: Expression,
  piece: Piece,
  what: string,
  context: RunContext,
  emit: (piece: Piece, value: Rational) => void,
): void {
  const known = concreteValue(expression, piece, context);
  if (known) emit(piece, known);
  else evaluate(expression, piece, context, (part, value) => pin(part, value, what, context, emit));
}

function operands(
  { left, right }: ExpressionOf<"binary">,
  piece: Piece,
  context: RunContext,
  emit: (piece: Piece, left: AffineValue, right: AffineValue) => void,
): void {
  const next: ValueSink = (part, first) =>
    evaluate(right, part, context, (last, second) => emit(last, first.on(last), second.on(last)));
  if (left.kind !== "binary" || !hasDraw(right) || !hasDraw(left)) evaluate(left, piece, context, next);
  else for (const [part, value] of merged((sink) => evaluate(left, piece, context, sink))) next(part, value);
}

function arithmetic(
  node: ExpressionOf<"binary">,
  piece: Piece,
  left: AffineValue,
  right: AffineValue,
  context: RunContext,
  emit: ValueSink,
): void {
  const { operator } = node;
  const narrow = (slots: readonly number[]): void =>
    enumerate(piece, slots, `\`${operator}\``, context, (part) =>
      arithmetic(node, part, left.on(part), right.on(part), context, emit),
    );
  if (left.isConstant && right.isConstant)
    emit(piece, AffineValue.of(applyBinary(node, left.constant, right.constant)));
  else if (operator === "+") emit(piece, left.add(right));
  else if (operator === "-") emit(piece, left.subtract(right));
  else if (operator === "*" && left.isConstant) emit(piece, right.times(left.constant));
  else if (!right.isConstant) narrow(operator === "*" ? [...new Set([...left.slots, ...right.slots])] : right.slots);
  else if (operator === "*") emit(piece, left.times(right.constant));
  else if (operator === "/") emit(piece, left.times(checkedDivisor(right.constant, node).inverse()));
  else if (operator === "%") remainder(node, piece, left, checkedModulus(right.constant, node), context, emit);
  else if (right.constant.isZero || right.constant.isOne) emit(piece, right.constant.isZero ? AffineValue.ONE : left);
  else narrow(left.slots);
}

function remainder(
  node: Expression,
  piece: Piece,
  value: AffineValue,
  modulus: bigint,
  context: RunContext,
  emit: ValueSink,
): void {
  const scale = value.denominator;
  byResidue(piece, value.times(Rational.of(scale)), scale * modulus, context, (part, residue) => {
    if (residue % scale !== 0n) throw fractionalDividend(node);
    emit(part, AffineValue.integer(residue / scale));
  });
}

function floor(piece: Piece, value: AffineValue, context: RunContext, emit: ValueSink): void {
  const scale = value.denominator;
  byResidue(piece, value.times(Rational.of(scale)), scale, context, (part, residue) =>
    emit(part, value.subtract(AffineValue.of(Rational.of(residue, scale)))),
  );
}

function indicator(condition: Expression, piece: Piece, context: RunContext, emit: ValueSink): void {
  branch(
    condition,
    piece,
    context,
    (part) => emit(part, AffineValue.ONE),
    (part) => emit(part, AffineValue.ZERO),
  );
}

/** Splits a piece into the parts where a condition holds and fails. */
export function branch(
  condition: Expression,
  piece: Piece,
  context: RunContext,
  holds: OptionalSink,
  fails: OptionalSink,
): void {
  const known = concreteValue(condition, piece, context);
  if (known) (known.isZero ? fails : holds)?.(piece);
  else if (condition.kind === "unary" && condition.operator === "not")
    branch(condition.operand, piece, context, fails, holds);
  else if (condition.kind === "unary" && condition.operator === "indicator")
    branch(condition.operand, piece, context, holds, fails);
  else if (condition.kind !== "binary" || "+-*/%^".includes(condition.operator)) {
    evaluate(condition, piece, context, (part, value) => byZero(part, value, context, fails, holds));
  } else if (condition.operator === "&") {
    branch(condition.left, piece, context, (part) => branch(condition.right, part, context, holds, fails), fails);
  } else if (condition.operator === "||") {
    branch(condition.left, piece, context, holds, (part) => branch(condition.right, part, context, holds, fails));
  } else {
    const operator = condition.operator as ComparisonOperator;
    operands(condition, piece, context, (part, left, right) => {
      if (holds || fails) compare(operator, part, left.subtract(right), context, holds, fails);
    });
  }
}

function compare(
  operator: ComparisonOperator,
  piece: Piece,
  difference: AffineValue,
  context: RunContext,
  holds: OptionalSink,
  fails: OptionalSink,
): void {
  switch (operator) {
    case "=":
      return byZero(piece, difference, context, holds, fails);
    case "!=":
      return byZero(piece, difference, context, fails, holds);
    case "<":
      return bySign(piece, difference, context, holds, fails);
    case ">=":
      return bySign(piece, difference, context, fails, holds);
    case ">":
      return bySign(piece, difference.negate(), context, holds, fails);
    case "<=":
      return bySign(piece, difference.negate(), context, fails, holds);
  }
}
