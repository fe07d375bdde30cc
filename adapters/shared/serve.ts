/** Puts an adapter behind the tree protocol. */

import { createInterface } from "node:readline";
import { wholeNumber } from "../../properties/cases/nodes.js";
import { messageOf } from "../../properties/engines/refusals.js";
import { printQuery } from "../../src/language/index.js";
import { type Adapter, NoAnswer, unsupported } from "./adapter.js";
import { requireSmall } from "./bounded.js";
import { type InferTree, readTree } from "./tree.js";

/** Keeps a campaign away from features, and from programs whose chain has more transitions than this. */
export function narrowed(adapter: Adapter, omitted: readonly string[], mostTransitions?: number): Adapter {
  return {
    ...adapter,
    features: adapter.features.filter((name) => !omitted.includes(name)),
    infer(question) {
      if (mostTransitions !== undefined) requireSmall(question.program, mostTransitions);
      return adapter.infer(question);
    },
  };
}

export async function* serveAdapter(adapter: Adapter, input: NodeJS.ReadableStream): AsyncGenerator<string> {
  try {
    for await (const line of createInterface({ input })) {
      if (line.trim() !== "") yield `${JSON.stringify(await respond(adapter, line))}\n`;
    }
  } finally {
    adapter.close?.();
  }
}

type Request = { command: "describe" | "other" } | { command: "infer"; tree: InferTree; normalize: boolean };

function readRequest(line: string): Request {
  const { command, tree, normalize = true } = JSON.parse(line);
  if (command === "infer") return { command, tree: readTree(tree), normalize };
  return { command: command === "describe" ? command : "other" };
}

async function respond(adapter: Adapter, line: string): Promise<object> {
  let request: Request;
  try {
    request = readRequest(line);
  } catch (error) {
    if (error instanceof NoAnswer) return { error: { code: error.code, message: error.message } };
    return { error: { code: "syntax", message: `not a request with a tree: ${messageOf(error)}` } };
  }
  try {
    return await answer(adapter, request);
  } catch (error) {
    const message = messageOf(error);
    if (!(error instanceof NoAnswer)) return { error: { code: "crash", message: `${message} (in the adapter)` } };
    return { error: { code: error.code, message, cause: error.details.cause }, native: error.details.native };
  }
}

async function answer(adapter: Adapter, request: Request): Promise<object> {
  const { name, features, tolerance } = adapter;
  if (request.command === "describe") return { protocol: 1, name, input: "tree", features, tolerance };
  if (request.command !== "infer") return unsupported("this engine only infers");
  const { program, prior, queries: extra } = request.tree;
  if (prior && wholeNumber(prior) !== 1n) unsupported("a prior");
  if (program.parameters.length > 0) unsupported("a parameter");
  const queries = [...program.queries, ...extra].filter((query) => "expression" in query);
  if (queries.some(({ kind }) => kind === "optimum")) unsupported("`Opt`");
  const { results, ...rest } = await adapter.infer({ program, queries, normalize: request.normalize });
  return { ...rest, queries: queries.map((query, index) => ({ query: printQuery(query), ...results[index] })) };
}
