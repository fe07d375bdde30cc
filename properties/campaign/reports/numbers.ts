/** Counts and shares as a person reads them. */
import type { Counts } from "../records/tasks.js";

export function number(value: number): string {
  return value.toLocaleString("en-US");
}

export function plural(count: number, noun: string): string {
  return `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function percent(part: number, whole: number): string {
  return `${(whole === 0 ? 0 : (100 * part) / whole).toFixed(1)}%`;
}

export function commonestFirst(counts: Counts): [string, number][] {
  return Object.entries(counts).sort(([, a], [, b]) => b - a);
}

/** Beyond the `most` commonest, the rest are one item. */
export function listCounts(counts: Counts, most = Number.POSITIVE_INFINITY): string {
  const entries = commonestFirst(counts);
  const rest = entries.splice(most).reduce((sum, [, count]) => sum + count, 0);
  return [...entries, ...(rest > 0 ? [["other", rest] as const] : [])]
    .map(([name, count]) => `${name} ${number(count)}`)
    .join(", ");
}
