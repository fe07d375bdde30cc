/**
 * Takes apart a range that lies across the points of its axis. Its runs may be in any cell that it covers, so each gets
 * all of their mass as an upper end. That overcounts once, where the range would gain on the points with every observation.
 */

import type { Span } from "../laws/law.js";
import { chargeEntries, newEntries } from "../numbers/masses.js";
import { type Axis, Layout } from "./axis.js";
import { type Factor, settled, sizeOf } from "./factor.js";

/** What lies below and above the points. */
function outerParts({ points }: Axis, { first, last }: Span): Span[] {
  const parts = [
    { first, last: Math.min(last, points[0] - 1) },
    { first: Math.max(first, points[points.length - 1] + 1), last },
  ];
  return parts.filter((part) => part.first <= part.last);
}

/** The same points, with ranges only beside them. Nothing if that is so already, or the points have gaps. */
export function withoutOverlap(axis: Axis): Axis | undefined {
  const { points, spans, symbol, growth } = axis;
  const [first, last] = [points[0], points[points.length - 1]];
  if (!axis.isRun || !spans.some((span) => span.first <= last && span.last >= first)) return undefined;
  const layout = new Layout(points);
  for (const part of spans.flatMap((span) => outerParts(axis, span))) layout.note(part.first, part.last);
  return layout.axis(symbol, growth);
}

/** `axis` is one of the factor's, `withoutOverlap`. */
export function scattered(factor: Factor, axis: Axis): Factor {
  const position = factor.axes.findIndex(({ symbol }) => symbol === axis.symbol);
  const old = factor.axes[position];
  const axes = factor.axes.with(position, axis);
  const [count, inner] = [axis.points.length, 2 * sizeOf(axes.slice(position + 1))];
  const covered = old.spans.map(({ first, last }) => {
    const cells: number[] = [];
    const end = Math.min(last - axis.points[0] + 1, count);
    for (let cell = Math.max(first - axis.points[0], 0); cell < end; cell++) cells.push(cell);
    for (const [index, own] of axis.spans.entries())
      if (own.first <= last && own.last >= first) cells.push(count + index);
    return cells;
  });
  const [source, entries] = [factor.entries, newEntries(sizeOf(axes))];
  chargeEntries(source.length);
  for (let from = 0, to = 0; from < source.length; from += old.size * inner, to += axis.size * inner) {
    entries.set(source.subarray(from, from + count * inner), to);
    for (const [index, cells] of covered.entries()) {
      const range = from + (count + index) * inner;
      for (let own = 0; own < cells.length; own++)
        for (let high = 1; high < inner; high += 2) entries[to + cells[own] * inner + high] += source[range + high];
    }
  }
  return settled(axes, entries, factor.exponent, old.spans.length) as Factor;
}
