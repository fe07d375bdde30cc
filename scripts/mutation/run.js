/** Mutation testing with the laws as the only tests: `npm run mutation -- --mutants 200 --seed 1 --runs 3000`. */
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { Stryker } from "@stryker-mutator/core";
import { Instrumenter } from "@stryker-mutator/instrumenter";
import seedrandom from "seedrandom";
import { identify } from "./sample.js";

const FOLDERS = ["src/semantics", "src/equivalence"];
const DEFAULTS = { mutants: 200, seed: 1, runs: 3000, workers: availableParallelism() };
const RESULT_FILE = "reports/mutation.json";

function readFlags() {
  const options = Object.fromEntries(Object.keys(DEFAULTS).map((name) => [name, { type: "string" }]));
  const given = Object.entries(parseArgs({ options }).values).map(([name, text]) => {
    if (!/^\d+$/.test(text)) throw new Error(`--${name} takes a whole number.`);
    return [name, Number(text)];
  });
  return { ...DEFAULTS, ...Object.fromEntries(given) };
}

async function allMutants() {
  const files = FOLDERS.flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
    .filter((name) => name.endsWith(".ts"))
    .sort()
    .map((name) => ({ name, content: readFileSync(name, "utf8"), mutate: true }));
  const silent = { debug() {}, info() {}, warn() {}, isDebugEnabled: () => false };
  const options = { plugins: null, excludedMutations: [], ignorers: [] };
  return (await new Instrumenter(silent).instrument(files, options)).mutants;
}

/** Each mutant is as likely as any other, and a larger sample holds the smaller one of the same seed. */
function draw(mutants, size, seed) {
  const random = seedrandom(`${seed}`);
  const ranked = mutants.map((mutant) => ({ mutant, rank: random() })).sort((a, b) => a.rank - b.rank);
  return ranked.slice(0, size).map(({ mutant }) => mutant);
}

async function test(sample, { seed, runs, workers }) {
  const scratch = mkdtempSync(join(tmpdir(), "credip-mutation-"));
  process.env.MUTATION_SAMPLE = join(scratch, "sample.json");
  writeFileSync(process.env.MUTATION_SAMPLE, JSON.stringify(sample.map(identify)));
  const stretchOf = ({ fileName, location: { start, end } }) =>
    `${fileName}:${start.line + 1}:${start.column}-${end.line + 1}:${end.column}`;
  try {
    const results = await new Stryker({
      mutate: sample.map(stretchOf),
      ignorePatterns: ["/*", "!/src", "!/oracles", "!/properties", "!/scripts", "!/package.json"],
      buildCommand:
        "esbuild scripts/mutation/laws.js --bundle --format=esm --packages=external --platform=node --outfile=laws.js",
      testRunner: "command",
      commandRunner: { command: `node laws.js ${seed} ${runs}` },
      plugins: [fileURLToPath(new URL("sample.js", import.meta.url))],
      checkers: ["sample"],
      concurrency: workers,
      timeoutFactor: 3,
      dryRunTimeoutMinutes: 60,
      reporters: ["progress"],
      cleanTempDir: "always",
    }).runMutationTest();
    return results.filter(({ status }) => status !== "CompileError");
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

function describe({ fileName, location: { start }, mutatorName, replacement }) {
  return { at: `${relative(".", fileName)}:${start.line}`, mutator: mutatorName, replacement };
}

process.chdir(fileURLToPath(new URL("../..", import.meta.url)));
const flags = readFlags();
const mutants = await allMutants();
const sample = draw(mutants, flags.mutants, flags.seed);
const results = await test(sample, flags);
if (results.length !== sample.length) throw new Error(`Stryker ran ${results.length} of ${sample.length} mutants.`);

const having = (status) => results.filter((result) => result.status === status);
const [killed, timedOut] = [having("Killed").length, having("Timeout").length];
const survivors = results.filter(({ status }) => status !== "Killed" && status !== "Timeout").map(describe);
const { seed, runs } = flags;
const summary = {
  folders: FOLDERS,
  seed,
  runs,
  mutants: mutants.length,
  sample: sample.length,
  killed,
  timedOut,
  survivors,
};
mkdirSync("reports", { recursive: true });
writeFileSync(RESULT_FILE, `${JSON.stringify(summary, undefined, 2)}\n`);

for (const { at, mutator, replacement } of survivors)
  console.log(`survived  ${at}  ${mutator}  ${replacement.split("\n")[0]}`);
const share = ((100 * (killed + timedOut)) / sample.length).toFixed(1);
console.log(`Of ${sample.length} mutants drawn from ${mutants.length} with seed ${seed}, each given ${runs} cases,`);
console.log(`${killed} failed a law and ${timedOut} timed out: ${share}%. The survivors are listed in ${RESULT_FILE}.`);
