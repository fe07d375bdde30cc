import { CredipError } from "../../src/language/index.js";

/** `undefined` where the language or an oracle refuses. */
export function unlessRefused<T>(compute: () => T): T | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof CredipError) return undefined;
    throw error;
  }
}

/** The `domain` error that `run` throws. Any other refusal is none. */
export function domainErrorIn(run: () => unknown): CredipError | undefined {
  try {
    run();
    return undefined;
  } catch (error) {
    if (!(error instanceof CredipError)) throw error;
    return error.code === "domain" ? error : undefined;
  }
}
