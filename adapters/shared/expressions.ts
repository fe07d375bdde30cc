/** What the text of an expression shows, and rewrites that several translations need. */

import type Fraction from "fraction.js";
import { evaluatorOf } from "../../oracles/states/evaluate.js";
import { binary, isConstant, nodesIn, number } from "../../properties/cases/nodes.js";
import { ROLES } from "../../properties/cases/operands.js";
import { unlessRefused } from "../../properties/cases/refused.js";
import {
  childrenOf,
  type Expression,
  type ExpressionOf,
  hasDraw,
  isCondition,
  withChildren,
} from "../../src/language/index.js";

/** Nothing for an expression that varies, or that has no value, which is no error where no run gets. */
export function constantOf(node: Expression): Fraction | undefined {
  return isConstant(node) ? unlessRefused(() => evaluatorOf(node, [])([])) : undefined;
}

export const negative = (operand: Expression): Expression => ({ kind: "unary", operator: "-", operand });

export const indicator = (operand: Expression): Expression => ({ kind: "unary", operator: "indicator", operand });

/** A comparison, a connective, `true` or `false`. */
export const isTest = (node: Expression) => isCondition(node, []);

export const asTest = (node: Expression) => (isTest(node) ? node : binary(node, "!=", number(0)));

/** The parts that the value is made of, and not those that only decide or weigh it. */
function sourcesOf(node: Expression): readonly Expression[] {
  if (isTest(node) || (node.kind === "unary" && node.operator === "indicator")) return [];
  if (node.kind === "binary" && node.operator === "%") return [];
  if (node.kind === "draw") return node.distribution === "unif" ? node.operands.slice(0, 1) : [];
  if (node.kind === "categorical") return node.outcomes.map(({ value }) => value);
  if (node.kind === "iid") return [node.summand];
  return node.kind === "call" ? [node.callee.result] : childrenOf(node);
}

const operatorOf = (node: Expression) => ("operator" in node ? node.operator : undefined);

export function mayBeNegative(node: Expression): boolean {
  return constantOf(node)?.lt(0) ?? (operatorOf(node) === "-" || sourcesOf(node).some(mayBeNegative));
}

export function mayBeFraction(node: Expression): boolean {
  const constant = constantOf(node);
  if (constant) return constant.d !== 1n;
  if (operatorOf(node) === "floor" || node.kind === "draw") return false;
  if (node.kind === "binary" && node.operator === "^") return mayBeFraction(node.left) || mayBeNegative(node.right);
  return operatorOf(node) === "/" || sourcesOf(node).some(mayBeFraction);
}

/** Whether evaluating it where the program would not is harmless. */
export function isHarmless(root: Expression): boolean {
  const mayFail = (node: Expression) =>
    node.kind === "binary" &&
    (node.operator === "^" ? mayBeFraction(node) : /[/%]/.test(node.operator) && !constantOf(node.right)?.gt(0));
  return !hasDraw(root) && !nodesIn(root).some(mayFail);
}

export const isCount = ({ distribution }: ExpressionOf<"draw">, index: number) =>
  ROLES[distribution][index] === "count";

const ONE = number(1);

const times = (a: Expression, b: Expression) => (a === ONE ? b : b === ONE ? a : binary(a, "*", b));

const integer = (value: bigint) => (value === 1n ? ONE : value < 0n ? negative(number(-value)) : number(value));

/**
 * Makes each quotient one division of integers. In floating point, that gives equal results for equal fractions, so
 * rounding changes no comparison and no `floor`. A divisor with a draw in it stays where it is, to be drawn once.
 */
export function withSingleDivisions(node: Expression): Expression {
  const [above, below] = quotientOf(node);
  return below === ONE ? above : binary(above, "/", below);
}

function quotientOf(node: Expression): [above: Expression, below: Expression] {
  const constant = isTest(node) ? undefined : constantOf(node);
  if (constant) {
    return [integer(constant.s * constant.n), integer(constant.d)];
  }
  if (node.kind === "unary" && node.operator === "-") {
    const [above, below] = quotientOf(node.operand);
    return [negative(above), below];
  }
  if (node.kind !== "binary" || !/[-+*/^]/.test(node.operator)) {
    return [withChildren(node, childrenOf(node).map(withSingleDivisions)), ONE];
  }
  const [[a, b], [c, d]] = [node.left, node.right].map(quotientOf);
  const whole = (above: Expression, below: Expression) => (below === ONE ? above : binary(above, "/", below));
  if (hasDraw(b) || hasDraw(d) || (node.operator === "^" && (b === ONE || hasDraw(c)))) {
    return [binary(whole(a, b), node.operator, whole(c, d)), ONE];
  }
  if (node.operator === "^") return [binary(a, "^", whole(c, d)), binary(b, "^", whole(c, d))];
  if (node.operator === "*") return [times(a, c), times(b, d)];
  if (node.operator === "/") return [times(a, d), times(b, c)];
  return [binary(times(a, d), node.operator, times(c, b)), times(b, d)];
}
