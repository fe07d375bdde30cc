/** Laws that are given by a list of their masses, and sums of independent draws from them. */

import { convolution } from "../numbers/convolution.js";
import { Mass } from "../numbers/mass.js";
import { FLOOR, newEntries, TOP_EXPONENT, write } from "../numbers/masses.js";
import { above, below, powerOfTwo } from "../numbers/rounding.js";
import { Law, lengthOf, ROW_EXPONENT, type Row } from "./law.js";

export type Outcome = readonly [value: number, mass: Mass];

export class ListedLaw extends Law {
  /** A value may be listed twice. `rest` is the mass that is not listed, which may be anywhere. */
  constructor(
    private readonly outcomes: readonly Outcome[],
    private readonly rest = Mass.ZERO,
  ) {
    super(0);
  }

  override massAt(value: number): Mass {
    if (!this.rest.isZero) return super.massAt(value);
    return Mass.sum(this.outcomes.filter(([own]) => own === value).map(([, mass]) => mass));
  }

  protected list(): Row {
    const masses = new Map<number, Mass>();
    let [first, last] = [Infinity, 0];
    for (const [value, mass] of this.outcomes) {
      if (mass.isZero) continue;
      masses.set(value, mass.plus(masses.get(value) ?? Mass.ZERO));
      [first, last] = [Math.min(first, value), Math.max(last, value)];
    }
    const entries = newEntries(Math.max(last - first + 1, 1));
    for (const [value, mass] of masses) write(entries, value - first, mass, ROW_EXPONENT);
    const rest = new Float64Array(2);
    write(rest, 0, this.rest, ROW_EXPONENT);
    const support = this.rest.isZero ? { first, last } : { first: 0, last: Infinity };
    return { start: Math.min(first, last), entries, before: 0, after: 0, stray: rest[1], support };
  }
}

export const certain = (value: number): Law => new ListedLaw([[value, Mass.ONE]]);

const unlistedIn = ({ before, after, stray }: Row): number => before + after + stray;

/** The law of a sum of two independent draws. */
export class SumLaw extends Law {
  constructor(
    private readonly left: Law,
    private readonly right: Law,
    tail: number,
  ) {
    super(tail);
  }

  protected list(): Row {
    const [left, right] = [this.left.row, this.right.row];
    const count = lengthOf(left) + lengthOf(right) - 1;
    const work = convolution(count, new Set([right.entries]), lengthOf(left) * lengthOf(right));
    for (let index = 0; index < lengthOf(left); index++)
      work.add(index, right.entries, left.entries[2 * index], left.entries[2 * index + 1]);
    const sums = work.finish();
    const roundings = Math.min(lengthOf(left), lengthOf(right));
    const scale = powerOfTwo(ROW_EXPONENT);
    for (let index = 0; index < sums.length; index += 2) {
      const low = sums[index] * scale * below(roundings);
      sums[index] = low < FLOOR ? 0 : low;
      if (sums[index + 1] !== 0) sums[index + 1] = Math.max(sums[index + 1] * scale, FLOOR) * above(roundings);
    }
    const small = this.tail * powerOfTwo(TOP_EXPONENT);
    let [from, to, before, after] = [0, count - 1, 0, 0];
    while (from < to && before + sums[2 * from + 1] <= small) before += sums[2 * from++ + 1];
    while (from < to && after + sums[2 * to + 1] <= small) after += sums[2 * to-- + 1];
    return {
      start: left.start + right.start + from,
      entries: sums.slice(2 * from, 2 * to + 2),
      before: before * above(count),
      after: after * above(count),
      stray: (unlistedIn(left) + unlistedIn(right)) * above(5),
      support: { first: left.support.first + right.support.first, last: left.support.last + right.support.last },
    };
  }
}
