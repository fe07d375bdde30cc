/** The distribution of a draw at fixed operands, and what tables need of it. */

import { charge } from "../../algebra/control/meter.js";
import { Mass } from "../numbers/mass.js";
import { newEntries, read, TOP_EXPONENT } from "../numbers/masses.js";
import { above, below, powerOfTwo, SUM_ROUNDINGS } from "../numbers/rounding.js";

/** The natural numbers from `first` to `last`, which may be infinite. */
export interface Span {
  readonly first: number;
  readonly last: number;
}

export const ROW_EXPONENT = -TOP_EXPONENT;

/** The masses of the values from `start` on, and upper bounds on what they leave out. All have `ROW_EXPONENT`. */
export interface Row {
  readonly start: number;
  readonly entries: Float64Array;
  readonly before: number;
  readonly after: number;
  /** It may be anywhere in the support. */
  readonly stray: number;
  readonly support: Span;
}

export const lengthOf = ({ entries }: Row): number => entries.length / 2;

/** It lists nothing, and says of a law only that it is no smaller than the one with this row. */
export function rowAbove({ start, before, stray }: Row, support: Span): Row {
  const after = powerOfTwo(-ROW_EXPONENT);
  return {
    start,
    entries: new Float64Array(0),
    before: start > support.first ? (before + stray) * above(1) : 0,
    after,
    stray: 0,
    support,
  };
}

export abstract class Law {
  private listed: Row | undefined;
  private readonly sums: (Float64Array | undefined)[] = [];

  /** A row may leave out this much at each end. */
  constructor(protected readonly tail: number) {}

  protected abstract list(): Row;

  get row(): Row {
    this.listed ??= this.list();
    return this.listed;
  }

  massAt(value: number): Mass {
    const { row } = this;
    const { start, entries, before, after, stray, support } = row;
    if (value < support.first || value > support.last) return Mass.ZERO;
    const listed =
      value < start || value >= start + lengthOf(row)
        ? Mass.between(0, value < start ? before : after, ROW_EXPONENT)
        : read(entries, value - start, ROW_EXPONENT);
    return listed.plus(Mass.between(0, stray, ROW_EXPONENT));
  }

  atMost(value: number): Mass {
    const { start, support } = this.row;
    if (value < support.first || value >= support.last) return value < support.first ? Mass.ZERO : Mass.ONE;
    return this.fromEnd(0, value - start + 1);
  }

  atLeast(value: number): Mass {
    const { start, support } = this.row;
    if (value <= support.first || value > support.last) return value > support.last ? Mass.ZERO : Mass.ONE;
    return this.fromEnd(1, start + lengthOf(this.row) - value);
  }

  /** Each end has its own sums, since subtracting from 1 would lose a small mass. */
  private fromEnd(end: 0 | 1, count: number): Mass {
    const { row } = this;
    const [near, far] = end === 0 ? [row.before, row.after] : [row.after, row.before];
    const sums = this.sums[end] ?? runningSums(row.entries, end === 1);
    this.sums[end] = sums;
    const listed = Math.max(0, Math.min(count, lengthOf(row)));
    const high = sums[2 * listed + 1] + near + row.stray + (count > listed ? far : 0);
    return Mass.between(sums[2 * listed] * below(SUM_ROUNDINGS), high * above(SUM_ROUNDINGS + 3), ROW_EXPONENT);
  }
}

/** Entry `i` is Kahan's sum of the first `i` entries, or of the last. */
function runningSums(entries: Float64Array, isBackwards: boolean): Float64Array {
  const count = entries.length / 2;
  const sums = newEntries(count + 1);
  charge(count / 32);
  for (const end of [0, 1]) {
    let lost = 0;
    for (let index = 0; index < count; index++) {
      const term = entries[2 * (isBackwards ? count - 1 - index : index) + end] - lost;
      const sum = sums[2 * index + end];
      sums[2 * index + 2 + end] = sum + term;
      lost = sum + term - sum - term;
    }
  }
  return sums;
}
