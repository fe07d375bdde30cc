/** The corpus, format 1: one JSON file for each counterexample. */
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { type } from "arktype";
import { parseCase } from "../../cases/subject.js";
import { messageOf } from "../../engines/refusals.js";
import type { Law } from "../../laws/judging/law.js";
import type { GivenCase } from "../records/tasks.js";
import { Entry, FORMAT } from "./entry.js";
import { causeOf, parseDocument, readText } from "./files.js";

/** Throws an error that says what is wrong with the entry. */
export function parseEntry(text: string, origin: string, laws: readonly Law[]): GivenCase {
  const { law, programs, prior, inputs } = parseDocument<typeof Entry.infer>(text, "corpus entry", FORMAT, Entry);
  if (!laws.some(({ name }) => name === law))
    throw new Error(
      `an entry for the unknown law ${JSON.stringify(law)}; if it is a law of your own, give its --law-file`,
    );
  try {
    parseCase({ programs, prior, inputs });
  } catch (error) {
    throw new Error(`a damaged corpus entry: its case is not valid: ${messageOf(error)}`);
  }
  return { programs, prior, inputs, laws: [law], origin };
}

export const Damaged = type({ file: "string", message: "string" });
export type Damaged = typeof Damaged.infer;

/** The entries among `paths`, and under those of them that are folders. */
export function readCorpus(paths: readonly string[], laws: readonly Law[], standardInput?: () => string) {
  const entries: GivenCase[] = [];
  const damaged: Damaged[] = [];
  const visit = (path: string): void => {
    try {
      if (path === "-" && standardInput) entries.push(parseEntry(standardInput(), path, laws));
      else if (!statSync(path).isDirectory()) entries.push(parseEntry(readText(path), path, laws));
      else for (const name of filesAndFolders(path, /\.json$/i)) visit(join(path, name));
    } catch (error) {
      damaged.push({ file: path, message: causeOf(error) });
    }
  };
  for (const path of new Set(paths)) visit(path);
  return { entries, damaged };
}

/** The files in a folder and below it whose names match. */
export function filesUnder(folder: string, pattern: RegExp): string[] {
  return filesAndFolders(folder, pattern)
    .map((name) => join(folder, name))
    .flatMap((path) => (statSync(path, { throwIfNoEntry: false })?.isDirectory() ? filesUnder(path, pattern) : path));
}

function filesAndFolders(folder: string, pattern: RegExp): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((item) => !item.name.startsWith(".") && (item.isDirectory() || pattern.test(item.name)))
    .map(({ name }) => name)
    .sort();
}
