import { CredipError } from "../../../src/language/errors.js";
import type { Opinion, Refusal } from "../../contract/jobs.js";

export function refusalOf(error: unknown): Refusal {
  if (error instanceof CredipError) return error.toJSON();
  const cause = error instanceof Error ? error.message : String(error);
  // Browsers word a full stack or a number that is too long in their own ways.
  if (/call stack|recursion|too big|too large|maximum|invalid (string|array) length|allocation|memory/i.test(cause)) {
    return { code: "limit", message: `This passes what the browser can hold (${cause}). Make the program smaller.` };
  }
  return { code: "internal", message: `A fault in credip: ${cause}. Please report it, with this page's link.` };
}

export function opinionOf<Answer>(ask: () => Answer): Opinion<Answer> {
  try {
    return { answer: ask() };
  } catch (error) {
    return { refusal: refusalOf(error) };
  }
}
