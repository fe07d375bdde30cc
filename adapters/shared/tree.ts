/** The tree of a request, with its integers and its calls restored. */

import type { Expression, Json, Program, Query } from "../../src/language/index.js";
import { unsupported } from "./adapter.js";

export interface InferTree {
  readonly program: Program;
  readonly prior?: Expression;
  readonly queries: readonly Query[];
}

const INTEGER_FIELDS = ["numerator", "denominator", "lower", "upper"];

/** No adapter lists the features that have these nodes. */
const UNTRANSLATED: readonly unknown[] = ["for", "counter", "extremum", "absolute", "element", "length"];

export function readTree(tree: Json<InferTree>): InferTree {
  const written = new Map(tree.program.functions.map((definition) => [definition.name, definition]));
  const restored = new Map<unknown, unknown>();
  const restore = (key: string, part: unknown): unknown => {
    if (INTEGER_FIELDS.includes(key)) return BigInt(String(part));
    if (key === "kind" && UNTRANSLATED.includes(part)) unsupported(`the node \`${part}\``);
    if (key === "callee") return restore("", written.get(String(part)));
    if (typeof part !== "object" || part === null) return part;
    if (Array.isArray(part)) return part.map((item) => restore("", item));
    if (!restored.has(part)) {
      restored.set(part, Object.fromEntries(Object.entries(part).map(([name, own]) => [name, restore(name, own)])));
    }
    return restored.get(part);
  };
  return restore("", tree) as InferTree;
}
