/** The files of `fuzz --from`, and the seed cases that they give. */

import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import { lawsSuiting } from "../../properties/campaign/checking/neighbour-cases.js";
import { textOf } from "../../properties/campaign/checking/planned-cases.js";
import type { SeedCase, Seeds } from "../../properties/campaign/records/tasks.js";
import { type Damaged, filesUnder, readCorpus } from "../../properties/campaign/store/corpus.js";
import { isWithin } from "../../properties/cases/features.js";
import { UsersProgram } from "../../properties/laws/given.js";
import type { Law } from "../../properties/laws/judging/law.js";
import { readSource, requirePaths } from "../call/files.js";
import { grouped } from "./given.js";
import { note } from "./process.js";

type Features = ReadonlySet<string> | undefined;

interface SeedFile {
  readonly file: string;
  readonly casesFor: (features: Features) => readonly SeedCase[];
}

export interface SeedFiles {
  readonly paths: readonly string[];
  readonly files: readonly SeedFile[];
  readonly damaged: readonly Damaged[];
}

/** Throws for a missing path or an invalid program, before any engine is started. */
export function readSeedFiles(paths: readonly string[], laws: readonly Law[]): SeedFiles {
  const names = [...new Set(paths.flatMap(filesAt))];
  const isEntry = (name: string) => /\.json$/i.test(name);
  const { entries, damaged } = readCorpus(names.filter(isEntry), laws);
  const ofEntries = entries.map((entry) => ({
    file: entry.origin,
    casesFor: () => [{ ...textOf(entry), laws: lawsSuiting(entry.laws[0], laws) }],
  }));
  return {
    paths,
    files: [...ofEntries, ...names.filter((name) => !isEntry(name)).map((name) => programAt(name, laws))],
    damaged,
  };
}

function filesAt(path: string): string[] {
  if (path === "-") return [path];
  requirePaths([path]);
  return statSync(path).isDirectory() ? filesUnder(path, /\.(json|pgcl)$/i) : [path];
}

function programAt(path: string, known: readonly Law[]): SeedFile {
  const source = readSource(path);
  const program = new UsersProgram(source);
  // The long chain of `verify` is too slow for thousands of neighbours.
  const withoutBudget = ({ programs, prior, inputs: { budget: _, ...inputs }, laws }: SeedCase) => ({
    programs,
    prior,
    inputs,
    laws,
  });
  return {
    file: source.file,
    casesFor: (features) => grouped(program.cases(features, known), path).map(withoutBudget),
  };
}

/** Ordered by content, so that neither the files' names nor their order changes a case. */
export function seedsOf({ paths, files, damaged }: SeedFiles, laws: readonly string[], features: Features): Seeds {
  const byContent = new Map<string, SeedCase[]>();
  for (const { file, casesFor } of files) {
    const taken = casesFor(features).filter((seed) => isWithin(seed, features));
    const cases = taken
      .map((seed) => ({ ...seed, laws: laws.filter((law) => seed.laws.includes(law)) }))
      .filter((seed) => seed.laws.length > 0);
    const reason = taken.length > 0 ? "none of the chosen laws suits it" : "it is outside the engine's features";
    if (cases.length > 0) byContent.set(JSON.stringify(cases), cases);
    else note(`warning: ${file} gets no neighbours: ${reason}`);
  }
  if (files.length + damaged.length === 0) note("warning: --from names no .json entry and no .pgcl program");
  const sorted = [...byContent].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, cases]) => cases);
  const digest = createHash("sha256").update(JSON.stringify(sorted)).digest("hex").slice(0, 12);
  return { paths: [...paths], digest, files: sorted, damaged: [...damaged] };
}
