/** The trees that a case keeps beside its text, as JSON without positions. */

import { type } from "arktype";
import type { Expression, FunctionDefinition, Program, Query } from "../../src/language/index.js";
import { CredipError, parseExpression, toJson, withoutPositions } from "../../src/language/index.js";
import { treeDefinitions } from "./tree-definitions.js";

export interface Trees {
  readonly programs: readonly Program[];
  readonly prior: Expression;
  readonly queries: readonly Query[];
}

const INTEGER_FIELDS = ["numerator", "denominator", "lower", "upper"];

export function writeTrees({ programs, prior, queries }: Trees): string {
  return JSON.stringify(toJson(withoutPositions({ programs, prior, queries })));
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
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    return damaged("it is not JSON");
  }
  const checked = treeDefinitions().CaseTrees(data);
  return checked instanceof type.errors ? damaged(checked.summary.slice(0, 300)) : JSON.parse(text, revive);
}

function damaged(reason: string): never {
  throw new CredipError("syntax", `The tree of this case is damaged: ${reason}`);
}
