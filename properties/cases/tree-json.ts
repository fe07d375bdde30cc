/** Syntax trees as JSON: each `bigint` is a decimal string, a call names its function, and there are no positions. */

import type { Expression, FunctionDefinition, Program, Query } from "../../src/language/index.js";
import { CredipError, parseExpression, printProgram } from "../../src/language/index.js";

export interface Trees {
  readonly programs: readonly Program[];
  readonly prior: Expression;
  readonly queries: readonly Query[];
}

const INTEGER_FIELDS = ["numerator", "denominator", "lower", "upper"];

export function writeTrees({ programs, prior, queries }: Trees): string {
  return JSON.stringify({ programs, prior, queries }, (key, value) => {
    if (key === "at") return undefined;
    return key === "callee" ? value.name : typeof value === "bigint" ? String(value) : value;
  });
}

/** With `values`, parameters become constants, as they do in the parser. */
export function readTrees(text: string, values?: Readonly<Record<string, string>>): Trees {
  const functions = new Map<string, FunctionDefinition>();
  // Parts are revived before the whole and in the order of the text, so a function is known before its calls.
  const revive = (key: string, value: unknown): unknown => {
    if (INTEGER_FIELDS.includes(key)) return BigInt(String(value));
    if (key === "callee") return functions.get(String(value)) ?? damaged(`it calls the unknown function ${value}`);
    if (key === "parameters" && values) return [];
    const node = Object(value);
    if ("result" in node) functions.set(node.name, node);
    if (node.kind !== "parameter" || !values) return value;
    return { kind: "constant", name: node.name, value: parseExpression(values[node.name] ?? "") };
  };
  try {
    const trees: Trees = JSON.parse(text, revive);
    // The printer reads every field, so a tree that it can print is whole.
    for (const program of trees.programs) printProgram(program);
    return trees;
  } catch (error) {
    return error instanceof CredipError ? damaged(error.message) : damaged("it is no syntax tree");
  }
}

function damaged(reason: string): never {
  throw new CredipError("syntax", `The tree of this case is damaged: ${reason}`);
}
