/** What follows from a distribution's facts. */

import type { DrawFacts, EndlessDrawFacts, SupportEnd } from "../../chain/distributions/facts.js";
import { Envelope } from "../arithmetic/envelope.js";
import { RealExtent } from "../arithmetic/extent.js";
import type { Fuel } from "../arithmetic/fuel.js";
import { ofConstant, sumOf, timesFresh } from "../arithmetic/majorant.js";
import { SCALED_DRAW } from "../arithmetic/norms.js";
import { addUp, divideDown, expUp, logDown, multiplyUp } from "../arithmetic/rounding.js";

const DOMAINS = {
  integer: RealExtent.REALS,
  count: RealExtent.NATURALS,
  rate: RealExtent.NATURALS,
  probability: RealExtent.UNIT,
};

/** Any other value of the operand is an error, or counts as 0. */
export const admissible = (facts: DrawFacts, operand: RealExtent, index: number): RealExtent =>
  operand.clamped(DOMAINS[facts.operands[index]]);

export function endOf<Operand>(
  end: SupportEnd,
  operands: readonly Operand[],
  of: (end: RealExtent) => Operand,
): Operand {
  return typeof end === "number" ? of(RealExtent.of(end)) : operands[end.operand];
}

/** Here and below, the operands are admissible. */
export function supportOf(facts: DrawFacts, operands: readonly RealExtent[]): RealExtent {
  const least = endOf(facts.least, operands, RealExtent.of);
  if ("most" in facts)
    return new RealExtent(least.low, Math.max(least.low, endOf(facts.most, operands, RealExtent.of).high));
  return facts.tail(operands).mean.high === 0 ? least : new RealExtent(least.low, Infinity);
}

export function envelopeOfDraw(facts: DrawFacts, operands: readonly Envelope[], fuel: Fuel): Envelope {
  const end = (which: SupportEnd): Envelope => endOf(which, operands, (extent) => new Envelope(extent, fuel));
  const least = end(facts.least);
  const above = () => {
    if ("most" in facts) return end(facts.most).above;
    const { mean, spread } = facts.tail(operands);
    return sumOf(least.above, timesFresh(sumOf(mean.above, ofConstant(1), spread?.above ?? []), SCALED_DRAW));
  };
  const extents = operands.map(({ extent }) => extent);
  return new Envelope(supportOf(facts, extents), fuel, above, () => least.below);
}

/** For `Y`, a draw minus its least value. */
export interface LightTail {
  /** `Y / scale` has the norms `SCALED_DRAW`. */
  readonly scale: number;
  readonly rate: number;
  /** At least `Ex[exp(rate (Y - cut))]`. */
  beyond(cut: number): number;
}

/**
 * The factorial moments give `Ex[(1 + h)^Y] <= (1 - spread h)^(-mean / spread)`,
 * which is at most `exp(2 mean h)` while `spread h <= 1/2`.
 */
export function lightTailOf(facts: EndlessDrawFacts, operands: readonly RealExtent[]): LightTail | undefined {
  const { mean, spread = RealExtent.ZERO } = facts.tail(operands);
  const scale = mean.plus(spread).plus(1).high;
  const step = RealExtent.of(divideDown(0.5, Math.max(0.5, spread.high)));
  const rate = logDown(step.plus(1).low);
  if (!(scale < Infinity && rate > 0)) return undefined;
  const level = multiplyUp(2 * mean.high, step.high);
  return { scale, rate, beyond: (cut) => expUp(addUp(level, multiplyUp(-rate, cut))) };
}
