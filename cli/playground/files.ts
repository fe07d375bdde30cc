/** The playground's static files. */
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { CallError } from "../call/failure.js";

/** From a file's name to its bytes. */
export type Page = ReadonlyMap<string, Buffer>;

export const INDEX = "index.html";
const SIGNATURE = '<meta name="generator" content="credip playground">';

/** This runs from a bundle in dist/lib/. */
export function readPage(): Page {
  const folder = fileURLToPath(new URL("../playground", import.meta.url));
  if (!existsSync(join(folder, INDEX)))
    throw new CallError("The page is not built. Run `npm run build`.", "file", folder);
  return new Map(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));
}

/** It replaces an earlier playground, but no file of another site. */
export function writePage(page: Page, folder: string): void {
  if (folder === "") throw new CallError("--out needs the name of a folder.");
  try {
    const index = join(folder, INDEX);
    const isPlayground = existsSync(index) && readFileSync(index, "utf8").includes(SIGNATURE);
    const taken = isPlayground ? undefined : [...page.keys()].find((name) => existsSync(join(folder, name)));
    if (taken !== undefined) throw new Error(`its ${taken} is not the playground's. Name a new folder`);
    mkdirSync(folder, { recursive: true });
    for (const [name, bytes] of page) writeFileSync(join(folder, name), bytes);
  } catch (error) {
    throw new CallError(`Cannot write to ${folder}: ${(error as Error).message}.`, "file", folder);
  }
}
