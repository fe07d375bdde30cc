/** Replaces nodes anywhere in a case. Calls and constants keep stale definitions until the case is written and read. */
import {
  type Block,
  blocksOf,
  childrenOf,
  type Expression,
  mapExpression,
  mapStatements,
  type Program,
  type Query,
  type Statement,
  withBlocks,
  withChildren,
  withRoots,
} from "../../../src/language/index.js";
import { variable } from "../nodes.js";
import type { Subject } from "../subject.js";

/** Outer nodes are offered first, and what replaces a node is not entered. */
export interface Editor {
  statement?(statement: Statement): Block | undefined;
  expression?(expression: Expression): Expression | undefined;
}

function editExpression(expression: Expression, editor: Editor): Expression {
  const replacement = editor.expression?.(expression);
  if (replacement || !editor.expression || expression.kind === "pgf" || expression.kind === "constant") {
    return replacement ?? expression;
  }
  return withChildren(
    expression,
    childrenOf(expression).map((child) => editExpression(child, editor)),
  );
}

export function editBlock(block: Block, editor: Editor): Block {
  return block.flatMap((statement) => {
    const replacement = editor.statement?.(statement);
    if (replacement) return replacement;
    const edited = withRoots(statement, (root) => editExpression(root, editor));
    return withBlocks(
      edited,
      blocksOf(statement).map((inner) => editBlock(inner, editor)),
    );
  });
}

export function editProgram(program: Program, editor: Editor): Program {
  return {
    ...program,
    body: editBlock(program.body, editor),
    functions: program.functions.map((definition) => ({
      ...definition,
      body: editBlock(definition.body, editor),
      result: editExpression(definition.result, editor),
    })),
    queries: program.queries.map((query) => withQueried(query, (root) => editExpression(root, editor))),
  };
}

export function editSubject(subject: Subject, editor: Editor): Subject {
  return {
    ...withInputs(subject, (root) => editExpression(root, editor)),
    programs: subject.programs.map((program) => editProgram(program, editor)),
  };
}

function withQueried(query: Query, change: (root: Expression) => Expression): Query {
  return "expression" in query ? { ...query, expression: change(query.expression) } : query;
}

function withInputs(subject: Subject, change: (root: Expression) => Expression): Subject {
  return {
    ...subject,
    prior: change(subject.prior),
    otherPrior: subject.otherPrior && change(subject.otherPrior),
    queries: subject.queries.map((query) => withQueried(query, change)),
  };
}

/** Renames top-level variables. Two that get the same name are merged, and keep the first declaration. */
export function renameVariables(subject: Subject, renamed: (name: string) => string): Subject {
  const inExpression = (root: Expression) =>
    mapExpression(root, (node) => (node.kind === "variable" ? variable(renamed(node.name)) : node));
  const inStatement = (statement: Statement) =>
    withRoots(
      statement.kind === "assign" ? { ...statement, target: renamed(statement.target) } : statement,
      inExpression,
    );
  const inProgram = (program: Program): Program => ({
    ...program,
    variables: program.variables
      .map((declared) => ({ ...declared, name: renamed(declared.name) }))
      .filter(({ name }, index, all) => all.findIndex((other) => other.name === name) === index),
    body: mapStatements(program.body, inStatement),
    queries: program.queries.map((query) =>
      query.kind === "plot" ? { ...query, variables: query.variables.map(renamed) } : withQueried(query, inExpression),
    ),
  });
  return { ...withInputs(subject, inExpression), programs: subject.programs.map(inProgram) };
}
