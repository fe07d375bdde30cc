/** The JSON Schema of the trees and the messages. `schema/protocol.schema.json` is its text, and a test keeps it so. */

import { isDeepStrictEqual } from "node:util";
import { treeDefinitions } from "../cases/tree-definitions.js";
import { ANSWERS, DecimalValue, requestsWithTrees, ValueMessage } from "./messages.js";

type Schema = Record<string, unknown>;

const referenceTo = (name: string) => ({ $ref: `#/$defs/${name}` });

/** With a reference in the place of each part that has a name of its own. */
function referring(schema: unknown, named: Readonly<Record<string, Schema>>): unknown {
  if (typeof schema !== "object" || schema === null) return schema;
  const inner = (part: unknown) => {
    const name = Object.keys(named).find((own) => isDeepStrictEqual(named[own], part));
    return name ? referenceTo(name) : referring(part, named);
  };
  if (Array.isArray(schema)) return schema.map(inner);
  return Object.fromEntries(Object.entries(schema).map(([key, part]) => [key, inner(part)]));
}

export function protocolSchema(): Schema {
  const { Program, Statement, Expression, Query, Variable, Position } = treeDefinitions();
  const messages = { ...requestsWithTrees(), ...ANSWERS };
  const parts = { Value: ValueMessage, DecimalValue, Program, Statement, Expression, Query, Variable, Position };
  const named: Record<string, Schema> = {};
  for (const [name, definition] of Object.entries({ ...messages, ...parts })) {
    const { $schema: _, $defs, ...own }: Schema = { ...definition.toJsonSchema() };
    // A recursive definition is a reference to itself, which its own `$defs` resolve.
    Object.assign(named, { [name]: own }, $defs);
  }
  const $defs = Object.fromEntries(Object.entries(named).map(([name, own]) => [name, referring(own, named)]));
  return {
    $schema: "https://json-schema.org/draft/2020-12/schema",
    title: "A line of credip's engine protocol, version 1",
    anyOf: Object.keys(messages).map(referenceTo),
    $defs: { ...$defs, Value: { anyOf: [$defs.Value, referenceTo("DecimalValue")] } },
  };
}
