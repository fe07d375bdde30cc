/** What a chain proves, as spans. */

import type Fraction from "fraction.js";
import type { ChainResult, State } from "../../../oracles/index.js";
import { approximate, massBounds, massWhere } from "../../../oracles/index.js";
import { areNarrow } from "./evidence.js";
import type { Span } from "./span.js";
import { ANYTHING } from "./span.js";

/** The probability of an event whose explored mass is `mass`. */
export function boundsOf(chain: ChainResult, mass: Fraction, normalized = false): Span {
  return massBounds(chain, mass, normalized) ?? ANYTHING;
}

export function probabilityOf(chain: ChainResult, holds: (state: State) => boolean, normalized: boolean): Span {
  return boundsOf(chain, massWhere(chain, holds), normalized);
}

/** The unexplored share of the runs that are not known to violate or diverge. */
export function openShare({ exact, unexplored, finals }: ChainResult): number {
  if (exact) return 0;
  const open = approximate(unexplored);
  return open / finals.reduce((sum, { mass }) => sum + approximate(mass), open);
}

/** Whether next to no run can reach a final state, so that the violation and the divergence say it all. */
export function endsSayAll(chain: ChainResult): boolean {
  return chain.finals.length === 0 && areNarrow([boundsOf(chain, chain.violation)]);
}
