/** What `check` and `equiv` have in common. */
import type { Command } from "commander";
import type { VerdictAnswer } from "../../src/contract/answers.js";
import { addLimits, addParameters, type LimitFlags } from "../call/flags.js";
import { addLatex, type NotationFlags, printInNotation } from "../render/print.js";
import { exitCodeOf, renderVerdict } from "../render/verdict.js";

export interface ComparisonFlags extends LimitFlags, NotationFlags {
  readonly param?: Readonly<Record<string, string>>;
}

export function addComparisonFlags(command: Command): Command {
  return addLimits(addLatex(addParameters(command)));
}

export function printVerdict(answer: VerdictAnswer, flags: NotationFlags, sides?: readonly [string, string]): void {
  process.exitCode = exitCodeOf(answer);
  printInNotation(answer, flags, (notation) => renderVerdict(answer, notation, sides));
}
