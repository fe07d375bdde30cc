/** A normal form of guards, so that their spelling does not decide whether a loop is solved. */

import { Rational } from "../../algebra/numbers/rational.js";
import { Affine } from "../../algebra/solving/affine.js";
import { binary, not } from "../../language/build.js";
import type { BinaryOperator, Expression, ExpressionOf } from "../../language/tree.js";

const OPPOSITES: Partial<Record<BinaryOperator, BinaryOperator>> = {
  "<": ">=",
  "<=": ">",
  ">": "<=",
  ">=": "<",
  "=": "!=",
  "!=": "=",
};

/** Conditions that together are the guard, in the order in which it evaluates them. */
export function conjunctsOf(guard: Expression, holds = true): Expression[] {
  if (guard.kind === "unary" && (guard.operator === "not" || guard.operator === "indicator")) {
    return conjunctsOf(guard.operand, holds === (guard.operator === "indicator"));
  }
  if (guard.kind !== "binary") return [holds ? guard : not(guard)];
  const { operator, left, right } = guard;
  if (operator === (holds ? "&" : "||")) return [...conjunctsOf(left, holds), ...conjunctsOf(right, holds)];
  const opposite = OPPOSITES[operator];
  return [holds ? guard : opposite ? binary(left, opposite, right) : not(guard)];
}

/** The condition holds just where `high - low + slack > 0`. */
export interface Gap {
  readonly low: ExpressionOf<"variable">;
  readonly high: ExpressionOf<"variable">;
  readonly slack: bigint;
}

export function gapOf(condition: Expression): Gap | undefined {
  if (condition.kind !== "binary" || !/^[<>]/.test(condition.operator)) return undefined;
  const names: string[] = [];
  const difference = affineOf(binary(condition.left, "-", condition.right), names);
  const margin = condition.operator.startsWith(">") ? difference : difference?.negate();
  const [[low, falling] = [], [high, rising] = [], third] = [...(margin?.coefficients ?? [])].sort(([, a], [, b]) =>
    a.compare(b),
  );
  if (!margin || low === undefined || high === undefined || third || !falling || !rising?.add(falling).isZero)
    return undefined;
  const offset = margin.offset.divide(rising);
  const slack = condition.operator.endsWith("=") ? offset.floor() + 1n : offset.ceiling();
  return { low: { kind: "variable", name: names[low] }, high: { kind: "variable", name: names[high] }, slack };
}

/** A variable's unknown is its place in `names`. */
function affineOf(node: Expression, names: string[]): Affine | undefined {
  switch (node.kind) {
    case "number":
      return Affine.constant(Rational.of(node.numerator, node.denominator));
    case "constant":
      return affineOf(node.value, names);
    case "variable":
      return Affine.unknown(names.includes(node.name) ? names.indexOf(node.name) : names.push(node.name) - 1);
    case "unary":
      return node.operator === "-" ? affineOf(node.operand, names)?.negate() : undefined;
    case "binary": {
      const [left, right] = [affineOf(node.left, names), affineOf(node.right, names)];
      if (!left || !right) return undefined;
      if (node.operator === "+" || node.operator === "-")
        return left.add(node.operator === "+" ? right : right.negate());
      if (node.operator === "*" && left.isConstant) return right.times(left.offset);
      if (!right.isConstant || right.offset.isZero) return undefined;
      if (node.operator === "/") return left.times(right.offset.inverse());
      return node.operator === "*" ? left.times(right.offset) : undefined;
    }
    default:
      return undefined;
  }
}
