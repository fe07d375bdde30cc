import { randomBytes } from "node:crypto";
import { closeSync, fsyncSync, mkdirSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { type } from "arktype";
import { decodeSource } from "../../../src/language/index.js";
import { excerpt, messageOf } from "../../engines/refusals.js";

/** A reader sees the old file or the whole new one, also after a crash and with several writers. */
export function writeAtomically(file: string, text: string): void {
  mkdirSync(dirname(file), { recursive: true });
  const temporary = join(dirname(file), `.${basename(file)}.${randomBytes(4).toString("hex")}.tmp`);
  const descriptor = openSync(temporary, "wx");
  try {
    try {
      writeFileSync(descriptor, text);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, file);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

const CAUSES: Readonly<Record<string, string>> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EROFS: "the disk is read-only",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EFBIG: "the file would be larger than allowed",
  ENOENT: "there is no such file or folder",
  ENOTDIR: "a file stands where a folder is needed",
  EEXIST: "a file stands where a folder is needed",
  EISDIR: "it is a folder",
};

export function causeOf(error: unknown): string {
  const code = error instanceof Error && "code" in error ? String(error.code) : "";
  return Object.hasOwn(CAUSES, code) ? `${CAUSES[code]} (${code})` : messageOf(error);
}

/** The text of a file in any encoding that an editor may have saved it in. */
export function readText(file: string): string {
  return decodeSource(readFileSync(file));
}

/** Validates one of our versioned JSON documents. What it throws says what is wrong with it. */
export function parseDocument<Document>(
  text: string,
  what: string,
  version: number,
  schema: (data: unknown) => Document | type.errors,
): Document {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    throw new Error(`a damaged ${what}: it is not JSON (${excerpt(messageOf(error))})`);
  }
  const format = typeof data === "object" && data !== null && "format" in data ? data.format : undefined;
  if (typeof format === "number" && format > version) {
    throw new Error(`a ${what} of the newer format ${format}; this credip reads format ${version}, so update it`);
  }
  const document = schema(data);
  if (document instanceof type.errors) throw new Error(`a damaged ${what}: ${excerpt(document.summary)}`);
  return document as Document;
}
