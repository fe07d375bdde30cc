/** For the laws that compare an engine's answers with each other. */

import { endsSayAll } from "./chain-bounds.js";
import type { Evidence } from "./evidence.js";
import type { Inference } from "./inference.js";
import { skip } from "./outcome.js";
import type { Span } from "./span.js";
import { expectOverlap, WRONG_VALUE } from "./span.js";
import { TOTAL_MASS, type Trial } from "./trial.js";

/** They say how much mass ends in a final state, and nothing of which. */
const TOTALS = ["violation", "divergence", TOTAL_MASS];

export interface Relation {
  /** What each measure must be. Of one that it does not know, it says nothing. */
  readonly expected: (name: string) => Span | undefined;
  readonly source: string;
}

export function expectRelation(
  trial: Trial,
  actual: Inference,
  { expected, source }: Relation,
  evidence: Evidence,
): void {
  for (const [name, span] of actual.measures()) {
    const wanted = expected(name);
    if (!wanted) continue;
    if (TOTALS.includes(name) && !endsSayAll(trial.chain())) expectOverlap(WRONG_VALUE, name, wanted, span, source);
    else evidence.byEngine(name, wanted, span, source);
  }
}

export function sameAs(reference: Inference, source: string): Relation {
  const measures = reference.measures();
  return { expected: (name) => measures.get(name), source };
}

/** Such an answer may put diverging mass anywhere, so no relation need hold for it. */
export function unassuming(answer: Inference): Inference {
  return answer.assumesTermination ? skip("assumes termination") : answer;
}
