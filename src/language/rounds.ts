/** What one round of a `for` is, for the oracles and the harness. The engine has its own way, which they judge. */
import type { Block, Expression, StatementOf } from "./written-tree.js";
import { blocksOf, childrenOf, mentionsCounter, withBlocks, withChildren, withRoots } from "./written-walk.js";

/** The body, with the name as a constant of this value. A statement that does not read it stays the same object. */
export function roundOf({ name, body }: StatementOf<"for">, value: Expression): Block {
  const inExpression = (node: Expression): Expression => {
    if (node.kind === "counter" && node.name === name) return { kind: "constant", name, value, at: node.at };
    return node.kind === "constant" ? node : withChildren(node, childrenOf(node).map(inExpression));
  };
  const inBlock = (block: Block): Block =>
    block.map((statement) => {
      if (!mentionsCounter([statement], name)) return statement;
      const own = withRoots(statement, inExpression);
      return own.kind === "for" && own.name === name ? own : withBlocks(own, blocksOf(own).map(inBlock));
    });
  return inBlock(body);
}

export function integerNode(value: bigint): Expression {
  const size: Expression = { kind: "number", numerator: value < 0n ? -value : value, denominator: 1n };
  return value < 0n ? { kind: "unary", operator: "-", operand: size } : size;
}
