/** Makes axes shorter. */

import { Axis, type CellMap, Layout } from "./axis.js";
import { type Factor, regroup, weightsAlong } from "./factor.js";

/** A shorter axis, and where the cells of the longer one are in it. */
export type Cut = readonly [Axis, CellMap];

/** Without the cells that have no mass. Nothing if there are none. */
export function emptyCellsCut(factor: Factor, position: number): Cut | undefined {
  const { symbol, points, spans, growth } = factor.axes[position];
  const weights = weightsAlong(factor, position);
  if (!weights.includes(0)) return undefined;
  const cells = new Int32Array(weights.length);
  for (let cell = 0, next = 0; cell < cells.length; cell++) cells[cell] = weights[cell] === 0 ? -1 : next++;
  const kept = points.filter((_, cell) => cells[cell] >= 0);
  const ranges = spans.filter((_, index) => cells[points.length + index] >= 0);
  return [new Axis(symbol, kept, ranges, growth), cells];
}

/** A range in place of so few points would save little, and lose what is known of them. */
const MIN_TRIMMED = 8;

/** Moves the points at each end of the last axis into ranges, as far as they have at most the share `tail` of its points' mass. */
export function trimmed(factor: Factor, tail: number): Factor {
  const { symbol, points, spans, growth } = factor.axes[factor.axes.length - 1];
  if (points.length <= MIN_TRIMMED) return factor;
  const weights = weightsAlong(factor, factor.axes.length - 1).subarray(0, points.length);
  const small = tail * weights.reduce((sum, weight) => sum + weight, 0);
  let [from, to] = [0, points.length - 1];
  for (let mass = weights[from]; from < to && mass <= small; mass += weights[from]) from++;
  for (let mass = weights[to]; from < to && mass <= small; mass += weights[to]) to--;
  if (points.length - (to - from + 1) < MIN_TRIMMED) return factor;
  const layout = new Layout(points.slice(from, to + 1));
  const isOutside = (cell: number): boolean => cell < from || cell > to;
  for (let cell = 0; cell < points.length; cell++)
    if (isOutside(cell) && weights[cell] > 0) layout.note(points[cell], points[cell]);
  for (const { first, last } of spans) layout.note(first, last);
  const axis = layout.axis(symbol, growth);
  const cells = new Int32Array(points.length + spans.length);
  for (let cell = 0; cell < points.length; cell++)
    cells[cell] = !isOutside(cell) ? cell - from : weights[cell] > 0 ? layout.cellOf(points[cell], points[cell]) : -1;
  for (const [index, { first, last }] of spans.entries()) cells[points.length + index] = layout.cellOf(first, last);
  return regroup(factor, axis, cells) as Factor;
}
