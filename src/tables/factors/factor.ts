/** A table of bounds over some axes, and its algebra. The last axis varies fastest. */

import { Mass } from "../numbers/mass.js";
import {
  chargeEntries,
  LEAST_HIGH,
  newEntries,
  type Rescaling,
  requireRoom,
  rescaledBy,
  scaleEntry,
  settle,
  TOP_EXPONENT,
  totalOf,
  write,
} from "../numbers/masses.js";
import { SUM_ROUNDINGS, sumOf } from "../numbers/rounding.js";
import type { Axis, CellMap } from "./axis.js";

/** Some entry is not 0. What would be 0 everywhere is `undefined`. */
export interface Factor {
  readonly axes: readonly Axis[];
  readonly entries: Float64Array;
  readonly exponent: number;
}

export const sizeOf = (axes: readonly Axis[]): number => axes.reduce((size, axis) => size * axis.size, 1);

export const axisIn = (axes: readonly Axis[], symbol: number): Axis | undefined =>
  axes.find((axis) => axis.symbol === symbol);

export const massOf = ({ entries, exponent }: Factor): Mass => totalOf(entries, exponent);

export function settled(
  axes: readonly Axis[],
  entries: Float64Array,
  exponent: number,
  roundings: number,
): Factor | undefined {
  const gain = settle(entries, roundings);
  return gain === undefined ? undefined : { axes, entries, exponent: exponent + gain };
}

export function factorOf(axes: readonly Axis[], massAt: (cell: number) => Mass): Factor | undefined {
  const size = sizeOf(axes);
  const [entries, exponents] = [newEntries(size), new Float64Array(size)];
  chargeEntries(12 * size);
  let top = -Infinity;
  for (let cell = 0; cell < size; cell++) {
    const { low, high, exponent } = massAt(cell);
    entries[2 * cell] = low;
    entries[2 * cell + 1] = high;
    exponents[cell] = exponent;
    if (high !== 0 && exponent > top) top = exponent;
  }
  if (top === -Infinity) return undefined;
  const exponent = top - TOP_EXPONENT;
  for (let cell = 0; cell < size; cell++) scaleEntry(entries, cell, exponents[cell] - exponent);
  return { axes, entries, exponent };
}

/** How far a step along each of `axes` moves in a table over `part`. */
export function stridesOf(axes: readonly Axis[], part: readonly Axis[]): number[] {
  return axes.map(({ symbol }) => {
    const position = part.findIndex((axis) => axis.symbol === symbol);
    return position < 0 ? 0 : sizeOf(part.slice(position + 1));
  });
}

/** For each cell of a table over `axes`, the cell of a table over `part` that agrees with it. */
export function cellsIn(axes: readonly Axis[], part: readonly Axis[]): Int32Array {
  const size = sizeOf(axes);
  requireRoom(size);
  chargeEntries(size);
  const [cells, strides] = [new Int32Array(size), stridesOf(axes, part)];
  for (let position = axes.length - 1, filled = 1; position >= 0; filled *= axes[position--].size) {
    const [end, stride] = [filled * axes[position].size, strides[position]];
    for (let cell = filled; cell < end; cell++) cells[cell] = cells[cell - filled] + stride;
  }
  return cells;
}

/** Axes with the same symbol must have the same cells. Those of `left` are kept. */
export function product(left: Factor, right: Factor, order?: readonly Axis[]): Factor | undefined {
  const added = right.axes.filter(({ symbol }) => !axisIn(left.axes, symbol));
  // A long last axis makes a long inner loop.
  const axes = order ?? (added.length === 0 ? left.axes : [...left.axes, ...added].sort((a, b) => a.size - b.size));
  const entries = newEntries(sizeOf(axes));
  const outer = axes.slice(0, -1);
  const run = axes.at(-1)?.size ?? 1;
  const [[leftStep = 0], [rightStep = 0]] = [left, right].map((own) => stridesOf(axes.slice(-1), own.axes));
  const [leftStarts, rightStarts] = [cellsIn(outer, left.axes), cellsIn(outer, right.axes)];
  const [first, second] = [left.entries, right.entries];
  const multiply = ({ down, up, least }: Rescaling): number => {
    let top = 0;
    for (let row = 0, to = 0; row < leftStarts.length; row++) {
      let i = 2 * leftStarts[row];
      let j = 2 * rightStarts[row];
      for (const end = to + 2 * run; to < end; to += 2, i += 2 * leftStep, j += 2 * rightStep) {
        const low = first[i] * second[j];
        const high = first[i + 1] * second[j + 1];
        if (high > top) top = high;
        entries[to] = low < least ? 0 : low * down;
        entries[to + 1] = high >= least ? high * up : high === 0 ? 0 : LEAST_HIGH;
      }
    }
    return top;
  };
  const bits = rescaledBy(multiply, 1);
  return bits === undefined ? undefined : { axes, entries, exponent: left.exponent + right.exponent + bits };
}

/** They have no axis in common. */
export function outerProduct(factors: readonly Factor[]): Factor {
  if (factors.length === 0) return factorOf([], () => Mass.ONE) as Factor;
  return [...factors]
    .sort((left, right) => left.entries.length - right.entries.length)
    .reduce((left, right) => product(left, right) as Factor);
}

export type Weighted = readonly [factor: Factor, weight: Mass];

/** The factors have the same axes in the same order. */
export function weightedSum(left: Weighted, right: Weighted): Factor {
  const [first, second] = [left[0].entries, right[0].entries];
  const exponents = [left, right].map(([factor, weight]) => factor.exponent + weight.exponent);
  const exponent = Math.max(...exponents) - TOP_EXPONENT + 1;
  const weights = new Float64Array(4);
  for (const [index, [factor, weight]] of [left, right].entries())
    write(weights, index, weight, exponent - factor.exponent);
  const [firstLow, firstHigh, secondLow, secondHigh] = weights;
  const entries = newEntries(first.length / 2);
  const add = ({ down, up, least }: Rescaling): number => {
    let top = 0;
    for (let index = 0; index < entries.length; index += 2) {
      const low = first[index] * firstLow + second[index] * secondLow;
      const high = first[index + 1] * firstHigh + second[index + 1] * secondHigh;
      if (high > top) top = high;
      entries[index] = low < least ? 0 : low * down;
      entries[index + 1] = high >= least ? high * up : high === 0 ? 0 : LEAST_HIGH;
    }
    return top;
  };
  return { axes: left[0].axes, entries, exponent: exponent + (rescaledBy(add, 2) as number) };
}

export function sumOut(factor: Factor, symbol: number): Factor {
  const position = factor.axes.findIndex((axis) => axis.symbol === symbol);
  const axes = factor.axes.filter((_, index) => index !== position);
  const [count, inner] = [factor.axes[position].size, 2 * sizeOf(axes.slice(position))];
  const entries = newEntries(sizeOf(axes));
  chargeEntries(2 * factor.entries.length);
  for (let to = 0; to < entries.length; to++) {
    const offset = to % inner;
    entries[to] = sumOf(factor.entries, (to - offset) * count + offset, count, inner);
  }
  return settled(axes, entries, factor.exponent, SUM_ROUNDINGS) as Factor;
}

export const marginal = (factor: Factor, isKept: (symbol: number) => boolean): Factor =>
  factor.axes.reduce((rest, { symbol }) => (isKept(symbol) ? rest : sumOut(rest, symbol)), factor);

/** Replaces the axis that has the symbol of `axis`. Cells that go to the same one are added. */
export function regroup(factor: Factor, axis: Axis, cells: CellMap): Factor | undefined {
  const position = factor.axes.findIndex(({ symbol }) => symbol === axis.symbol);
  const axes = factor.axes.map((own, index) => (index === position ? axis : own));
  const inner = 2 * sizeOf(axes.slice(position + 1));
  const [source, entries] = [factor.entries, newEntries(sizeOf(axes))];
  chargeEntries(source.length / 2);
  for (let from = 0, block = 0; from < source.length; block += axis.size * inner) {
    for (let cell = 0; cell < cells.length; cell++, from += inner) {
      if (cells[cell] < 0) continue;
      const to = block + cells[cell] * inner;
      for (let offset = 0; offset < inner; offset++) entries[to + offset] += source[from + offset];
    }
  }
  const arrivals = new Int32Array(axis.size);
  let most = 0;
  for (const cell of cells) if (cell >= 0) most = Math.max(most, ++arrivals[cell]);
  return settled(axes, entries, factor.exponent, most - 1);
}

/** For each cell of the axis at `position`, the sum of its upper ends. It is 0 just if they all are. */
export function weightsAlong({ axes, entries }: Factor, position: number): Float64Array {
  const weights = new Float64Array(axes[position].size);
  const inner = 2 * sizeOf(axes.slice(position + 1));
  chargeEntries(entries.length / 2);
  for (let index = 1; index < entries.length; )
    for (let cell = 0; cell < weights.length; cell++)
      for (const end = index + inner; index < end; index += 2) weights[cell] += entries[index];
  return weights;
}

export const withAxes = (factor: Factor, change: (axis: Axis) => Axis): Factor => ({
  ...factor,
  axes: factor.axes.map(change),
});
