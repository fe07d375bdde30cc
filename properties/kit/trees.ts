/** Syntax trees for the laws of users. */
import type { Expression, Program, Statement } from "../../src/language/index.js";
import { parseProgram, printExpression, printStatement } from "../../src/language/index.js";
import { namesIn, nodesInBlock, statementsIn } from "../cases/nodes.js";
import { spell } from "../cases/spellings.js";
import { editProgram } from "../cases/transforms/edit.js";

/** Throws a `CredipError` if the text is no program. */
export function parse(text: string): Program {
  return parseProgram(text).program;
}

export function print(tree: Program | Statement | Expression): string {
  if (!("kind" in tree)) return spell(tree);
  return isStatement(tree) ? printStatement(tree) : printExpression(tree);
}

const STATEMENTS: Readonly<Record<Statement["kind"], true>> = {
  skip: true,
  abort: true,
  assign: true,
  choice: true,
  if: true,
  observe: true,
  while: true,
  loop: true,
  for: true,
  query: true,
};

const isStatement = (node: Statement | Expression): node is Statement => Object.hasOwn(STATEMENTS, node.kind);

/** Each rule gives what takes the place of a node, or nothing to keep it. */
export interface Rules {
  statement?(statement: Statement): Statement | readonly Statement[] | undefined | false;
  expression?(expression: Expression): Expression | undefined | false;
}

/** Rewrites the body, the functions and the queries. Outer nodes come first, and a replacement is not entered. */
export function rewrite(program: Program, rules: Rules): Program {
  return editProgram(program, {
    statement: (node) => {
      const replacement = rules.statement?.(node);
      return replacement ? [replacement].flat() : undefined;
    },
    expression: (node) => rules.expression?.(node) || undefined,
  });
}

/** Nested statements included. A function has variables of its own, so of a call only the arguments count. */
export function variablesOf(statement: Statement): { reads: string[]; writes: string[] } {
  const targets = statementsIn([statement]).flatMap((inner) => (inner.kind === "assign" ? [inner.target] : []));
  return { reads: [...new Set(namesIn(nodesInBlock([statement])))], writes: [...new Set(targets)] };
}
