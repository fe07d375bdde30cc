/** Lets a check stop anywhere with its outcome, so that laws read as plain lists of expectations. */
import { CredipError } from "../../../src/language/index.js";
import type { Case } from "../../cases/case.js";
import { unlessRefused } from "../../cases/refused.js";
import type { Comparison, Context, Law, Outcome } from "./law.js";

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

/** The outcome of a check that returns its tags. Errors of the language and the oracles mean that there is no judge. */
export async function outcomeOf(check: () => Promise<readonly string[]>): Promise<Outcome> {
  try {
    const tags = await check();
    return tags.length > 0 ? { kind: "pass", tags } : { kind: "pass" };
  } catch (thrown) {
    if (thrown instanceof Stop) return thrown.outcome;
    if (!(thrown instanceof CredipError)) throw thrown;
    const isValid = thrown.code === "limit" || thrown.code === "unsupported";
    return { kind: "skip", reason: isValid ? "beyond the oracles" : "invalid program" };
  }
}

/** Goes on with the same outcome. */
export function stopWith(outcome: Outcome): never {
  throw new Stop(outcome);
}

/** Adds to a failure of `check` what is too costly to compute for a pass. */
export function explaining(check: () => void, comparison: () => readonly Comparison[]): void {
  try {
    check();
  } catch (thrown) {
    if (!(thrown instanceof Stop) || thrown.outcome.kind !== "fail") throw thrown;
    stopWith({ ...thrown.outcome, comparison: comparison() });
  }
}

export function defineLaw(
  law: Omit<Law, "check"> & { check(testCase: Case, context: Context): Promise<readonly string[]> },
): Law {
  return { ...law, check: (testCase, context) => outcomeOf(() => law.check(testCase, context)) };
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
