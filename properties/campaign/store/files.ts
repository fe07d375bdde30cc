import { randomBytes } from "node:crypto";
import { closeSync, fsyncSync, mkdirSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { type } from "arktype";
import { decodeSource } from "../../../src/language/index.js";
import { excerpt, messageOf } from "../../engines/refusals.js";

/** A reader sees the old file or the whole new one, also with several writers. On return it outlasts a power cut. */
export function writeAtomically(file: string, text: string): void {
  makeFolder(resolve(dirname(file)));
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
  syncFolder(dirname(file));
}

function makeFolder(folder: string): void {
  const first = mkdirSync(folder, { recursive: true });
  if (first === undefined) return;
  for (let made = folder; made.length >= first.length; made = dirname(made)) syncFolder(dirname(made));
}

/** Windows and some file systems cannot sync a folder, and nobody can who may not read it. */
const CANNOT_SYNC = ["EISDIR", "EPERM", "EACCES", "EINVAL", "ENOTSUP", "EBADF"];

/** A name is a part of its folder, so syncing the file does not save it. */
function syncFolder(folder: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(folder, "r");
    fsyncSync(descriptor);
  } catch (error) {
    if (!CANNOT_SYNC.includes(codeOf(error))) throw error;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function codeOf(error: unknown): string {
  return error instanceof Error && "code" in error ? String(error.code) : "";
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
  const code = codeOf(error);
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
