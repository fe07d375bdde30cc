import type { Position } from "../../src/language/tree.js";
import { paint, printable } from "./output.js";

/** Characters shown on each side of the caret. */
const MARGIN = 60;

const texts = new Map<string | undefined, string>();

/** Keeps a text, so that an error whose position names `file` can show its line. */
export function rememberText(file: string, text: string): void {
  texts.set(file, text);
}

/** The place, the source line and a caret. */
export function excerpt({ file, line, column }: Position): string[] {
  const gutter = " ".repeat(String(line).length);
  const place = `${gutter}--> ${file === undefined ? "" : `${printable(file)}:`}${line}:${column}`;
  const text = texts.get(file)?.split(/\r\n|\r|\n/, line)[line - 1];
  if (text === undefined) return [place];
  const start = Math.max(0, column - 1 - MARGIN);
  const before = `${start > 0 ? "…" : ""}${text.slice(start, column - 1)}`;
  const after = `${text.slice(column - 1, column + MARGIN)}${text.length > column + MARGIN ? "…" : ""}`;
  const padding = [...before.normalize()].map((character) => (character === "\t" ? "\t" : " ")).join("");
  return [place, `${line} | ${printable(before + after)}`, `${gutter} | ${padding}${paint("red", "^", "stderr")}`];
}
