/** Probabilities and rates: the places where a parameter may stay symbolic. */
import { cancel, reduce } from "../../algebra/forms/cancel.js";
import { Form } from "../../algebra/forms/form.js";
import { raise } from "../../algebra/forms/functions.js";
import { signOf } from "../../algebra/forms/numeric.js";
import { checkedExponent } from "../../algebra/polynomials/monomial.js";
import { CredipError } from "../../language/errors.js";
import type { Expression, ExpressionOf } from "../../language/tree.js";
import { hasParameter } from "../../language/walk.js";
import type { WeightSink } from "../distributions/definition.js";
import { requireIn } from "../operations/domains.js";
import type { Piece } from "../pieces/piece.js";
import { concreteValue } from "../planning/concrete.js";
import type { RunContext } from "../run/context.js";
import { brief, domainError } from "../run/refusals.js";
import { evaluateNumber } from "./expression.js";

/** Evaluates to closed forms in the parameters. */
export function evaluateWeight(expression: Expression, piece: Piece, context: RunContext, emit: WeightSink): void {
  const known = concreteValue(expression, piece, context);
  if (known) emit(piece, Form.rational(known));
  else if (expression.kind === "parameter") emit(piece, context.run.parameters.get(expression.name) as Form);
  else if (expression.kind === "constant") evaluateWeight(expression.value, piece, context, emit);
  else if (expression.kind === "unary" && expression.operator === "-") {
    evaluateWeight(expression.operand, piece, context, (part, weight) => emit(part, weight.negate()));
  } else if (expression.kind === "binary" && "+-*/^".includes(expression.operator) && hasParameter(expression)) {
    evaluateWeight(expression.left, piece, context, (part, left) => {
      const finish: WeightSink = (last, right) => emit(last, combineForms(expression, left, right, context));
      if (expression.operator !== "^" || hasParameter(expression.right))
        evaluateWeight(expression.right, part, context, finish);
      else
        evaluateNumber(expression.right, part, "an exponent", context, (last, right) =>
          finish(last, Form.rational(right)),
        );
    });
  } else
    evaluateNumber(expression, piece, "a probability or rate", context, (part, value) =>
      emit(part, Form.rational(value)),
    );
}

/** `+ - * / ^` on closed forms. */
export function combineForms(node: ExpressionOf<"binary">, left: Form, right: Form, { run }: RunContext): Form {
  if (node.operator === "^" && !right.isRational) return symbolicPower(node, left, right);
  const divisor = node.operator === "/" ? right : node.operator === "^" && right.scale.sign < 0 ? left : undefined;
  if (divisor?.isZero) throw domainError("Division by zero.", node);
  if (divisor) run.assumptions.addDivisor(divisor);
  return run.assumptions.simplified(arithmetic(node, left, right));
}

function arithmetic(node: ExpressionOf<"binary">, left: Form, right: Form): Form {
  switch (node.operator) {
    case "+":
      return cancel(left.add(right));
    case "-":
      return cancel(left.subtract(right));
    case "*":
      return cancel(left.multiply(right));
    case "/":
      return reduce(left.divide(right));
    default:
      if (!right.scale.isInteger)
        throw domainError(`The exponent is ${brief(right.scale)}, but it must be a whole number.`, node);
      return left.power(checkedExponent(right.scale.numerator));
  }
}

function symbolicPower(node: Expression, base: Form, exponent: Form): Form {
  if (base.variables.length === 0 && !(base.isNumber && signOf(base) !== 1)) return raise(base, exponent);
  throw new CredipError("unsupported", "This exponent needs a value. Give its parameters one with --param.", node.at);
}

export function evaluateProbability(expression: Expression, piece: Piece, context: RunContext, emit: WeightSink): void {
  evaluateWeight(expression, piece, context, (part, weight) =>
    emit(part, requireIn(weight, "probability", "This probability", expression, context)),
  );
}
