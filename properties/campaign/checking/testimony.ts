/** What the engine itself said of the answer at fault: the program in its own language, and the cause of a crash. */

import type { InferRequest, Translated } from "../../engines/engine.js";
import { excerpt, isRefusal } from "../../engines/refusals.js";
import type { Outcome } from "../../laws/judging/law.js";

type Failed = Extract<Outcome, { kind: "fail" }>;

interface Asked {
  readonly request: object;
  readonly answer: object;
}

const LONGEST_NATIVE = 100_000;

function nativeOf(answer: Translated | undefined): string | undefined {
  return typeof answer?.native === "string" ? excerpt(answer.native, LONGEST_NATIVE) : undefined;
}

export function withTestimony(failure: Failed, exchanges: readonly Asked[]): Failed {
  const latestFirst = exchanges.toReversed();
  const refusal = latestFirst
    .map(({ answer }) => answer)
    .filter(isRefusal)
    .find(({ error }) => failure.actual === `${error?.code}: ${error?.message}`);
  const answered = latestFirst.filter(({ answer }) => !isRefusal(answer));
  const native = refusal
    ? nativeOf(refusal)
    : (answered.map((asked) => ofQuery(failure, asked)).find(Boolean) ?? nativeOf(answered[0]?.answer));
  const cause = refusal?.error.cause;
  return { ...failure, ...(native && { native }), ...(typeof cause === "string" && cause !== "" && { cause }) };
}

/** The program that answered the query which the failure names. */
function ofQuery({ actual }: Failed, { request, answer }: Asked): string | undefined {
  const { queries: asked = [] }: Partial<InferRequest> = request;
  const { queries: answers }: { queries?: unknown } = answer;
  const index = asked.findIndex((query) => actual.startsWith(`${query} `));
  if (index < 0 || !Array.isArray(answers)) return undefined;
  // The program's own queries are answered first.
  return nativeOf(answers.at(index - asked.length)) ?? nativeOf(answer);
}
