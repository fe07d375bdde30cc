/** The corpus, format 1: one JSON file for each counterexample. */
import { createHash } from "node:crypto";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { type } from "arktype";
import { parseCase } from "../../cases/subject.js";
import { messageOf } from "../../engines/refusals.js";
import type { Law } from "../../laws/judging/law.js";
import type { Failure, GivenCase } from "../records/tasks.js";
import { causeOf, parseDocument, readText } from "./files.js";

const FORMAT = 1;

const Entry = type({
  format: "1",
  law: "string",
  "symptom?": "string",
  programs: "string[] >= 1",
  prior: "string",
  inputs: { "[string]": "string" },
  expected: "string",
  actual: "string",
  "native?": "unknown",
  engine: "string",
  seed: "number.integer",
});

export interface Provenance {
  readonly engine: string;
  readonly seed: number;
}

export function entryText(failure: Failure, { engine, seed }: Provenance): string {
  const { law, symptom, programs, prior, inputs, expected, actual, native } = failure;
  const entry: typeof Entry.infer = {
    format: FORMAT,
    law,
    symptom,
    programs,
    prior,
    inputs,
    expected,
    actual,
    native,
    engine,
    seed,
  };
  return `${JSON.stringify(entry, undefined, 2)}\n`;
}

/** From the law and the case alone, so that other seeds and engines that find the same case name the same file. */
export function entryStem({ law, programs, prior, inputs }: Failure): string {
  const sortedInputs = Object.entries(inputs).sort(([a], [b]) => (a < b ? -1 : 1));
  const hash = createHash("sha256").update(JSON.stringify([law, programs, prior, sortedInputs]));
  return `${law.toLowerCase().replace(/[^a-z0-9]+/g, "-")}-${hash.digest("hex").slice(0, 12)}`;
}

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
