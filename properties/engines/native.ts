/** The program in an engine's own language, which an answer may carry. */

import type { InferRequest, Translated } from "./engine.js";
import { excerpt } from "./refusals.js";

const LONGEST_NATIVE = 100_000;

export function nativeOf(answer: Translated | undefined): string | undefined {
  return typeof answer?.native === "string" ? excerpt(answer.native, LONGEST_NATIVE) : undefined;
}

/** The one that answered the query with which `text` starts, if the request has that query. */
export function nativeOfQuery(text: string, request: Partial<InferRequest>, answer: object): string | undefined {
  const { queries: asked = [] } = request;
  const { queries: answers }: { queries?: unknown } = answer;
  const index = asked.findIndex((query) => text.startsWith(`${query} `));
  if (index < 0 || !Array.isArray(answers)) return undefined;
  // The program's own queries are answered first.
  return nativeOf(answers.at(index - asked.length)) ?? nativeOf(answer);
}
