/** Renews the frontier: `npm run frontier -- --seed 1 --runs 20000`. It changes the cases of every seed. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../bundle.js";
import { inThreads, readFlags } from "./threads.js";

const FILE = "properties/campaign/checking/frontier.json";
/** A branch is rare if at most this share of the generated cases take it. */
const RARE = 0.001;

const { seed, runs } = readFlags("frontier");
const { parts } = await inThreads("scripts/reach/steer.js", seed, runs);

const hitsOf = (branch) => parts.reduce((sum, { hits }) => sum + (hits.get(branch) ?? 0), 0);
const holders = parts.flatMap((part) => [...part.holders]).filter(([branch]) => hitsOf(branch) <= RARE * runs);
const open = new Set(holders.map(([branch]) => branch));
const summary = `${open.size} rare branches, of which ${[...open].filter((own) => hitsOf(own) === 0).length} no generated case took`;

const frontier = {};
holders.sort(([a, first], [b, second]) => hitsOf(a) - hitsOf(b) || first.length - second.length);
for (const [branch, { family, testCase, branches }] of holders) {
  if (!open.has(branch)) continue;
  for (const taken of branches) open.delete(taken);
  frontier[family] = [...(frontier[family] ?? []), testCase];
}
const lines = Object.entries(frontier)
  .sort(([a], [b]) => (a < b ? -1 : 1))
  .map(([family, cases]) => `"${family}": [\n${cases.map((testCase) => JSON.stringify(testCase)).join(",\n")}\n]`);
writeFileSync(join(ROOT, FILE), `{\n${lines.join(",\n")}\n}\n`);

const failures = parts.flatMap((part) => part.failures);
console.log(`${Object.values(frontier).flat().length} cases in ${FILE} take ${summary}.`);
console.log(`${failures.length} cases failed a law.`);
for (const failure of failures) console.log(JSON.stringify(failure));
