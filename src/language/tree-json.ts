/** Syntax trees as JSON: each `bigint` is a decimal string, and a call names its function. */

export type Json<Tree> = Tree extends bigint
  ? string
  : Tree extends object
    ? { readonly [Key in keyof Tree]: Key extends "callee" ? string : Json<Tree[Key]> }
    : Tree;

/**
 * A position keeps its line and column, so the result does not depend on the file's name.
 * A `tick` is a `skip`, unless `keepsTicks` gives it a node of its own.
 */
export function toJson<Tree>(tree: Tree, keepsTicks?: boolean): Json<Tree>;
export function toJson(tree: unknown, keepsTicks = false): unknown {
  if (typeof tree !== "object" || tree === null) return typeof tree === "bigint" ? String(tree) : tree;
  if (Array.isArray(tree)) return tree.map((item) => toJson(item, keepsTicks));
  const json: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(tree)) {
    if (value === undefined || key === "file" || key === "tilde" || (key === "cost" && !keepsTicks)) continue;
    json[key] = key === "callee" ? value.name : toJson(value, keepsTicks);
  }
  return "cost" in json ? { ...json, kind: "tick" } : json;
}
