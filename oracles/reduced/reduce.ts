/** Builds and solves the reduced chain for one goal: in floating point, and again in fractions where that is cheap. */
import { Exact, TooLong } from "../chain/arithmetic.js";
import type { Start } from "../states/state.js";
import type { Goal } from "./analysis/goal.js";
import { build, type Capacity, planOf } from "./building/chain.js";
import { Irreducible } from "./building/limits.js";
import { DOUBLES, fractionsIn } from "./building/weights.js";
import { type Endings, endingsOf } from "./solving/endings.js";
import { flowExactly } from "./solving/exact.js";
import { flowRounded } from "./solving/rounded.js";

export interface ReducedOptions extends Start, Capacity {
  /** Operations on fractions that an exact solution may take. With 0, none is tried. */
  readonly exactWork?: number;
  /** Whether a chain that does not close is worth solving. It is by default. */
  readonly wantsPartial?: boolean;
}

export interface Solution extends Endings {
  readonly states: number;
  readonly transitions: number;
}

const EXACT_WORK = 1_000_000;
/** For each operation on fractions. */
const EXACT_SHARE = { transitions: 1 / 40, work: 8 };
/** Operations on doubles, for each unit of the capacity's work. A part of a chain gets few, as its bounds stay wide. */
const ROUNDED_WORK = { closed: 20, open: 2 };

/** Nothing if the program has a part that cannot be reduced. */
export function reduce(goal: Goal, options: ReducedOptions): Solution | undefined {
  const { state, exactWork = EXACT_WORK, wantsPartial = true } = options;
  try {
    const plan = planOf(goal, options.prior);
    const chain = build(plan, state, DOUBLES, options);
    if (!chain.isClosed && !wantsPartial) return undefined;
    const size = { states: chain.states.size, transitions: chain.firstEdge[chain.states.size] };
    const isSmall =
      size.transitions <= exactWork * EXACT_SHARE.transitions && chain.work <= exactWork * EXACT_SHARE.work;
    if (chain.isClosed && isSmall) {
      try {
        const numbers = new Exact(exactWork);
        const exact = build(plan, state, fractionsIn(numbers), options);
        return { ...size, ...endingsOf(exact, flowExactly(exact, numbers)) };
      } catch (error) {
        if (!(error instanceof TooLong)) throw error;
      }
    }
    const work = options.work * ROUNDED_WORK[chain.isClosed ? "closed" : "open"];
    const onProgress = () => options.onProgress?.(size.states);
    return { ...size, ...endingsOf(chain, flowRounded(chain, { work, onProgress })) };
  } catch (error) {
    if (error instanceof Irreducible) return undefined;
    throw error;
  }
}
