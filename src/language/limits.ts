import { CredipError } from "./errors.js";
import type { Position } from "./tree.js";

/** Past any of these, the answer is a `limit` error. None depends on time, so a refusal can be repeated. */
export interface Limits {
  /** Characters in one source text. */
  readonly size: number;
  /** Depth of the syntax tree, through constants and calls. */
  readonly nesting: number;
  /** Bits in one integer. */
  readonly bits: number;
  /** States that are held at once. */
  readonly states: number;
  /** Steps of algebra, each about one operation on a small term. */
  readonly work: number;
}

export const DEFAULT_LIMITS: Limits = {
  size: 16_000_000,
  nesting: 500,
  bits: 4_000_000,
  states: 1_000_000,
  work: 25_000_000,
};

/** The refusal for work that would pass `limit`. `what` is a sentence; the remedy is added to it. */
export function limitError(limit: keyof Limits, what: string, at?: Position): CredipError {
  return new CredipError("limit", `${what} Raise the limit with --max-${limit}.`, at);
}

export function nestingError(limits: Limits, at?: Position): CredipError {
  return limitError("nesting", `This is nested more than ${limits.nesting} levels deep.`, at);
}
