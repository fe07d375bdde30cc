/** What a query needs of a program's runs. Everything else may be forgotten. */
import { printQuery } from "../../../src/language/print.js";
import type { Expression, Program, Query, Statement, Variable } from "../../../src/language/written-tree.js";
import { watching } from "../../chain/runs.js";
import { changeOf, constantOf, onlyGrows, readBy, rootsOf, statementsIn, type Term, termsOf } from "./facts.js";

export type Question = Extract<
  Query,
  { kind: "probability" | "distribution" | "expectation" | "variance" | "reach" | "ticks" }
>;

export interface Goal {
  /** It may have variables after the user's. */
  readonly program: Program;
  /** What a final state holds. */
  readonly kept: readonly string[];
  /** What every state holds, also where a run diverges: one for each `Reach`. */
  readonly flags: readonly string[];
  /** The reward is the sum of these variables, each times its factor. No state holds them. */
  readonly counters: ReadonlyMap<string, number>;
  /** The highest moment of the reward that is needed. */
  readonly degree: 0 | 1 | 2;
  /** The queried value is the reward plus these terms of the final state. */
  readonly terms: readonly Term[];
}

/** The variable to which each `tick` adds, if the program has it. No user can write the name. */
export const COST = "the cost";

export const hiddenVariable = (name: string): Variable => ({ name, type: "nat", lower: 0n });

export const hasRange = ({ lower, upper }: Variable): boolean => lower > 0n || upper !== undefined;

export function keeping(program: Program, kept: readonly string[]): Goal {
  return { program, kept: [...new Set(kept)].sort(), flags: [], counters: new Map(), degree: 0, terms: [] };
}

export function withReach(goal: Goal, condition: Expression): Goal {
  const flag = `reached ${goal.flags.length}`;
  return { ...goal, program: watching(goal.program, condition, flag), flags: [...goal.flags, flag] };
}

export function withTicks(goal: Goal): Goal {
  const program = { ...goal.program, variables: [...goal.program.variables, hiddenVariable(COST)] };
  return { ...goal, program, counters: new Map([[COST, 1]]), degree: 1 };
}

/** From the first loop on, they only grow and nothing reads them. What comes before is part of the first step. */
function countersOf({ variables, body }: Program): Set<string> {
  const isLoop = ({ kind }: Statement): boolean => kind === "while" || kind === "loop";
  const first = body.findIndex((statement) => statementsIn(statement).some(isLoop));
  const counters = new Set(variables.filter((variable) => !hasRange(variable)).map(({ name }) => name));
  for (const statement of first < 0 ? [] : body.slice(first).flatMap(statementsIn)) {
    const change = changeOf(statement);
    if (statement.kind === "assign" && !(change && onlyGrows(change))) counters.delete(statement.target);
    const roots = change?.map(({ value }) => value) ?? rootsOf(statement, false);
    for (const name of roots.flatMap(readBy)) counters.delete(name);
  }
  return counters;
}

/** Of `x`, `3 * x` and `x * 3`. */
function multipleOf({ isAdded, value }: Term): [name: string, factor: number] | undefined {
  if (!isAdded) return undefined;
  if (value.kind === "variable") return [value.name, 1];
  if (value.kind !== "binary" || value.operator !== "*") return undefined;
  const [variable, other] = value.left.kind === "variable" ? [value.left, value.right] : [value.right, value.left];
  const factor = constantOf(other);
  return variable.kind === "variable" && typeof factor === "number" && factor > 0 ? [variable.name, factor] : undefined;
}

function ofMoment(program: Program, expression: Expression, degree: 1 | 2): Goal {
  const [all, candidates] = [termsOf(expression), countersOf(program)];
  for (const term of all) if (!multipleOf(term)) for (const name of readBy(term.value)) candidates.delete(name);
  const counters = new Map<string, number>();
  const terms: Term[] = [];
  for (const term of all) {
    const [name, factor] = multipleOf(term) ?? ["", 0];
    if (candidates.has(name)) counters.set(name, (counters.get(name) ?? 0) + factor);
    else terms.push(term);
  }
  const kept = terms.flatMap(({ value }) => readBy(value));
  return { ...keeping(program, kept), counters, degree: counters.size > 0 ? degree : 0, terms };
}

export function goalOf(program: Program, question: Question): Goal {
  switch (question.kind) {
    case "ticks":
      return withTicks(keeping(program, []));
    case "reach":
      return withReach(keeping(program, []), question.expression);
    case "expectation":
      return ofMoment(program, question.expression, 1);
    case "variance":
      return ofMoment(program, question.expression, 2);
    default:
      return { ...keeping(program, readBy(question.expression)), terms: termsOf(question.expression) };
  }
}

/** Goals of one program with the same key have the same chain. */
export function keyOf({ kept, counters, degree }: Goal, question?: Question): string {
  return JSON.stringify([kept, [...counters], degree, question?.kind === "reach" && printQuery(question)]);
}
