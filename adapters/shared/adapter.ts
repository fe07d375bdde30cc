/** What an adapter is: a description, and a way to answer one question. */

import type { Value } from "../../src/contract/answers.js";
import type { Expression, Program, Query } from "../../src/language/index.js";

export type Asked = Extract<Query, { expression: Expression }>;

export interface Question {
  readonly program: Program;
  /** The program's own, and then those of the request. */
  readonly queries: readonly Asked[];
  readonly normalize: boolean;
}

export interface Result {
  readonly value?: Value;
  readonly distribution?: { readonly masses: readonly { at: string; value: Value }[]; readonly rest: Value };
  readonly native?: string;
}

export interface Answer {
  readonly status: "exact" | "bounds" | "undefined";
  readonly violation: Value;
  readonly divergence: Value;
  /** One for each query. An undefined posterior needs none. */
  readonly results: readonly Result[];
  readonly native: string;
}

export interface Adapter {
  readonly name: string;
  readonly features: readonly string[];
  readonly tolerance?: number;
  infer(question: Question): Answer | Promise<Answer>;
  close?(): void;
}

export interface Settings {
  readonly mode: string;
  /** Where the engine is, if not in its usual place. */
  readonly path?: string;
}

export interface AdapterModule {
  /** The default comes first. */
  readonly MODES: readonly string[];
  /** Throws if the engine is not installed. */
  open(settings: Settings): Adapter | Promise<Adapter>;
}

/** Becomes the protocol's `error`. */
export class NoAnswer extends Error {
  constructor(
    readonly code: "unsupported" | "limit" | "crash",
    message: string,
    readonly details: { readonly cause?: string; readonly native?: string } = {},
  ) {
    super(message);
  }
}

export function unsupported(what: string): never {
  throw new NoAnswer("unsupported", what);
}

export function limit(what: string): never {
  throw new NoAnswer("limit", what);
}

/** A failure of the engine on a valid program. `cause` is the same for each failure of one fault. */
export function crash(message: string, cause: string | undefined, native: string): never {
  throw new NoAnswer("crash", message, { cause, native });
}

/** A law that gets no answer to a long list of queries goes on with a short one. */
const MOST_QUERIES = 24;

/** For an engine that pays for each query anew. */
export function requireFewQueries({ length }: readonly Asked[]): void {
  if (length > MOST_QUERIES) limit(`more than ${MOST_QUERIES} queries`);
}

/** For a cause that is known only by its message. */
export function withoutNumbers(message: string): string {
  return message.replace(/-?\d+(\.\d+)?(e[-+]?\d+)?/gi, "N");
}

/** What every adapter here translates. */
export const COMMON_FEATURES = [
  ...["choice", "if", "observe", "loop", "function", "bernoulli", "unif", "binomial", "categorical", "iid"],
  ...["nested-draw", "variable-argument", "comparison", "variable-comparison", "connective", "subtraction"],
  ...["indicator", "bool", "const", "Ex", "Var"],
];

export const NONLINEAR_FEATURES = ["product", "division", "remainder", "power", "floor"];
