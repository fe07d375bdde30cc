/** The ways through a tree, for one that has only core nodes: so have its parts, and what is built of such parts. */
import type { Block, Expression, Statement, StatementOf } from "./tree.js";
import * as written from "./written-walk.js";

export { hasDraw, hasParameter, isCondition, withoutPositions } from "./written-walk.js";

type Rewrite<Node, Result = Node> = (node: Node) => Result;

export const childrenOf = written.childrenOf as (expression: Expression) => readonly Expression[];
export const withChildren = written.withChildren as (node: Expression, children: readonly Expression[]) => Expression;
export const expressionsOf = written.expressionsOf as (statement: Statement) => readonly Expression[];
export const blocksOf = written.blocksOf as (statement: Statement) => readonly Block[];
export const withBlocks = written.withBlocks as (statement: Statement, blocks: readonly Block[]) => Statement;
export const mapExpression = written.mapExpression as (root: Expression, rewrite: Rewrite<Expression>) => Expression;
export const mapStatements = written.mapStatements as (
  block: Block,
  rewrite: Rewrite<Statement, Statement | Block>,
) => Block;
export const findLoop = written.findLoop as (block: Block) => StatementOf<"while"> | undefined;
