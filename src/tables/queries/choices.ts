/** Which values of a listing an answer shows. */

import { UNLISTED_SHARE } from "../../semantics/queries/tables.js";
import { Mass } from "../numbers/mass.js";
import type { Entry, Listing } from "./listing.js";

const MAX_VALUES = 10_000;
const PLOTTED_SHARE = 0.999;
/** The most values in a plot, by the number of its axes. */
const MAX_PLOTTED = [2048, 96 * 96];

export const forDistribution = ({ entries, unplaced }: Listing): Set<Entry> =>
  heaviest(entries, unplaced.isZero ? 0 : UNLISTED_SHARE, MAX_VALUES);

export const forPosterior = ({ entries }: Listing, precision: number): Set<Entry> =>
  heaviest(entries, precision / 4, Infinity);

/** `extent` is how many values to show along each axis or, below 1, how much mass. */
export function forPlot({ entries, unplaced }: Listing, extent: number | undefined): Set<Entry> {
  const most = MAX_PLOTTED[(entries[0]?.at.length ?? 1) - 1];
  if (extent === undefined || extent < 1)
    return heaviest(entries, 1 - (extent ?? (unplaced.isZero ? 1 : PLOTTED_SHARE)), most);
  const inside = entries.filter(({ at }) => at.every(({ numerator }) => numerator < Math.floor(extent)));
  return heaviest(inside, 0, most);
}

/** Leaves out the lightest entries: up to this share of the mass, and as many as are too many. */
function heaviest(entries: readonly Entry[], leftOut: number, most: number): Set<Entry> {
  const total = Mass.sum(entries.map(({ mass }) => mass));
  const weighed = entries.map((entry) => ({ entry, weight: entry.mass.over(total)?.roughly ?? 0 }));
  weighed.sort((left, right) => right.weight - left.weight);
  let [count, left] = [weighed.length, leftOut];
  while (count > 1 && (count > most || (left > 0 && weighed[count - 1].weight <= left)))
    left -= weighed[--count].weight;
  return new Set(weighed.slice(0, count).map(({ entry }) => entry));
}
