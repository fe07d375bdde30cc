/**
 * The short way for an expression that is one number throughout a piece, which is all that a finite program needs.
 * It is always tried first, so literals are evaluated only here.
 */

import { charge } from "../../algebra/control/meter.js";
import { Rational } from "../../algebra/numbers/rational.js";
import type { Expression } from "../../language/tree.js";
import { applyBinary, applyUnary, truth } from "../operations/arithmetic.js";
import { isOpen, type Piece } from "../pieces/piece.js";
import type { RunContext } from "../run/context.js";

/** The value throughout the piece; nothing if a draw, a parameter or an open variable is in the way. */
export function concreteValue(expression: Expression, piece: Piece, context: RunContext): Rational | undefined {
  switch (expression.kind) {
    case "number":
      return Rational.of(expression.numerator, expression.denominator);
    case "boolean":
      return truth(expression.value);
    case "variable": {
      const { slot } = context.scope.lookUp(expression.name);
      return isOpen(piece, slot) ? undefined : Rational.of(piece.state.get(slot));
    }
    case "constant": {
      const { constants } = context.run.memo;
      const value = constants.get(expression.value) ?? concreteValue(expression.value, piece, context);
      if (value) constants.set(expression.value, value);
      return value;
    }
    case "unary": {
      const operand = concreteValue(expression.operand, piece, context);
      return operand && applyUnary(expression, operand);
    }
    case "binary": {
      charge(0.5);
      const left = concreteValue(expression.left, piece, context);
      if (!left) return undefined;
      if (expression.operator === (left.isZero ? "&" : "||")) return truth(!left.isZero);
      const right = concreteValue(expression.right, piece, context);
      return right && applyBinary(expression, left, right);
    }
    default:
      return undefined;
  }
}
