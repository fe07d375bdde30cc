/** What the text of an expression shows of its values, as far as that lets a variable stand for them. */
import { lcm, max } from "../algebra/numbers/integers.js";
import type { Rational } from "../algebra/numbers/rational.js";
import type { Expression, ExpressionOf } from "../language/tree.js";
import { fixedValue } from "./fixed.js";

/** Each value is a multiple of `1/scale`, and at least `-depth`. With no `depth`, there may be no least value. */
export interface Grid {
  readonly scale: bigint;
  readonly depth?: bigint;
}

export const NATURALS: Grid = { scale: 1n, depth: 0n };

const grids = new WeakMap<Expression, Grid | undefined>();

/** Records what is known of a node that was built, and that its text no longer shows. */
export function onGrid(grid: Grid | undefined, node: Expression): Expression {
  grids.set(node, grid);
  return node;
}

export function gridOf(node: Expression): Grid | undefined {
  if (!grids.has(node)) {
    const value = fixedValue(node);
    grids.set(node, value ? gridOfNumber(value) : gridOfParts(node));
  }
  return grids.get(node);
}

const gridOfNumber = (value: Rational): Grid => ({ scale: value.denominator, depth: max(0n, -value.floor()) });

/** Holds the values of both. */
export function eitherGrid(a: Grid | undefined, b: Grid | undefined): Grid | undefined {
  const depth = a?.depth === undefined || b?.depth === undefined ? undefined : max(a.depth, b.depth);
  return a && b && { scale: lcm(a.scale, b.scale), depth };
}

function gridOfParts(node: Expression): Grid | undefined {
  switch (node.kind) {
    case "parameter":
      return undefined;
    case "constant":
      return gridOf(node.value);
    case "unary": {
      const operand = gridOf(node.operand);
      if (node.operator === "-") return operand && { scale: operand.scale };
      return node.operator === "floor" ? { scale: 1n, depth: operand?.depth } : NATURALS;
    }
    case "binary":
      return gridOfBinary(node);
    case "draw":
      return node.distribution === "unif" ? { scale: 1n, depth: gridOf(node.operands[0])?.depth } : NATURALS;
    case "categorical":
      return node.outcomes.map(({ value }) => gridOf(value)).reduce(eitherGrid);
    case "iid": {
      const summand = gridOf(node.summand);
      return summand?.depth ? { scale: summand.scale } : summand;
    }
    case "call":
      return gridOf(node.callee.result);
    default:
      return NATURALS;
  }
}

function gridOfBinary({ operator, left, right }: ExpressionOf<"binary">): Grid | undefined {
  if (!"+-*/^".includes(operator)) return NATURALS;
  const [a, b] = [gridOf(left), gridOf(right)];
  if (!a || !b) return undefined;
  const isNonnegative = a.depth === 0n && b.depth === 0n;
  if (operator === "*") return { scale: a.scale * b.scale, depth: isNonnegative ? 0n : undefined };
  if (operator === "^") return a.scale === 1n && isNonnegative ? NATURALS : undefined;
  const fixed = fixedValue(right);
  if (operator === "/") {
    return fixed?.sign === 1 ? { scale: a.scale * fixed.numerator, depth: isNonnegative ? 0n : undefined } : undefined;
  }
  const added = operator === "+" ? b.depth : fixed && gridOfNumber(fixed.negate()).depth;
  const depth = a.depth === undefined || added === undefined ? undefined : a.depth + added;
  return { scale: lcm(a.scale, b.scale), depth };
}
