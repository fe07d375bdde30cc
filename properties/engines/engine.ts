/** All that a law may know of an engine. It mirrors the engine protocol, version 1. */
import type { InferAnswer, VerdictAnswer } from "../../src/contract/answers.js";

export const COMMAND_NAMES = ["infer", "check", "equiv"] as const;

export type CommandName = (typeof COMMAND_NAMES)[number];

export interface EngineDescription {
  readonly protocol: 1;
  readonly name: string;
  /** The constructs that may be generated, by the names that `coverage` uses. If absent, the original ones. */
  readonly features?: readonly string[];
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
}

export interface CheckRequest {
  /** The loop, then the invariant. */
  readonly programs: readonly [string, string];
}

export interface EquivRequest {
  readonly programs: readonly [string, string];
  readonly normalized: boolean;
}

/**
 * No answer. `unsupported` and `limit` skip the case, and `timeout` is counted as such.
 * Any other code on a valid program is a finding; the harness itself uses `crash` and `malformed`.
 */
export interface Refusal {
  readonly error: { readonly code: string; readonly message: string };
}

export interface Engine {
  describe(): Promise<EngineDescription>;
  infer(request: InferRequest): Promise<InferAnswer | Refusal>;
  check(request: CheckRequest): Promise<VerdictAnswer | Refusal>;
  equiv(request: EquivRequest): Promise<VerdictAnswer | Refusal>;
  /** Releases whatever the engine holds, such as a child process. */
  close?(): Promise<void>;
}
