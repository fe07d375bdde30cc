import type { RawExpression } from "./syntax.js";
import type { BinaryOperator, Position } from "./tree.js";

/** An operand with the operator before it. */
export interface Link {
  readonly operator: BinaryOperator;
  readonly operand: RawExpression;
  readonly at: Position;
}

/** Longer chains are regrouped, so that a sum of thousands of terms is a shallow tree. */
const LONGEST_CHAIN = 200;

/** Groups operands of one precedence to the left, or in a way that means the same and keeps their order. */
export function joinChain(first: RawExpression, links: readonly Link[]): RawExpression {
  if (links.length > LONGEST_CHAIN && links.every(({ operator }) => isAssociative(operator))) {
    const middle = links.length >> 1;
    const { operator, operand, at } = links[middle];
    const rest = links.slice(middle + 1);
    const right = joinChain(operand, operator === "-" ? rest.map(negated) : rest);
    return { kind: "binary", operator, left: joinChain(first, links.slice(0, middle)), right, at };
  }
  let left = first;
  for (const { operator, operand, at } of links) left = { kind: "binary", operator, left, right: operand, at };
  return left;
}

function isAssociative(operator: BinaryOperator): boolean {
  return operator === "+" || operator === "-" || operator === "*" || operator === "&" || operator === "||";
}

function negated(link: Link): Link {
  return { ...link, operator: link.operator === "+" ? "-" : "+" };
}
