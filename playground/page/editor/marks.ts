/** Errors and warnings, at their places in a text. */
import type { Diagnostic } from "@codemirror/lint";
import type { Text } from "@codemirror/state";
import type { Refusal } from "../../contract/jobs.js";

export interface Mark {
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly line: number;
  /** Without one, the whole line is meant. */
  readonly column?: number;
}

/** Those that lie in `file`. A text that stands alone has no name. */
export function marksOf(refusal: Refusal | undefined, warnings: readonly string[] = [], file?: string): Mark[] {
  const place = file === undefined ? "line " : `${file}:`;
  const marks = warnings.flatMap((warning): Mark[] => {
    const [, line, message] = (warning.startsWith(place) && /^(\d+): (.*)/s.exec(warning.slice(place.length))) || [];
    return message === undefined ? [] : [{ severity: "warning", message, line: Number(line) }];
  });
  if (refusal?.line === undefined || refusal.file !== file) return marks;
  return [{ severity: "error", message: refusal.message, line: refusal.line, column: refusal.column }, ...marks];
}

/** The text may have changed since, so the place is kept inside it. */
export function diagnosticOf({ severity, message, line, column }: Mark, document: Text): Diagnostic {
  const { from: start, to: end, text } = document.line(Math.min(line, document.lines));
  if (column === undefined) return { severity, message, from: end - text.trimStart().length, to: end };
  const from = Math.min(start + column - 1, end);
  const [word = ""] = /^(?:[\p{L}\d_]+|\S)/u.exec(text.slice(from - start)) ?? [];
  return { severity, message, from, to: from + word.length };
}
