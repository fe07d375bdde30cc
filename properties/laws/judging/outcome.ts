/** Lets a check stop anywhere with its outcome, so that laws read as plain lists of expectations. */
import { CredipError } from "../../../src/language/index.js";
import { unlessRefused } from "../../cases/refused.js";
import type { Comparison, Outcome } from "./law.js";

/** Not an `Error`: it is no fault of the harness, and needs no stack. */
class Stop {
  constructor(readonly outcome: Outcome) {}
}

export function skip(reason: string): never {
  throw new Stop({ kind: "skip", reason });
}

export function fail(symptom: string, expected: string, actual: string): never {
  throw new Stop({ kind: "fail", symptom, expected, actual });
}

/** Errors of the language and the oracles mean that there is no judge. */
export async function outcomeOf(check: () => Promise<Outcome>): Promise<Outcome> {
  try {
    return await check();
  } catch (thrown) {
    if (thrown instanceof Stop) return thrown.outcome;
    if (!(thrown instanceof CredipError)) throw thrown;
    const isValid = thrown.code === "limit" || thrown.code === "unsupported";
    return { kind: "skip", reason: isValid ? "beyond the oracles" : "invalid program" };
  }
}

/** Adds to a failure of `check` what is too costly to compute for a pass. */
export function explaining<T>(check: () => T, comparison: () => readonly Comparison[]): T {
  try {
    return check();
  } catch (thrown) {
    if (!(thrown instanceof Stop) || thrown.outcome.kind !== "fail") throw thrown;
    throw new Stop({ ...thrown.outcome, comparison: comparison() });
  }
}

/** Adds the engine's own program to a failure of `check`. `nativeFor` gets what the failure saw. */
export function blaming<T>(check: () => T, nativeFor: (actual: string) => string | undefined): T {
  try {
    return check();
  } catch (thrown) {
    if (!(thrown instanceof Stop) || thrown.outcome.kind !== "fail") throw thrown;
    const native = nativeFor(thrown.outcome.actual);
    throw native === undefined ? thrown : new Stop({ ...thrown.outcome, native });
  }
}

/** Says of a failure of `part` where it was. A skip of the part is passed over. */
export function qualifying(where: string, part: () => void): void {
  try {
    part();
  } catch (thrown) {
    if (!(thrown instanceof Stop)) throw thrown;
    if (thrown.outcome.kind === "fail")
      throw new Stop({ ...thrown.outcome, expected: where + thrown.outcome.expected });
  }
}

/** For a part of a check that the rest can do without: `undefined` where it is skipped, or skipped for this reason. */
export async function unlessSkipped<T>(part: () => Promise<T>, reason?: string): Promise<T | undefined> {
  try {
    return await part();
  } catch (thrown) {
    const outcome = thrown instanceof Stop ? thrown.outcome : undefined;
    if (outcome?.kind === "skip" && outcome.reason === (reason ?? outcome.reason)) return undefined;
    throw thrown;
  }
}

/** `undefined` where reading an optional part of an answer would stop the check. */
export function quietly<T>(compute: () => T): T | undefined {
  try {
    return unlessRefused(compute);
  } catch (thrown) {
    if (thrown instanceof Stop) return undefined;
    throw thrown;
  }
}
