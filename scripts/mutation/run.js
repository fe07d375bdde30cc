/** Mutation testing with the laws as the only tests: `npm run mutation -- --mutants 120 --seed 1 --runs 20000`. */
import { execFile } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs, promisify } from "node:util";
import { buildSample, FOLDERS } from "./sample.js";

/** `seconds` is the time for one mutant. */
const DEFAULTS = { mutants: 120, seed: 1, runs: 20000, seconds: 15, workers: availableParallelism() };
const CACHE = "node_modules/.cache/credip/mutation";
const BUNDLE = join(CACHE, "campaign.mjs");
const RESULT_FILE = "reports/mutation.json";
/** What a mutant that hangs gets beyond its time. */
const GRACE_SECONDS = 10;

function readFlags() {
  const options = Object.fromEntries(Object.keys(DEFAULTS).map((name) => [name, { type: "string" }]));
  const given = Object.entries(parseArgs({ options }).values).map(([name, text]) => {
    if (!/^\d+$/.test(text)) throw new Error(`--${name} takes a whole number.`);
    return [name, Number(text)];
  });
  return { ...DEFAULTS, ...Object.fromEntries(given) };
}

async function perform(task, options) {
  const args = ["--max-old-space-size=2048", BUNDLE, JSON.stringify(task)];
  return JSON.parse((await promisify(execFile)(process.execPath, args, { maxBuffer: 2 ** 28, ...options })).stdout);
}

async function outcomeOf({ id }, files, { seed, seconds }) {
  const env = { ...process.env, __STRYKER_ACTIVE_MUTANT__: id };
  try {
    return await perform({ seed, files, id, seconds }, { env, timeout: 1000 * (seconds + GRACE_SECONDS) });
  } catch (error) {
    return { stopped: error.killed ? "it hangs" : "it dies" };
  }
}

function lineOf({ at, from, to, killedBy, stopped, reaching, tried, changed }) {
  const fate = killedBy
    ? `killed by ${killedBy.law} (${killedBy.symptom})`
    : (stopped ?? `SURVIVED: ${reaching} cases reach it, ${changed} of ${tried} changed`);
  return `${at}  ${from} => ${to}\n    ${fate}`;
}

process.chdir(fileURLToPath(new URL("../..", import.meta.url)));
const flags = readFlags();
const { seed, runs, seconds, workers } = flags;
rmSync(CACHE, { recursive: true, force: true });
const { total, sample } = await buildSample(flags.mutants, seed, BUNDLE);
const files = Array.from({ length: workers }, (_, index) => join(CACHE, `cases-${index}.txt`));
const recording = new AbortController();
await Promise.all(
  files.map((file, first) => perform({ seed, runs, file, first, step: workers }, { signal: recording.signal })),
).finally(() => recording.abort());

const waiting = sample.values();
const work = async () => {
  for (const mutant of waiting) console.log(lineOf(Object.assign(mutant, await outcomeOf(mutant, files, flags))));
};
await Promise.all(files.map(work));

const mutants = sample.map(({ id, example, ...rest }) => rest);
mkdirSync("reports", { recursive: true });
writeFileSync(
  RESULT_FILE,
  `${JSON.stringify({ folders: FOLDERS, seed, runs, seconds, total, mutants }, undefined, 2)}\n`,
);
writeFileSync(join(CACHE, "examples.json"), JSON.stringify(sample, undefined, 2));
const [killed, stopped] = ["killedBy", "stopped"].map((key) => sample.filter((mutant) => mutant[key]).length);
console.log(`Of ${sample.length} mutants drawn from ${total}, ${killed} fail a law and ${stopped} hang or die.`);
console.log(`All are in ${RESULT_FILE}, and the first answer that each one changed in ${CACHE}/examples.json.`);
