/** How far bounds are from the precision that was asked for. */

import { isExact, roughly, widthOf } from "../moments/ends.js";
import type { ValueBounds } from "../semantics/queries/values.js";
import type { ValueQuery } from "./infer-round.js";

export const isUnbounded = (bounds: ValueBounds): boolean =>
  !isExact(bounds) && (bounds.low === "-oo" || bounds.high === "oo");

/** What the width of a moment is measured against, while it cannot be told from 0. */
const NEAR_ZERO = 1e-6;

/** How many times wider than `precision` the bounds are. That is a width for a probability, and else a share of the value. */
export function excessOf(kind: ValueQuery["kind"], bounds: ValueBounds, precision: number): number {
  if (isExact(bounds)) return 0;
  if (isUnbounded(bounds)) return Infinity;
  const [low, high] = [roughly(bounds.low), roughly(bounds.high)];
  const size = low > 0 ? low : high < 0 ? -high : 0;
  return widthOf(bounds) / (precision * (kind === "probability" ? 1 : size || Math.max(precision, NEAR_ZERO)));
}
