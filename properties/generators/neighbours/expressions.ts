/** One change inside an expression. It may be invalid: the caller asks the chain. */
import {
  type BinaryOperator,
  childrenOf,
  type Expression,
  type ExpressionOf,
  withChildren,
} from "../../../src/language/index.js";
import { binary, complement, not, number, variable, wholeNumber } from "../../cases/nodes.js";
import { PLAINEST_FIRST, ROLES } from "../../cases/operands.js";
import { COMPARISONS } from "../grammar/conditions.js";
import type { Dice } from "../grammar/dice.js";
import { draw } from "../grammar/draws.js";
import { expression } from "../grammar/expressions.js";
import { probability } from "../grammar/numbers.js";
import type { Fragments } from "./fragments.js";

const KINDRED: readonly (readonly BinaryOperator[])[] = [COMPARISONS, ["&", "||"], ["+", "-", "*", "/", "%", "^"]];
const FARTHEST_CONSTANT = 40;

export function editedExpression(fragments: Fragments, root: Expression): Expression {
  const target = fragments.dice.pick(partsOf(root));
  const replacement = changed(fragments, target);
  const replaced = (node: Expression): Expression =>
    node === target ? replacement : isLeaf(node) ? node : withChildren(node, childrenOf(node).map(replaced));
  return replaced(root);
}

/** The ends 0 and 1 come up often, since a branch vanishes there. */
export function otherProbability(fragments: Fragments, old: Expression): Expression {
  const { dice } = fragments;
  return dice.oneOf(
    [3, () => fragments.expression(probability)],
    [1, () => number(dice.between(0, 1))],
    [1, () => complement(old)],
    [1, () => binary(old, "*", old)],
  );
}

/** A constant is printed by its name, and an edit would seldom leave a series a generating function. */
const isLeaf = ({ kind }: Expression) => kind === "constant" || kind === "pgf";

function partsOf(node: Expression): Expression[] {
  return [node, ...(isLeaf(node) ? [] : childrenOf(node).flatMap(partsOf))];
}

function changed(fragments: Fragments, node: Expression): Expression {
  const { dice } = fragments;
  const fresh = () => fragments.expression((scope) => expression(scope, { depth: 1, pure: false }).text);
  const value = wholeNumber(node.kind === "constant" ? node.value : node);
  if (value !== undefined) return dice.chance(0.85) ? number(otherNumber(dice, value)) : fresh();
  switch (node.kind) {
    case "boolean":
      return { ...node, value: !node.value };
    case "variable":
      return dice.oneOf(
        [fragments.variables.length > 1 && 3, () => variable(fragments.name())],
        [1, () => binary(node, dice.pick(["+", "-", "*"] as const), number(dice.between(1, 3)))],
        [1, fresh],
      );
    case "unary":
      return node.operand;
    case "binary":
      return otherOperation(dice, node);
    case "draw":
      return otherDraw(fragments, node);
    case "number":
    case "parameter":
    case "constant":
      return otherProbability(fragments, node);
    default:
      return dice.chance(0.5) ? freshDraw(fragments) : { kind: "iid", summand: node, count: otherCount(fragments) };
  }
}

function otherNumber(dice: Dice, value: bigint): bigint {
  return dice.oneOf(
    [3, () => value + 1n],
    [value > 0n && 3, () => value - 1n],
    [1, () => BigInt(dice.between(0, 2))],
    [value > 0n && 1, () => 2n * value],
    [1, () => BigInt(dice.spread(1, FARTHEST_CONSTANT))],
  );
}

function otherOperation(dice: Dice, node: ExpressionOf<"binary">): Expression {
  const { left, operator, right } = node;
  const others = KINDRED.find((operators) => operators.includes(operator))?.filter((other) => other !== operator) ?? [];
  return dice.oneOf(
    [others.length > 0 && 5, () => binary(left, dice.pick(others), right)],
    [1, () => binary(right, operator, left)],
    [1, () => dice.pick([left, right])],
    [/[=<>&|]/.test(operator) && 1, () => not(node)],
  );
}

function otherDraw(fragments: Fragments, node: ExpressionOf<"draw">): Expression {
  const { dice } = fragments;
  const roles = ROLES[node.distribution];
  const alike = PLAINEST_FIRST.filter((name) => name !== node.distribution && `${ROLES[name]}` === `${roles}`);
  const at = roles.indexOf("probability");
  return dice.oneOf<Expression>(
    [alike.length > 0 && 2, () => ({ ...node, distribution: dice.pick(alike) })],
    [at >= 0 && 2, () => withChildren(node, node.operands.with(at, otherProbability(fragments, node.operands[at])))],
    [3, () => freshDraw(fragments)],
    [1, () => ({ kind: "iid", summand: node, count: otherCount(fragments) })],
  );
}

const freshDraw = (fragments: Fragments) => fragments.expression((scope) => draw(scope).text);

function otherCount(fragments: Fragments): Expression {
  return fragments.dice.chance(0.5) ? variable(fragments.name()) : number(fragments.dice.between(0, 3));
}
