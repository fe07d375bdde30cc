/** Draws mutants, and builds one bundle in which each of them can be switched on. */
import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { Instrumenter } from "@stryker-mutator/instrumenter";
import { build } from "esbuild";
import seedrandom from "seedrandom";

export const FOLDERS = ["src/semantics", "src/loops", "src/equivalence"];

const SILENT = { debug() {}, info() {}, warn() {}, isDebugEnabled: () => false };

const instrument = (files) =>
  new Instrumenter(SILENT).instrument(files, { plugins: null, excludedMutations: [], ignorers: [] });

const identify = ({ fileName, location, replacement }) => JSON.stringify([fileName, location, replacement]);

function sources() {
  return FOLDERS.flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
    .filter((name) => name.endsWith(".ts"))
    .sort()
    .map((name) => ({ name, content: readFileSync(name, "utf8"), mutate: true }));
}

function describe({ id, fileName, location: { start, end }, replacement }, files) {
  const lines = files
    .find(({ name }) => name === fileName)
    .content.split("\n")
    .slice(start.line, end.line + 1);
  const original = lines.with(-1, lines.at(-1).slice(0, end.column)).join("\n").slice(start.column);
  const [from, to] = [original, replacement].map((text) => text.replace(/\s+/g, " ").slice(0, 160));
  return { id, at: `${fileName}:${start.line + 1}`, from, to };
}

/** Each mutant is as likely as any other, and a larger sample holds the smaller one of the same seed. */
export async function buildSample(size, seed, outfile) {
  const files = sources();
  const { mutants } = await instrument(files);
  const random = seedrandom(`${seed}`);
  const ranked = mutants.map((mutant) => ({ mutant, rank: random() })).sort((a, b) => a.rank - b.rank);
  const drawn = ranked.slice(0, size).map(({ mutant }) => mutant);

  // Instrumenting all of them would slow every run down.
  const stretchesOf = (name) => drawn.filter(({ fileName }) => fileName === name).map(({ location }) => location);
  const touched = files
    .map((file) => ({ ...file, mutate: stretchesOf(file.name) }))
    .filter(({ mutate }) => mutate.length > 0);
  const switched = await instrument(touched);
  const contents = new Map(switched.files.map(({ name, content }) => [name, content]));
  const load = ({ path }) => {
    const content = contents.get(relative(".", path));
    return content === undefined ? undefined : { contents: content, loader: "ts" };
  };
  await build({
    entryPoints: ["scripts/mutation/campaign.js"],
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
    logLevel: "error",
    plugins: [{ name: "mutants", setup: (bundler) => bundler.onLoad({ filter: /\.ts$/ }, load) }],
  });
  const byIdentity = new Map(switched.mutants.map((mutant) => [identify(mutant), mutant]));
  return { total: mutants.length, sample: drawn.map((mutant) => describe(byIdentity.get(identify(mutant)), files)) };
}
