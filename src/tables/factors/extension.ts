/** Gives a table one more axis, for a value that is computed or drawn, and sums out those that it makes needless. */

import { LimitExceeded } from "../../algebra/control/failures.js";
import { lengthOf, ROW_EXPONENT, type Row, type Span } from "../laws/law.js";
import { convolution } from "../numbers/convolution.js";
import type { Growth } from "../numbers/growth.js";
import { chargeEntries, newEntries, requireRoom } from "../numbers/masses.js";
import { powerOfTwo } from "../numbers/rounding.js";
import { type Axis, Layout, runOf } from "./axis.js";
import { cellsIn, type Factor, settled, sizeOf } from "./factor.js";

/** Something for each cell of a table over `axes`. It is asked for only where there is mass, and is absent after an error. */
export interface ByCell<Value> {
  readonly axes: readonly Axis[];
  at(cell: number, isReached: boolean): Value | undefined;
}

export interface NewAxis {
  readonly symbol: number;
  readonly growth: Growth;
  /** The axes that stay. */
  readonly kept: readonly Axis[];
}

/** For each cell of the factor, its place in `values`. */
function lookUp<Value>(factor: Factor, source: ByCell<Value>): [cells: Int32Array, values: (Value | undefined)[]] {
  const cells = cellsIn(factor.axes, source.axes);
  const reach = reachIn(factor, cells, sizeOf(source.axes));
  chargeEntries(16 * reach.length);
  return [cells, Array.from(reach, (how, cell) => (how === 0 ? undefined : source.at(cell, how === SURELY)))];
}

const [PERHAPS, SURELY] = [1, 2];

/** For each of `count` cells: 0 if no run is there, and else whether one surely is. */
export function reachIn({ entries }: Factor, cells: Int32Array, count: number): Uint8Array {
  const reach = new Uint8Array(count);
  for (let cell = 0; cell < cells.length; cell++) {
    if (entries[2 * cell] > 0) reach[cells[cell]] = SURELY;
    else if (entries[2 * cell + 1] > 0) reach[cells[cell]] ||= PERHAPS;
  }
  return reach;
}

export const isSurely = (reach: number): boolean => reach === SURELY;

export function withComputed(factor: Factor, source: ByCell<number | Span>, added: NewAxis): Factor | undefined {
  const [cells, values] = lookUp(factor, source);
  chargeEntries(48 * values.length + 4 * cells.length);
  const distinct = new Set<number>();
  for (const value of values) if (typeof value === "number") distinct.add(value);
  const points = Float64Array.from(distinct).sort();
  const layout = new Layout(points);
  for (const value of values) if (typeof value === "object") layout.note(value.first, value.last);
  const axis = layout.axis(added.symbol, added.growth);
  const targets = Int32Array.from(values, (value) =>
    value === undefined
      ? -1
      : typeof value === "number"
        ? indexIn(points, value)
        : layout.cellOf(value.first, value.last),
  );
  const axes = [...added.kept, axis];
  const [entries, starts] = [newEntries(sizeOf(axes)), cellsIn(factor.axes, added.kept)];
  for (let cell = 0; cell < cells.length; cell++) {
    if (targets[cells[cell]] < 0) continue;
    const to = 2 * (starts[cell] * axis.size + targets[cells[cell]]);
    entries[to] += factor.entries[2 * cell];
    entries[to + 1] += factor.entries[2 * cell + 1];
  }
  return settled(axes, entries, factor.exponent, cells.length / sizeOf(added.kept) - 1);
}

function indexIn(points: Float64Array, value: number): number {
  let [from, to] = [0, points.length - 1];
  while (from < to) {
    const middle = (from + to) >> 1;
    if (points[middle] < value) from = middle + 1;
    else to = middle;
  }
  return from;
}

const UNIT = powerOfTwo(-ROW_EXPONENT);

/** The new value is a draw plus a shift. Where either is only known to lie in a range, so is the sum. */
export function withDrawn(
  factor: Factor,
  draws: ByCell<Row | Span>,
  shifts: ByCell<number | Span>,
  added: NewAxis,
): Factor | undefined {
  const [[rowCells, rows], [shiftCells, amounts]] = [lookUp(factor, draws), lookUp(factor, shifts)];
  const source = factor.entries;
  const visit = (
    onRow: ((cell: number, row: Row, start: number) => void) | undefined,
    onRange: ((cell: number, first: number, last: number, share: number) => void) | undefined,
  ): void => {
    chargeEntries(16 * rowCells.length);
    for (let cell = 0; cell < rowCells.length; cell++) {
      const row = rows[rowCells[cell]];
      const shift = amounts[shiftCells[cell]];
      if (source[2 * cell + 1] === 0 || row === undefined || shift === undefined) continue;
      if (typeof shift === "number" && "entries" in row) {
        const { start, before, after, stray, support } = row;
        if (lengthOf(row) > 0) onRow?.(cell, row, shift + start);
        if (!onRange) continue;
        if (before > 0) onRange(cell, shift + support.first, shift + start - 1, before);
        if (after > 0) onRange(cell, shift + start + lengthOf(row), shift + support.last, after);
        if (stray > 0) onRange(cell, shift + support.first, shift + support.last, stray);
      } else if (onRange) {
        const drawn = "entries" in row ? row.support : row;
        const { first, last } = typeof shift === "number" ? { first: shift, last: shift } : shift;
        onRange(cell, Math.min(first + drawn.first, Number.MAX_SAFE_INTEGER), last + drawn.last, UNIT);
      }
    }
  };
  let [first, end, steps] = [Infinity, 0, 0];
  visit((_, row, start) => {
    first = Math.min(first, start);
    end = Math.max(end, start + lengthOf(row));
    steps += lengthOf(row);
  }, undefined);
  if (end > Number.MAX_SAFE_INTEGER) throw new LimitExceeded("exponent");
  const count = Math.max(end - first, 0);
  requireRoom(count * sizeOf(added.kept));
  const layout = new Layout(runOf(first, count));
  const safely = (last: number): number => (last > Number.MAX_SAFE_INTEGER ? Infinity : last);
  visit(undefined, (_, from, to) => layout.note(from, safely(to)));
  const axis = layout.axis(added.symbol, added.growth);
  const axes = [...added.kept, axis];
  const starts = cellsIn(factor.axes, added.kept);
  const listed = new Set(rows.flatMap((row) => (row && "entries" in row ? [row.entries] : [])));
  const work = convolution(sizeOf(axes), listed, steps);
  // A range can get three terms from each cell, where a point gets one.
  const margin = 1 + rowCells.length * 4 * Number.EPSILON;
  visit(
    (cell, row, start) =>
      work.add(starts[cell] * axis.size + start - first, row.entries, source[2 * cell], source[2 * cell + 1]),
    (cell, from, to, share) => {
      work.sums[2 * (starts[cell] * axis.size + layout.cellOf(from, to)) + 1] += source[2 * cell + 1] * share * margin;
    },
  );
  return settled(axes, work.finish(), factor.exponent + ROW_EXPONENT, rowCells.length / sizeOf(added.kept));
}
