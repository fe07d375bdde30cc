/** The charts of the HTML page, as inline SVG. The page's style sheet colours them. */
import type { Comparison } from "../../laws/judging/law.js";
import type { Counts } from "../records/tasks.js";
import { type Markup, markup } from "./markup.js";
import { number, plural } from "./numbers.js";

const SIDES = ["engine", "chain", "sampler"] as const;
const ROWS_SHOWN = 24;

/** For each outcome, one bar for the engine and one for each oracle. */
export function comparisonChart(comparison: readonly Comparison[]): Markup {
  const rows = comparison.slice(0, ROWS_SHOWN);
  const sides = SIDES.filter((side) => rows.some((row) => row[side] !== undefined));
  const largest = Math.max(Number.MIN_VALUE, ...rows.flatMap((row) => sides.map((side) => row[side] ?? 0)));
  const [left, span, bar] = [170, 270, 12];
  const pitch = sides.length * bar + 10;
  const groups = rows.map((row, i) => {
    const bars = sides.map((side, j) => {
      const value = row[side];
      const [y, width] = [i * pitch + j * bar, (Math.max(0, value ?? 0) / largest) * span];
      return (
        value !== undefined &&
        markup`<rect class="${side}" x="${left}" y="${y}" width="${Math.max(1, width).toFixed(1)}" height="${bar - 2}" rx="2"/>
<text class="value" x="${(left + width + 6).toFixed(1)}" y="${y + 9}">${Number(value.toPrecision(6))}</text>`
      );
    });
    const label = row.label.length > 24 ? `${row.label.slice(0, 23)}…` : row.label;
    return markup`<g><title>${row.label}</title><text x="${left - 8}" y="${i * pitch + (sides.length * bar) / 2 + 3}" text-anchor="end">${label}</text>${bars}</g>`;
  });
  return markup`<figure class="comparison">
<figcaption>${sides.map((side) => markup`<span class="key"><i class="${side}"></i>${side}</span>`)}</figcaption>
<svg viewBox="0 0 520 ${rows.length * pitch}" role="img" aria-label="The engine's probabilities beside the oracles'">${groups}</svg>
</figure>`;
}

/** Cases by their number of statements. The last column holds all larger ones. */
export function sizeChart(sizes: Counts): Markup {
  const [columns, width, height] = [40, 960, 130];
  const last = Math.min(columns, Math.max(10, ...Object.keys(sizes).map((size) => Number(size) || 0)));
  const counts = new Array<number>(last + 1).fill(0);
  for (const [size, count] of Object.entries(sizes)) counts[Math.min(last, Number(size) || 0)] += count;
  const tallest = Math.max(1, ...counts);
  const pitch = width / counts.length;
  const bars = counts.map((count, size) => {
    const [x, top] = [(size + 0.5) * pitch, 16 + height * (1 - count / tallest)];
    const label = size === columns ? `${size}+` : size;
    return markup`<g><title>${label} statements: ${plural(count, "case")}</title>
<rect class="chain" x="${(x - 0.4 * pitch).toFixed(1)}" y="${top.toFixed(1)}" width="${(0.8 * pitch).toFixed(1)}" height="${(16 + height - top).toFixed(1)}" rx="2"/>
${count === tallest && markup`<text class="value" x="${x.toFixed(1)}" y="11" text-anchor="middle">${number(count)}</text>`}
<text x="${x.toFixed(1)}" y="${height + 32}" text-anchor="middle">${label}</text></g>`;
  });
  return markup`<svg viewBox="0 0 ${width} ${height + 38}" role="img" aria-label="Cases by number of statements">${bars}</svg>`;
}
