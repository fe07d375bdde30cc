/** Short ways to write the trees that the engine makes up itself. */
import type { BinaryOperator, Expression, Statement } from "./tree.js";

export const variable = (name: string): Expression => ({ kind: "variable", name });
export const number = (numerator: bigint): Expression => ({ kind: "number", numerator, denominator: 1n });
export const binary = (left: Expression, operator: BinaryOperator, right: Expression): Expression => ({
  kind: "binary",
  operator,
  left,
  right,
});
export const assign = (target: string, value: Expression): Statement => ({ kind: "assign", target, value });

export const not = (operand: Expression): Expression => ({ kind: "unary", operator: "not", operand });

export const indicator = (operand: Expression): Expression => ({ kind: "unary", operator: "indicator", operand });
