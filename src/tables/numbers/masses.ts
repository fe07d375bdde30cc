/**
 * Arrays of bounds that share one exponent. Entry `i` has its lower end at `2i` and its upper end at `2i + 1`.
 * An end is 0 or lies from `FLOOR` to about `2^TOP_EXPONENT`, so no product of two underflows and no sum of such products overflows.
 */

import { charge, requireStates } from "../../algebra/control/meter.js";
import { Mass } from "./mass.js";
import { above, below, exponentOf, powerOfTwo, SUM_ROUNDINGS, sumOf } from "./rounding.js";

export const TOP_EXPONENT = 480;
const HEADROOM_BITS = 10;
const FLOOR_EXPONENT = -500;
export const FLOOR = powerOfTwo(FLOOR_EXPONENT);
export const LEAST_HIGH = 4 * FLOOR;

/** How many entries take the room of a state, and how many are visited in a step of work. */
const [ENTRIES_PER_STATE, ENTRIES_PER_STEP] = [8, 128];

export const chargeEntries = (count: number): void => charge(3 + count / ENTRIES_PER_STEP);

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
    entries[index + 1] = high >= least ? high * first * up : high === 0 ? 0 : LEAST_HIGH;
  }
  return -shift;
}

/** Brings a sum of products of ends back to the range of the ends, and makes a bound of it. */
export interface Rescaling {
  readonly down: number;
  readonly up: number;
  /** Below this, a lower end becomes 0 and an upper one `LEAST_HIGH`. */
  readonly least: number;
}

/** A result whose top is at most this many bits too low is left so. */
const SLACK_BITS = 80;

/**
 * Settles in the same visit that computes. `fill` writes the entries, and gives the top before rescaling. The scale is
 * a guess, and where that was poor, it fills again. The result is what the exponent must gain, or nothing if all are 0.
 */
export function rescaledBy(fill: (rescaling: Rescaling) => number, roundings: number): number | undefined {
  const by = (bits: number): Rescaling => ({
    down: powerOfTwo(-bits) * below(roundings),
    up: powerOfTwo(-bits) * above(roundings),
    least: powerOfTwo(FLOOR_EXPONENT + 1 + bits),
  });
  const top = fill(by(TOP_EXPONENT));
  if (top === 0) return undefined;
  const bits = Math.max(exponentOf(top) - TOP_EXPONENT, -2 * TOP_EXPONENT);
  if (bits <= TOP_EXPONENT + HEADROOM_BITS && bits >= TOP_EXPONENT - SLACK_BITS) return TOP_EXPONENT;
  fill(by(bits));
  return bits;
}

/** Writes a mass as an entry with this exponent. It must fit below the top. */
export function write(entries: Float64Array, entry: number, mass: Mass, exponent: number): void {
  entries[2 * entry] = mass.low;
  entries[2 * entry + 1] = mass.high;
  scaleEntry(entries, entry, mass.exponent - exponent);
}

/** Multiplies the ends of a mass by `2^bits`. */
export function scaleEntry(entries: Float64Array, entry: number, bits: number): void {
  if (entries[2 * entry + 1] === 0) return;
  const scale = powerOfTwo(Math.max(bits, FLOOR_EXPONENT - 2));
  const low = entries[2 * entry] * scale;
  entries[2 * entry] = low < FLOOR ? 0 : low;
  entries[2 * entry + 1] = Math.max(entries[2 * entry + 1] * scale, FLOOR);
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
