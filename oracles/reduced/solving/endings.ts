/** How the runs of a solved chain end. */
import type Fraction from "fraction.js";
import { difference, type Interval, ONE, sum, total, ZERO } from "../../numbers/fractions.js";
import type { End } from "../analysis/places.js";
import { type ReducedChain, readState } from "../building/chain.js";

/** Not negative. An upper end that is absent is not known. */
export interface Amount {
  readonly lower: Fraction;
  readonly upper?: Fraction;
}

/** At a component that no transition leaves. */
export interface Arrival {
  readonly state: number;
  /** The sums of mass times reward to the powers 0, 1 and so on. They are made on demand, since fractions are large. */
  readonly moments: () => readonly Amount[];
}

export interface Ending {
  readonly kind: End;
  /** For each variable of the plan. Only those that the goal asks for have a meaning. */
  readonly values: readonly number[];
  readonly moments: readonly Amount[];
}

export interface Endings {
  readonly endings: readonly Ending[];
  /** At least the mass of the runs that get to an unexplored state. */
  readonly unexplored: Fraction;
  /** The mass that no lower bound accounts for. */
  readonly missing: Fraction;
}

/** Beyond this many, the ends count as unexplored. */
const MOST_ENDINGS = 300_000;

export function endingsOf(chain: ReducedChain<unknown>, arrivals: readonly Arrival[]): Endings {
  const row = new Float64Array(chain.plan.variables.length + 1);
  const endings: Ending[] = [];
  let isWhole = true;
  for (const { state, moments } of arrivals) {
    const [{ source, next }, values] = readState(chain, state, row);
    const isTrap = chain.firstEdge[state + 1] > chain.firstEdge[state];
    if ((next && !isTrap) || endings.length >= MOST_ENDINGS) isWhole = false;
    else endings.push({ kind: isTrap ? "divergence" : (source as End), values, moments: moments() });
  }
  const missing = difference(ONE, total(endings.map(({ moments }) => moments[0].lower)));
  return { endings, missing, unexplored: isWhole ? ZERO : missing };
}

/** The mass of the runs that get to some of the endings through explored states. */
export function massOf({ endings, missing, unexplored }: Endings, some: readonly Ending[]): Interval {
  if (unexplored.n === 0n && some.length === endings.length) return { lower: ONE, upper: ONE };
  const lower = total(some.map(({ moments }) => moments[0].lower));
  const uppers = some.flatMap(({ moments }) => moments[0].upper ?? []);
  const most = sum(lower, missing);
  const upper = uppers.length === some.length ? total(uppers) : most;
  return { lower, upper: upper.lt(most) ? upper : most };
}
