/** Short ways to build and list nodes of the syntax tree. */

import type { StatementOf } from "../../src/language/index.js";
import {
  type BinaryOperator,
  type Block,
  blocksOf,
  childrenOf,
  type Distribution,
  type Expression,
  expressionsOf,
  type Program,
  type Query,
  type Statement,
} from "../../src/language/index.js";
import { operandsOf } from "./operands.js";

export const SKIP: Statement = { kind: "skip" };
export const ABORT: Statement = { kind: "abort" };
export const VIOLATE: Statement = { kind: "observe", condition: { kind: "boolean", value: false } };

export const IDLE_LOOP: StatementOf<"while"> = { kind: "while", guard: { kind: "boolean", value: false }, body: [] };

export const number = (value: number | bigint): Expression => ({
  kind: "number",
  numerator: BigInt(value),
  denominator: 1n,
});
export const variable = (name: string): Expression => ({ kind: "variable", name });
export const not = (operand: Expression): Expression => ({ kind: "unary", operator: "not", operand });
export const binary = (left: Expression, operator: BinaryOperator, right: Expression): Expression => ({
  kind: "binary",
  operator,
  left,
  right,
});
export const ratio = (above: number | bigint, below: number | bigint) => binary(number(above), "/", number(below));
export const complement = (probability: Expression) => binary(number(1), "-", probability);
export const draw = (distribution: Distribution, ...operands: Expression[]): Expression => ({
  kind: "draw",
  distribution,
  operands,
});

export const assign = (target: string, value: Expression): Statement => ({ kind: "assign", target, value });
export const observe = (condition: Expression): Statement => ({ kind: "observe", condition });
export const branch = (guard: Expression, ifTrue: Block, ifFalse: Block = []): Statement => ({
  kind: "if",
  guard,
  ifTrue,
  ifFalse,
});
export const choice = (left: Block, probability: Expression, right: Block): Statement => ({
  kind: "choice",
  probability,
  left,
  right,
});

/** The value of a whole number that is written out. */
export function wholeNumber(expression: Expression): bigint | undefined {
  return expression.kind === "number" && expression.denominator === 1n ? expression.numerator : undefined;
}

/** Outer statements first. */
export function statementsIn(block: Block, found: Statement[] = []): Statement[] {
  for (const statement of block) {
    found.push(statement);
    for (const inner of blocksOf(statement)) statementsIn(inner, found);
  }
  return found;
}

/** Outer nodes first. A given generating function is one node, since its variable is only a formal one. */
export function nodesIn(expression: Expression, found: Expression[] = []): Expression[] {
  found.push(expression);
  if (expression.kind !== "pgf") for (const child of childrenOf(expression)) nodesIn(child, found);
  return found;
}

/** The statement's own expression, or the cost of a `tick`. */
export const rootsOf = (statement: Statement): readonly Expression[] =>
  statement.kind === "skip" && statement.cost ? [statement.cost] : expressionsOf(statement);

export function nodesInBlock(block: Block): Expression[] {
  const found: Expression[] = [];
  for (const statement of statementsIn(block)) for (const root of rootsOf(statement)) nodesIn(root, found);
  return found;
}

/** With those of the functions. */
export function statementsOf({ body, functions }: Program): Statement[] {
  return [body, ...functions.map((definition) => definition.body)].flatMap((block) => statementsIn(block));
}

/** With those of the functions, but not those of the queries. */
export function nodesOf({ body, functions }: Program): Expression[] {
  const inFunctions = functions.flatMap((definition) => nodesIn(definition.result, nodesInBlock(definition.body)));
  return [...nodesInBlock(body), ...inFunctions];
}

export function namesIn(nodes: readonly Expression[]): string[] {
  return nodes.flatMap((node) => (node.kind === "variable" ? [node.name] : []));
}

/** The variables that are written or read, in order of appearance and with repeats. */
export function namesInBlock(block: Block): string[] {
  return statementsIn(block).flatMap((statement) => [
    ...(statement.kind === "assign" ? [statement.target] : []),
    ...rootsOf(statement).flatMap((root) => namesIn(nodesIn(root))),
  ]);
}

/** Whether the value is the same in every state and every run. */
export function isConstant(expression: Expression): boolean {
  const steady = [
    "number",
    "boolean",
    "parameter",
    "constant",
    "unary",
    "binary",
    "extremum",
    "absolute",
    "element",
    "length",
    "counter",
  ];
  return nodesIn(expression).every(({ kind }) => steady.includes(kind));
}

/** The variables that any natural number may be stored in. */
export function unranged({ variables }: Program): string[] {
  return variables.filter(({ lower, upper }) => lower === 0n && upper === undefined).map(({ name }) => name);
}

/** The loop of a program whose body is one `while`. */
export function soleLoop({ body }: Program): Extract<Statement, { kind: "while" }> | undefined {
  return body.length === 1 && body[0].kind === "while" ? body[0] : undefined;
}

/** The generating function of one state. */
export function monomial(names: readonly string[], state: readonly bigint[]): Expression {
  const factors = names.flatMap((name, index) => {
    if (state[index] === 0n) return [];
    return state[index] === 1n ? variable(name) : binary(variable(name), "^", number(state[index]));
  });
  return factors.length > 0 ? factors.reduce((left, right) => binary(left, "*", right)) : number(1);
}

/** The condition that holds in just one state. */
export function isInState(names: readonly string[], state: readonly bigint[]): Expression {
  const tests = names.map((name, index) => binary(variable(name), "=", number(state[index])));
  return tests.length > 0 ? tests.reduce((left, right) => binary(left, "&", right)) : { kind: "boolean", value: true };
}

/** The probabilities of choices and draws that stay valid when they are lowered. */
export function probabilitiesIn(block: Block): Expression[] {
  const ofChoices = statementsIn(block).flatMap((s) => (s.kind === "choice" ? [s.probability] : []));
  const ofDraws = nodesInBlock(block).flatMap((node) =>
    node.kind === "draw" ? operandsOf(node, (role) => role === "probability") : [],
  );
  return [...ofChoices, ...ofDraws];
}

/** The queries that have an entry in an answer's `queries`. */
export type Question = Exclude<Query, { kind: "print" | "plot" }>;

export const isQuestion = (query: Query): query is Question => query.kind !== "print" && query.kind !== "plot";
