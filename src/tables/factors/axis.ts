/** One dimension of a table. Its cells are single values and, after those, a few ranges for all other values. */

import type { Span } from "../laws/law.js";
import type { Growth } from "../numbers/growth.js";

/** A range may hold some of the points too. Each run is counted in one cell, which holds its value. */
export class Axis {
  readonly size: number;
  /** Whether it has points, and they have no gap. */
  readonly isRun: boolean;
  /** Equal for axes with the same symbol and cells. */
  readonly key: string;
  readonly cellsKey: string;

  constructor(
    readonly symbol: number,
    /** They rise. */
    readonly points: Float64Array,
    readonly spans: readonly Span[],
    readonly growth: Growth,
  ) {
    this.size = points.length + spans.length;
    this.isRun = points[points.length - 1] - points[0] === points.length - 1;
    const listed = this.isRun ? `${points[0]}+${points.length}` : points.join();
    this.cellsKey = `${listed}${spans.map(({ first, last }) => `|${first}-${last}`).join("")}`;
    this.key = `${symbol}:${this.cellsKey}`;
  }

  get hull(): Span {
    const { points, spans } = this;
    const listed = points.length > 0 ? [{ first: points[0], last: points[points.length - 1] }] : [];
    return [...listed, ...spans].reduce(hullOf);
  }

  with({ symbol = this.symbol, growth = this.growth }: Partial<Pick<Axis, "symbol" | "growth">>): Axis {
    return new Axis(symbol, this.points, this.spans, growth);
  }
}

export const SIDES = [0, 1, 2, 3, 4];

const hullOf = (left: Span, right: Span): Span => ({
  first: Math.min(left.first, right.first),
  last: Math.max(left.last, right.last),
});

export function runOf(first: number, count: number): Float64Array {
  const points = new Float64Array(count);
  for (let index = 0; index < count; index++) points[index] = first + index;
  return points;
}

/**
 * Sorts ranges into those below the points, those above them, and the others by how far up they start. A likelihood is bounded by its greatest
 * value in a cell, so a tail that is kept apart from the points stays as unlikely as the data make it.
 */
export class Layout {
  private readonly firsts = SIDES.map(() => Infinity);
  private readonly lasts = SIDES.map(() => -1);
  private readonly cells = SIDES.map(() => 0);

  constructor(private readonly points: Float64Array) {}

  sideOf(first: number, last: number): number {
    return sideOf(this.points, first, last);
  }

  note(first: number, last: number): void {
    const side = sideOf(this.points, first, last);
    this.firsts[side] = Math.min(this.firsts[side], first);
    this.lasts[side] = Math.max(this.lasts[side], last);
  }

  /** Ask after all ranges have been noted. */
  axis(symbol: number, growth: Growth): Axis {
    const spans: Span[] = [];
    for (const [side, last] of this.lasts.entries()) {
      this.cells[side] = this.points.length + spans.length;
      if (last >= 0) spans.push({ first: this.firsts[side], last });
    }
    return new Axis(symbol, this.points, spans, growth);
  }

  /** Ask after `axis`. */
  cellOf(first: number, last: number): number {
    return this.cells[sideOf(this.points, first, last)];
  }
}

function sideOf(points: Float64Array, first: number, last: number): number {
  if (points.length === 0 || last < points[0]) return 0;
  const share = (first - points[0]) / (points[points.length - 1] - points[0] + 0.5);
  return share > 1 ? 1 : share > 1 / 2 ? 2 : share > 1 / 5 ? 3 : 4;
}

/** For each cell of an axis, its cell in another one, or -1. */
export type CellMap = Int32Array;

/** An axis with the cells of all of these, and where each of their cells is in it. */
export function unionOf(axes: readonly Axis[], growth: Growth): [Axis, (axis: Axis) => CellMap] {
  if (axes.every(({ key }) => key === axes[0].key))
    return [
      growth === axes[0].growth ? axes[0] : axes[0].with({ growth }),
      ({ size }) => Int32Array.from({ length: size }, (_, cell) => cell),
    ];
  const values = new Set<number>();
  const distinct = [...new Map(axes.map((axis) => [axis.key, axis])).values()];
  for (const { points } of distinct) for (const point of points) values.add(point);
  const points = Float64Array.from(values).sort();
  // Ranges keep their side, so that one narrow axis does not blur the tails of the others.
  const sides = distinct.flatMap((axis) => axis.spans.map((span) => ({ span, side: sideIn(axis, span) })));
  const used = SIDES.filter((side) => sides.some((own) => own.side === side));
  const spans = used.map((side) => sides.flatMap((own) => (own.side === side ? [own.span] : [])).reduce(hullOf));
  const mapOf = (axis: Axis): CellMap => {
    const cells = new Int32Array(axis.size);
    let cell = 0;
    for (const [index, point] of axis.points.entries()) {
      while (points[cell] < point) cell++;
      cells[index] = cell;
    }
    for (const [index, span] of axis.spans.entries())
      cells[axis.points.length + index] = points.length + used.indexOf(sideIn(axis, span));
    return cells;
  };
  return [new Axis(axes[0].symbol, points, spans, growth), mapOf];
}

const sideIn = ({ points }: Axis, { first, last }: Span): number => sideOf(points, first, last);
