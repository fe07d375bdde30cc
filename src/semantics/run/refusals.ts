/** The errors that a run reports to the user. */
import { CredipError } from "../../language/errors.js";
import type { Position } from "../../language/tree.js";

export function domainError(message: string, node: { readonly at?: Position }): CredipError {
  return new CredipError("domain", message, node.at);
}

export const isDomainError = (error: unknown): boolean => error instanceof CredipError && error.code === "domain";

/** The result, or nothing if it is a `domain` error. */
export function ifValid<Result>(compute: () => Result): Result | undefined {
  try {
    return compute();
  } catch (error) {
    if (isDomainError(error)) return undefined;
    throw error;
  }
}

export function needsValue(parameter: string, node: { readonly at?: Position }): CredipError {
  const message = `The parameter \`${parameter}\` would decide a state or a guard here, so it needs a value.`;
  return new CredipError("unsupported", `${message} Give it one with --param ${parameter}=….`, node.at);
}

/** Long numbers make an error harder to read. */
export function brief(value: { toString(): string }): string {
  const text = value.toString();
  return text.length > 60 ? `${text.slice(0, 57)}…` : text;
}
