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
