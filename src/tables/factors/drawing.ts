/** Gives a table one more axis, for a value that is drawn, and sums out those that it makes needless. */

import { LimitExceeded } from "../../algebra/control/failures.js";
import { lengthOf, ROW_EXPONENT, type Row, type Span } from "../laws/law.js";
import { convolution } from "../numbers/convolution.js";
import { chargeEntries, requireRoom } from "../numbers/masses.js";
import { powerOfTwo } from "../numbers/rounding.js";
import { Layout, runOf } from "./axis.js";
import { type ByCell, lookUp, type NewAxis } from "./extension.js";
import { cellsIn, type Factor, settled, sizeOf } from "./factor.js";

const UNIT = powerOfTwo(-ROW_EXPONENT);

/** For `count` cells from `cell` on. What is said of the first holds for each next one, moved up by 1. */
type OnRow = (cell: number, count: number, row: Row, start: number) => void;
type OnRange = (cell: number, count: number, first: number, last: number, share: number) => void;

/** The new value is a draw plus a shift. Where either is only known to lie in a range, so is the sum. */
export function withDrawn(
  factor: Factor,
  draws: ByCell<Row | Span>,
  shifts: ByCell<number | Span>,
  added: NewAxis,
): Factor | undefined {
  const [source, starts] = [factor.entries, cellsIn(factor.axes, added.kept)];
  const visit = visitorOf(factor, draws, shifts, starts);
  const listed = new Set<Float64Array>();
  let [first, end, steps] = [Infinity, 0, 0];
  visit((_, count, row, start) => {
    listed.add(row.entries);
    first = Math.min(first, start);
    end = Math.max(end, start + (count - 1) + lengthOf(row));
    steps += count * lengthOf(row);
  }, undefined);
  if (end > Number.MAX_SAFE_INTEGER) throw new LimitExceeded("exponent");
  const size = Math.max(end - first, 0);
  requireRoom(size * sizeOf(added.kept));
  const layout = new Layout(runOf(first, size));
  const safely = (last: number): number => (last > Number.MAX_SAFE_INTEGER ? Infinity : last);
  visit(
    undefined,
    bySide(layout, (_, count, from, to) => layout.note(from, safely(to + (count - 1)))),
  );
  const axis = layout.axis(added.symbol, added.growth);
  const axes = [...added.kept, axis];
  const work = convolution(sizeOf(axes), listed, steps);
  // A range can get three terms from each cell, where a point gets one.
  const margin = 1 + starts.length * 4 * Number.EPSILON;
  visit(
    (cell, count, { entries }, start) => {
      const to = starts[cell] * axis.size + start - first;
      for (let step = 0, from = 2 * cell; step < count; step++, from += 2)
        work.add(to + step, entries, source[from], source[from + 1]);
    },
    bySide(layout, (cell, count, from, to, share) => {
      let mass = 0;
      for (let own = cell; own < cell + count; own++) mass += source[2 * own + 1];
      work.sums[2 * (starts[cell] * axis.size + layout.cellOf(from, to)) + 1] += mass * share * margin;
    }),
  );
  return settled(axes, work.finish(), factor.exponent + ROW_EXPONENT, starts.length / sizeOf(added.kept));
}

/** Visits the cells with mass. Neighbours go together if they differ only in a shift that rises by 1, as in a convolution. */
function visitorOf(
  factor: Factor,
  draws: ByCell<Row | Span>,
  shifts: ByCell<number | Span>,
  starts: Int32Array,
): (onRow: OnRow | undefined, onRange: OnRange | undefined) => void {
  const [[rowCells, rows], [shiftCells, amounts]] = [lookUp(factor, draws), lookUp(factor, shifts)];
  const counts = new Int32Array(starts.length);
  for (let cell = 0, head = -1; cell < counts.length; cell++) {
    const row = rows[rowCells[cell]];
    const shift = amounts[shiftCells[cell]];
    if (factor.entries[2 * cell + 1] === 0 || row === undefined || shift === undefined) head = -1;
    else if (typeof shift !== "number" || !("entries" in row)) {
      counts[cell] = 1;
      head = -1;
    } else {
      const goesOn = head >= 0 && row === rows[rowCells[head]] && starts[cell] === starts[head];
      if (!goesOn || shift - (cell - head) !== amounts[shiftCells[head]]) head = cell;
      counts[head]++;
    }
  }
  return (onRow, onRange) => {
    chargeEntries(16 * counts.length);
    for (let cell = 0; cell < counts.length; cell += counts[cell] || 1) {
      const count = counts[cell];
      if (count === 0) continue;
      const row = rows[rowCells[cell]] as Row | Span;
      const shift = amounts[shiftCells[cell]] as number | Span;
      if (typeof shift === "number" && "entries" in row) {
        const { start, before, after, stray, support } = row;
        if (lengthOf(row) > 0) onRow?.(cell, count, row, shift + start);
        if (!onRange) continue;
        if (before > 0) onRange(cell, count, shift + support.first, shift + start - 1, before);
        if (after > 0) onRange(cell, count, shift + start + lengthOf(row), shift + support.last, after);
        if (stray > 0) onRange(cell, count, shift + support.first, shift + support.last, stray);
      } else if (onRange) {
        const drawn = "entries" in row ? row.support : row;
        const { first, last } = typeof shift === "number" ? { first: shift, last: shift } : shift;
        onRange(cell, 1, Math.min(first + drawn.first, Number.MAX_SAFE_INTEGER), last + drawn.last, UNIT);
      }
    }
  };
}

/** Halves the cells until all their ranges are on one side. A range that moves up never returns to a side that it left. */
function bySide(layout: Layout, onRange: OnRange): OnRange {
  const part: OnRange = (cell, count, first, last, share) => {
    const rise = count - 1;
    if (rise === 0 || layout.sideOf(first, last) === layout.sideOf(first + rise, last + rise)) {
      onRange(cell, count, first, last, share);
      return;
    }
    const half = count >> 1;
    part(cell, half, first, last, share);
    part(cell + half, count - half, first + half, last + half, share);
  };
  return part;
}
