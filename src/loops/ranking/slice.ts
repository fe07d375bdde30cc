/** Drops the statements that cannot bear on a question, since each branch multiplies the cases. */
import { charge } from "../../algebra/control/meter.js";
import type { Block, Expression, Statement } from "../../language/tree.js";
import { blocksOf, childrenOf, expressionsOf, mapStatements } from "../../language/walk.js";

/** Inlining shares parts, so a short program can have an expression that is huge when it is walked. */
const PARTS_PER_CHARGE = 2048;

function partsOf(root: Expression): Expression[] {
  const parts: Expression[] = [];
  const visit = (part: Expression): void => {
    if (parts.push(part) % PARTS_PER_CHARGE === 0) charge(PARTS_PER_CHARGE);
    if (part.kind !== "pgf" && part.kind !== "constant") childrenOf(part).forEach(visit);
  };
  visit(root);
  return parts;
}

export const namesIn = (expression: Expression): string[] =>
  partsOf(expression).flatMap((part) => (part.kind === "variable" ? [part.name] : []));

/** An invariant is not run. */
const innerOf = (statement: Statement): Block =>
  statement.kind === "while" ? statement.body : blocksOf(statement).flat();

export const nestedStatements = (block: Block): Statement[] =>
  block.flatMap((own) => [own, ...nestedStatements(innerOf(own))]);

/** What bears on the `wanted` variables, on how a run ends, or on a statement that `isKept`. */
export function sliceFor(
  block: Block,
  wanted: readonly string[],
  isKept?: (statement: Statement) => boolean,
): { body: Block; names: ReadonlySet<string> } {
  const names = new Set(wanted);
  const matters = (statement: Statement): boolean =>
    ["abort", "while", "observe"].includes(statement.kind) ||
    isKept?.(statement) ||
    (statement.kind === "assign" && names.has(statement.target)) ||
    expressionsOf(statement).some((own) => partsOf(own).some(({ kind }) => kind === "call")) ||
    innerOf(statement).some(matters);
  const statements = nestedStatements(block);
  for (let known = -1; known < names.size; ) {
    known = names.size;
    charge(statements.length);
    for (const name of statements.filter(matters).flatMap(expressionsOf).flatMap(namesIn)) names.add(name);
  }
  return { body: mapStatements(block, (statement) => (matters(statement) ? statement : [])), names };
}
