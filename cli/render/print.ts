import type { Command } from "commander";
import { printAnswer } from "../terminal/output.js";
import { toLatex } from "./latex.js";
import { type Notation, PLAIN } from "./values.js";

export interface NotationFlags {
  readonly json?: boolean;
  readonly latex?: boolean;
}

export function addLatex(command: Command): Command {
  return command.option("--latex", "print closed forms in LaTeX");
}

/** With both `--latex` and `--json`, the answer gains `latex`: from each of its closed forms to the LaTeX for it. */
export function printInNotation(answer: object, flags: NotationFlags, render: (notation: Notation) => string[]): void {
  if (!flags.latex) {
    printAnswer(answer, flags, () => render(PLAIN));
    return;
  }
  const translations = new Map<string, string>();
  const expression = (text: string): string => {
    const translation = translations.get(text) ?? toLatex(text);
    translations.set(text, translation);
    return translation;
  };
  const lines = render({ expression, approximately: "\\approx", longestNumber: Number.POSITIVE_INFINITY });
  printAnswer({ ...answer, latex: Object.fromEntries(translations) }, flags, () => lines);
}
