/** Gives a table one more axis, for a value that is computed, and sums out those that it makes needless. */

import type { Span } from "../laws/law.js";
import type { Growth } from "../numbers/growth.js";
import { chargeEntries, newEntries } from "../numbers/masses.js";
import { type Axis, Layout } from "./axis.js";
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
export function lookUp<Value>(
  factor: Factor,
  source: ByCell<Value>,
): [cells: Int32Array, values: (Value | undefined)[]] {
  const cells = cellsIn(factor.axes, source.axes);
  const reach = reachIn(factor, cells, sizeOf(source.axes));
  chargeEntries(16 * reach.length);
  const values: (Value | undefined)[] = [];
  for (let cell = 0; cell < reach.length; cell++)
    values.push(reach[cell] === 0 ? undefined : source.at(cell, reach[cell] === SURELY));
  return [cells, values];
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
