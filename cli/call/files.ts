import { closeSync, existsSync, openSync, readSync, writeFileSync } from "node:fs";
import { DEFAULT_LIMITS, type Limits, limitError } from "../../src/language/limits.js";
import { decodeSource } from "../../src/language/source.js";
import { rememberText } from "../terminal/excerpt.js";
import { CallError } from "./failure.js";

const STANDARD_INPUT = "<stdin>";
const CHUNK_BYTES = 1 << 16;
const MOST_BYTES_PER_CHARACTER = 3;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder. Check the path",
  ENOTDIR: "a part of the path is a file, not a folder. Check the path",
  EISDIR: "it is a folder. Name a file",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
};

let hasReadStandardInput = false;

/** A program's file, or standard input for `-`, in any of the supported encodings. */
export function readSource(path: string, limits: Partial<Limits> = {}): { text: string; file: string } {
  const file = path === "-" ? STANDARD_INPUT : path;
  const size = limits.size ?? DEFAULT_LIMITS.size;
  if (path === "-" && hasReadStandardInput) throw new CallError("Only one file can be `-`, the standard input.");
  hasReadStandardInput ||= path === "-";
  const bytes = attempt("read", file, () => readUpTo(path, size * MOST_BYTES_PER_CHARACTER));
  if (bytes === undefined) throw limitError("size", `${file} has more than ${size} characters.`);
  const text = decodeSource(bytes, file);
  if (text.trim() === "") throw new CallError(`${file} is empty. The shortest program is \`skip\`.`, "file", file);
  rememberText(file, text);
  return { text, file };
}

export function writeText(path: string, text: string): void {
  attempt("write", path, () => writeFileSync(path, text));
}

function attempt<T>(verb: string, file: string, act: () => T): T {
  try {
    return act();
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new CallError(`Cannot ${verb} ${file}: ${CAUSES[code] ?? message}.`, "file", file);
  }
}

/** In chunks, since a pipe may never end. `undefined` if there is more than `most`. */
function readUpTo(path: string, most: number): Uint8Array | undefined {
  const descriptor = path === "-" ? 0 : openSync(path, "r");
  const chunks: Uint8Array[] = [];
  try {
    for (let total = 0; total <= most; ) {
      const chunk = readChunk(descriptor);
      if (chunk.length === 0) return Buffer.concat(chunks);
      chunks.push(chunk);
      total += chunk.length;
    }
    return undefined;
  } finally {
    if (path !== "-") closeSync(descriptor);
  }
}

const buffer = new Uint8Array(CHUNK_BYTES);

function readChunk(descriptor: number): Uint8Array {
  for (;;) {
    try {
      return buffer.slice(0, readSync(descriptor, buffer));
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // Windows ends a pipe with an error, and a non-blocking pipe has no data yet.
      if (code === "EOF") return new Uint8Array();
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
  }
}

/** For files and folders alike. `-` is standard input. */
export function requirePaths(paths: readonly string[]): void {
  const missing = paths.find((path) => path !== "-" && !existsSync(path));
  if (missing === undefined) return;
  throw new CallError(`Cannot read ${missing}: there is no such file or folder. Check the path.`, "file", missing);
}
