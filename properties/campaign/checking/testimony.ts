/** What the engine itself said of the answer at fault: the program in its own language, and the cause of a crash. */

import { nativeOf, nativeOfQuery } from "../../engines/native.js";
import { isRefusal } from "../../engines/refusals.js";
import type { Outcome } from "../../laws/judging/law.js";

type Failed = Extract<Outcome, { kind: "fail" }>;

interface Asked {
  readonly request: object;
  readonly answer: object;
}

export function withTestimony(failure: Failed, exchanges: readonly Asked[]): Failed {
  const latestFirst = exchanges.toReversed();
  const refusal = latestFirst
    .map(({ answer }) => answer)
    .filter(isRefusal)
    .find(({ error }) => failure.actual === `${error?.code}: ${error?.message}`);
  const answered = latestFirst.filter(({ answer }) => !isRefusal(answer));
  const ofQuery = answered.map(({ request, answer }) => nativeOfQuery(failure.actual, request, answer)).find(Boolean);
  const native = refusal ? nativeOf(refusal) : (failure.native ?? ofQuery ?? nativeOf(answered[0]?.answer));
  const cause = refusal?.error.cause;
  return { ...failure, ...(native && { native }), ...(typeof cause === "string" && cause !== "" && { cause }) };
}
