/** Results are printed as Markdown, a row at a time, so that they can be pasted into a page. */
import type { Summary } from "./statistics.js";

export function figure(value: number | undefined): string {
  return value === undefined ? "" : String(Number(value.toPrecision(3)));
}

export function withSpread({ median, spread }: Summary): string {
  return spread === undefined ? figure(median) : `${figure(median)} ± ${Math.round(spread * 100)}%`;
}

/** Prints the head of a table, and returns how to print a row. */
export function table(title: string, columns: readonly string[]): (...cells: string[]) => void {
  const widthOf = (index: number): number => Math.max(columns[index].length, index === 0 ? 32 : 12);
  const row = (...cells: string[]): void => {
    const texts = columns.map((_, index) => (cells[index] ?? "").replace(/[|\s]+/g, " ").padEnd(widthOf(index)));
    console.log(`| ${texts.join(" | ")} |`);
  };
  console.log(`\n## ${title}\n`);
  row(...columns);
  row(...columns.map((_, index) => "-".repeat(widthOf(index))));
  return row;
}
