/**
 * Mutation testing with the laws as the only tests: `npm run mutation -- --mutants 120 --seed 1 --runs 20000`.
 * `--again --seconds 300` gives more time to each mutant of the last report that is neither killed nor labelled harmless.
 */
import { execFile } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs, promisify } from "node:util";
import { buildSample, FOLDERS } from "./sample.js";

/** `seconds` is the time for one mutant. */
const DEFAULTS = { mutants: 120, seed: 1, runs: 20000, seconds: 15, workers: availableParallelism() };
const CACHE = "node_modules/.cache/credip/mutation";
const BUNDLE = join(CACHE, "campaign.mjs");
const SAMPLE_FILE = join(CACHE, "sample.json");
const RESULT_FILE = "reports/mutation.json";
/** What a mutant that hangs gets beyond its time. */
const GRACE_SECONDS = 10;

function readFlags() {
  const options = Object.fromEntries(Object.keys(DEFAULTS).map((name) => [name, { type: "string" }]));
  const { again, ...numbers } = parseArgs({ options: { ...options, again: { type: "boolean" } } }).values;
  const given = Object.entries(numbers).map(([name, text]) => {
    if (!/^\d+$/.test(text)) throw new Error(`--${name} takes a whole number.`);
    return [name, Number(text)];
  });
  return { ...DEFAULTS, ...Object.fromEntries(given), again };
}

async function perform(task, options) {
  const args = ["--max-old-space-size=2048", BUNDLE, JSON.stringify(task)];
  return JSON.parse((await promisify(execFile)(process.execPath, args, { maxBuffer: 2 ** 28, ...options })).stdout);
}

async function outcomeOf({ id, tried = 0, changed = 0, example }, { files, report: { seed } }, seconds) {
  const env = { ...process.env, __STRYKER_ACTIVE_MUTANT__: id };
  try {
    return await perform(
      { seed, files, id, seconds, earlier: { tried, changed, example } },
      { env, timeout: 1000 * (seconds + GRACE_SECONDS) },
    );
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

const readJson = (file) => JSON.parse(readFileSync(file, "utf8"));
const writeJson = (file, data) => writeFileSync(file, `${JSON.stringify(data, undefined, 2)}\n`);

async function recordAfresh({ mutants, seed, runs, workers }) {
  rmSync(CACHE, { recursive: true, force: true });
  const { total, sample } = await buildSample(mutants, seed, BUNDLE);
  const files = Array.from({ length: workers }, (_, index) => join(CACHE, `cases-${index}.txt`));
  const recording = new AbortController();
  const failures = await Promise.all(
    files.map((file, first) => perform({ seed, runs, file, first, step: workers }, { signal: recording.signal })),
  ).finally(() => recording.abort());
  for (const failure of failures.flat()) console.error(failure);
  return { files, report: { folders: FOLDERS, seed, runs, total }, sample };
}

/** The last run, with the labels that its report has been given since. */
function lastRun() {
  const [{ files, sample }, { mutants, ...report }] = [readJson(SAMPLE_FILE), readJson(RESULT_FILE)];
  if (`${mutants.map(({ at }) => at)}` !== `${sample.map(({ at }) => at)}`) {
    throw new Error(`${RESULT_FILE} is not from the last run in this checkout. Run without --again first.`);
  }
  return { files, report, sample: sample.map((mutant, index) => ({ ...mutant, ...mutants[index] })) };
}

process.chdir(fileURLToPath(new URL("../..", import.meta.url)));
const flags = readFlags();
const run = flags.again ? lastRun() : await recordAfresh(flags);
const { files, report, sample } = run;

const isOpen = ({ killedBy, stopped, harmful, tried, reaching }) =>
  !killedBy && !stopped && harmful !== false && !(tried >= reaching);
const waiting = sample.filter(isOpen).values();
const work = async () => {
  for (const mutant of waiting) console.log(lineOf(Object.assign(mutant, await outcomeOf(mutant, run, flags.seconds))));
};
await Promise.all(Array.from({ length: flags.workers }, work));

mkdirSync("reports", { recursive: true });
writeJson(RESULT_FILE, { ...report, mutants: sample.map(({ id, example, ...rest }) => rest) });
writeJson(SAMPLE_FILE, { files, sample });
const [killed, stopped] = ["killedBy", "stopped"].map((key) => sample.filter((mutant) => mutant[key]).length);
console.log(`Of ${sample.length} mutants drawn from ${report.total}, ${killed} fail a law and ${stopped} hang or die.`);
console.log(`All are in ${RESULT_FILE}, and the first answer that each one changed in ${SAMPLE_FILE}.`);
