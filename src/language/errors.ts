import type { List, Position } from "./written-tree.js";

export type ErrorCode = "syntax" | "type" | "domain" | "unsupported" | "limit" | "invariant";

/** An error as the commands and the protocol print it. */
export interface ErrorReport {
  readonly code: ErrorCode;
  readonly message: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

/** A refusal. The message says what is wrong and, where there is a remedy, what to do. */
export class CredipError extends Error {
  override readonly name: string = "CredipError";

  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly at?: Position,
  ) {
    super(message);
  }

  toJSON(): ErrorReport {
    return { code: this.code, message: this.message, ...this.at };
  }
}

/** A warning as answers list it: the message behind its place. */
export function warningAt(at: Position | undefined, message: string): string {
  if (at === undefined) return message;
  return `${at.file === undefined ? "line " : `${at.file}:`}${at.line}: ${message}`;
}

export function outsideMessage({ name, elements }: List): string {
  const list = name === undefined ? "the list" : `\`${name}\``;
  return `The index is outside ${list}: it must be a whole number from 0 to ${elements.length - 1}.`;
}

export const FRACTIONAL_END = "The ends of a range must be whole numbers. Round them with floor(…).";
