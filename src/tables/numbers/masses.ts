/**
 * Arrays of bounds that share one exponent. Entry `i` has its lower end at `2i` and its upper end at `2i + 1`.
 * An end is 0 or lies from `FLOOR` to twice `TOP`, so no product of two underflows and no sum of such products overflows.
 */

import { charge, requireStates } from "../../algebra/control/meter.js";
import { Mass } from "./mass.js";
import { above, below, exponentOf, powerOfTwo, SUM_ROUNDINGS, sumOf } from "./rounding.js";

export const TOP_EXPONENT = 490;
const FLOOR_EXPONENT = -500;
export const FLOOR = powerOfTwo(FLOOR_EXPONENT);

/** How many entries take the room of a state, and how many are visited in a step of work. */
const [ENTRIES_PER_STATE, ENTRIES_PER_STEP] = [8, 128];

export const chargeEntries = (count: number): void => charge(2 + count / ENTRIES_PER_STEP);

export const requireRoom = (count: number): void => requireStates(count / ENTRIES_PER_STATE);

export function newEntries(count: number): Float64Array {
  requireRoom(count);
  chargeEntries(3 * count);
  return new Float64Array(2 * count);
}

/**
 * Makes bounds of sums and products that were rounded this often, and scales them to the top of the range.
 * It gives what the exponent must gain, or nothing if all are 0.
 */
export function settle(entries: Float64Array, roundings: number): number | undefined {
  let top = 0;
  for (let index = 1; index < entries.length; index += 2) if (entries[index] > top) top = entries[index];
  if (top === 0) return undefined;
  const shift = TOP_EXPONENT - exponentOf(top);
  // The whole shift may be more than one double holds.
  const [first, second] = [powerOfTwo(shift >> 1), powerOfTwo(shift - (shift >> 1))];
  const [down, up] = [second * below(roundings), second * above(roundings)];
  const least = powerOfTwo(FLOOR_EXPONENT + 1 - shift);
  for (let index = 0; index < entries.length; index += 2) {
    const low = entries[index];
    const high = entries[index + 1];
    entries[index] = low < least ? 0 : low * first * down;
    entries[index + 1] = high >= least ? high * first * up : high === 0 ? 0 : 4 * FLOOR;
  }
  return -shift;
}

/** Adds entries whose exponent is lower by `gap`. Each sum has one more rounding. */
export function addInto(sums: Float64Array, entries: Float64Array, gap: number): void {
  chargeEntries(entries.length / 2);
  const [tiny, least] = [powerOfTwo(2 * FLOOR_EXPONENT), powerOfTwo(2 * FLOOR_EXPONENT + gap)];
  const [first, second] = [powerOfTwo(-Math.ceil(gap / 2)), powerOfTwo(-Math.floor(gap / 2))];
  for (let index = 0; index < entries.length; index += 2) {
    const low = entries[index];
    const high = entries[index + 1];
    if (low >= least) sums[index] += low * first * second;
    if (high !== 0) sums[index + 1] += high >= least ? high * first * second : tiny;
  }
}

/** Writes a mass as an entry with this exponent. It must fit below the top. */
export function write(entries: Float64Array, entry: number, mass: Mass, exponent: number): void {
  if (mass.isZero) return;
  const scale = powerOfTwo(Math.max(mass.exponent - exponent, FLOOR_EXPONENT - 2));
  const low = mass.low * scale;
  entries[2 * entry] = low < FLOOR ? 0 : low;
  entries[2 * entry + 1] = Math.max(mass.high * scale, FLOOR);
}

export const read = (entries: Float64Array, entry: number, exponent: number): Mass =>
  Mass.between(entries[2 * entry], entries[2 * entry + 1], exponent);

export function totalOf(entries: Float64Array, exponent: number): Mass {
  const count = entries.length / 2;
  if (count === 1) return read(entries, 0, exponent);
  chargeEntries(2 * count);
  const [low, high] = [sumOf(entries, 0, count, 2), sumOf(entries, 1, count, 2)];
  return Mass.between(low * below(SUM_ROUNDINGS), high * above(SUM_ROUNDINGS), exponent);
}
