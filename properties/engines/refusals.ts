import type { Refusal } from "./engine.js";

export function refusal(code: string, message: string): Refusal {
  return { error: { code, message } };
}

export function isRefusal(answer: object): answer is Refusal {
  return "error" in answer;
}

export function isUnsupported(answer: object): boolean {
  return isRefusal(answer) && answer.error.code === "unsupported";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Keeps an engine's output from swamping a message. */
export function excerpt(text: string, length = 300): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

/** For an engine that runs, but never answers. */
export const FLUSH_HINT =
  "Does it flush its output after each line, as Python's `print(line, flush=True)` does, and answer each line before it reads the next?";
