/** All that a law may know of an engine. It mirrors the engine protocol, version 1. */

import type { InferAnswer, VerdictAnswer } from "../../src/contract/answers.js";
import type { Expression, Json, Program, Query } from "../../src/language/index.js";

export const COMMAND_NAMES = ["infer", "check", "equiv"] as const;

export type CommandName = (typeof COMMAND_NAMES)[number];

export interface EngineDescription {
  readonly protocol: 1;
  readonly name: string;
  /** The constructs that may be generated, by the names that `coverage` uses. If absent, the original ones. */
  readonly features?: readonly string[];
  /** Features to leave out of those that the engine would otherwise get. */
  readonly omits?: readonly string[];
  /** With `tree`, each request carries its syntax trees beside its text. */
  readonly input?: "text" | "tree";
  /** For a floating-point engine, whose values have only `decimal`. */
  readonly tolerance?: number;
}

export interface InferRequest {
  readonly program: string;
  readonly prior?: string;
  readonly queries: readonly string[];
  readonly normalize: boolean;
  readonly posterior?: boolean;
  /** A hint that an engine may ignore: the width that intervals should aim for. */
  readonly precision?: number;
  /** A hint that an engine may ignore: unroll loops this many times instead of solving them. */
  readonly unroll?: number;
  /** A hint that an engine may ignore: give intervals at once, with no attempt at a closed form. */
  readonly numeric?: boolean;
  /** For an engine that takes trees. */
  readonly tree?: Json<{ program: Program; prior?: Expression; queries: readonly Query[] }>;
}

export interface CheckRequest {
  /** For `check`, the loop and then the invariant. */
  readonly programs: readonly [string, string];
  /** For an engine that takes trees. */
  readonly tree?: Json<{ programs: readonly [Program, Program] }>;
}

export interface EquivRequest extends CheckRequest {
  readonly normalized: boolean;
}

/**
 * No answer. `unsupported` and `limit` skip the case, and `timeout` is counted as such.
 * Any other code on a valid program is a finding; the harness itself uses `crash` and `malformed`.
 */
export interface Refusal extends Translated {
  readonly error: {
    readonly code: string;
    readonly message: string;
    /** The same text for each failure of one fault, and for no other, such as the place of a failed assertion. */
    readonly cause?: string;
  };
}

/** An answer, or the answer to one query. */
export interface Translated {
  /** The program in the engine's own language, which a finding shows. */
  readonly native?: string;
}

export interface Engine {
  describe(): Promise<EngineDescription>;
  infer(request: InferRequest): Promise<InferAnswer | Refusal>;
  check(request: CheckRequest): Promise<VerdictAnswer | Refusal>;
  equiv(request: EquivRequest): Promise<VerdictAnswer | Refusal>;
  /** Releases whatever the engine holds, such as a child process. */
  close?(): Promise<void>;
}
