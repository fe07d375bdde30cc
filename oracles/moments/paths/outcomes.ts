/** Splits a draw into a few cases that cover all its values. */

import type { DrawFacts } from "../../chain/distributions/facts.js";
import { RealExtent } from "../arithmetic/extent.js";
import type { Fuel } from "../arithmetic/fuel.js";
import { admissible, endOf, type LightTail, lightTailOf, supportOf } from "../draws/draws.js";
import { EXCESS, flatValue, type PathValue } from "./affine.js";

export interface DrawCase {
  readonly value: PathValue;
  /** As in `PathBranch`. */
  readonly chance: number;
  readonly surcharge?: number;
}

export interface DrawCases {
  readonly cases: readonly DrawCase[];
  /** Present if the last case has an excess. */
  readonly tail?: LightTail;
}

const MOST_LISTED = 32;
/** Values of an endless draw are listed until the others weigh less than this. */
const LIGHT = 1 / 512;

/** A draw up to a bound that varies, as in `x := binomial(x, p)`, is at that bound or at least 1 below it. */
function relativeTo(most: PathValue, atMost: RealExtent, support: RealExtent): DrawCase[] {
  const below = (gap: RealExtent): PathValue => ({ ...most, extent: support, offset: most.offset.minus(gap) });
  const { low, high } = atMost.clamped(RealExtent.UNIT);
  return [
    { value: below(RealExtent.ZERO), chance: low },
    { value: below(new RealExtent(1, Infinity)), chance: RealExtent.of(high).complement().low },
  ];
}

export function casesOf(facts: DrawFacts, values: readonly PathValue[], fuel: Fuel): DrawCases {
  const operands = values.map(({ extent }, index) => admissible(facts, extent, index));
  const support = supportOf(facts, operands);
  const least = endOf(facts.least, operands, RealExtent.of).integer;
  if ("most" in facts) {
    const most = endOf(facts.most, values, flatValue);
    const varies = most.slopes.size > 0 && most.extent.integer === undefined && most.extent.low >= support.low;
    if (varies) return { cases: relativeTo(most, facts.massOfMost(operands), support) };
  }
  if (least === undefined || !Number.isSafeInteger(least + MOST_LISTED + 1)) {
    return { cases: [{ value: flatValue(support), chance: 1 }] };
  }
  const tail = "tail" in facts ? lightTailOf(facts, operands) : undefined;
  const surelyWithin = "most" in facts ? endOf(facts.most, operands, RealExtent.of).low : Infinity;
  const cases: DrawCase[] = [];
  let rest = RealExtent.ONE;
  let next = least;
  for (; next <= support.high && next - least < MOST_LISTED && !(tail && tail.beyond(next - least) < LIGHT); next++) {
    fuel.burn(8);
    const within = facts.mass(operands, RealExtent.of(next)).clamped(RealExtent.UNIT);
    const mass = next <= surelyWithin ? within : within.hull(RealExtent.ZERO);
    if (mass.high > 0) cases.push({ value: flatValue(RealExtent.of(next)), chance: mass.low });
    rest = rest.minus(mass);
  }
  if (next > support.high) return { cases };
  const [extent, chance] = [new RealExtent(next, support.high), Math.max(0, rest.low)];
  if (!tail) return { cases: [...cases, { value: flatValue(extent), chance }] };
  // This draw's own excess is some part of that of the whole path.
  const value = { extent, offset: RealExtent.of(next), slopes: new Map([[EXCESS, RealExtent.UNIT]]) };
  return { cases: [...cases, { value, chance, surcharge: tail.beyond(next - least) }], tail };
}
