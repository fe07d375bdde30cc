/** How any exception ends: as the contract's JSON, or as a message with the source line. Never as a stack trace. */

import type { Counterexample } from "../../src/contract/answers.js";
import { CredipError, type ErrorReport } from "../../src/language/errors.js";
import { renderCounterexample } from "../render/counterexample.js";
import { PLAIN } from "../render/values.js";
import { excerpt } from "../terminal/excerpt.js";
import { EXIT, paint, printable, printError, printJson } from "../terminal/output.js";

/** A wrong call (`usage`), or a file that cannot be read or written (`file`). The message says what to do. */
export class CallError extends Error {
  constructor(
    message: string,
    readonly code: "usage" | "file" = "usage",
    readonly file?: string,
  ) {
    super(message);
  }
}

interface FailureReport extends Omit<ErrorReport, "code"> {
  readonly code: keyof typeof EXIT_CODES;
  /** Of an `invariant` error. */
  readonly counterexample?: Counterexample;
}

const EXIT_CODES = {
  invariant: EXIT.refuted,
  usage: EXIT.wrongCall,
  file: EXIT.wrongCall,
  syntax: EXIT.wrongCall,
  type: EXIT.wrongCall,
  domain: EXIT.wrongCall,
  limit: EXIT.undecided,
  unsupported: EXIT.undecided,
  internal: EXIT.undecided,
} as const;

export function reportFailure(error: unknown, asJson: boolean): void {
  const report = reportOf(error);
  process.exitCode = EXIT_CODES[report.code];
  if (asJson) printJson({ error: report });
  else printError(renderFailure(report));
}

function reportOf(error: unknown): FailureReport {
  if (error instanceof CredipError) return error.toJSON();
  if (error instanceof CallError) return { code: error.code, message: error.message, file: error.file };
  const cause = error instanceof Error ? error.message : String(error);
  if (
    error instanceof RangeError &&
    /call stack|too big|maximum|invalid (string|array) length|allocation/i.test(cause)
  ) {
    return { code: "limit", message: `This passes what Node itself can hold (${cause}). Make the program smaller.` };
  }
  if (error instanceof Error && "syscall" in error) return { code: "file", message: `${cause}.` };
  return { code: "internal", message: `A fault in credip: ${cause}. Please report it, with this call and its files.` };
}

function renderFailure({ code, message, file, line, column, counterexample }: FailureReport): string {
  const label = code === "usage" || code === "file" ? "error:" : `${code} error:`;
  const heading = `${paint("red", label, "stderr")} ${printable(message)}`;
  return [
    heading,
    ...(line === undefined ? [] : excerpt({ file, line, column: column ?? 1 })),
    ...(counterexample === undefined ? [] : renderCounterexample(counterexample, PLAIN)),
  ].join("\n");
}
