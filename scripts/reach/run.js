/** What a default campaign alone reaches: `npm run reach -- --seed 1 --runs 2000 --files`. */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { build } from "esbuild";
import { ROOT } from "../bundle.js";
import { BranchCounter } from "./branches.js";
import { describeBranches, describeMissedBranches, describePairs, describeSizes } from "./text.js";

function readFlags() {
  const options = { seed: { type: "string" }, runs: { type: "string" }, files: { type: "boolean" } };
  try {
    const { seed = "1", runs = "2000", files = false } = parseArgs({ options }).values;
    if (!/^\d{1,15}$/.test(seed)) throw new Error("--seed takes a whole number.");
    if (!/^[1-9]\d{0,14}$/.test(runs)) throw new Error("--runs takes a whole number above 0.");
    return { seed: Number(seed), runs: Number(runs), files };
  } catch (error) {
    console.error(`${error.message}\nUsage: npm run reach -- [--seed N] [--runs N] [--files]`);
    process.exit(2);
  }
}

async function load(name, entry, plugins = []) {
  const outfile = join(ROOT, "node_modules", ".cache", "credip", `reach-${name}.mjs`);
  await build({
    absWorkingDir: ROOT,
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: "node",
    format: "esm",
    packages: "external",
    logLevel: "warning",
    plugins,
  });
  return import(pathToFileURL(outfile).href);
}

const { seed, runs, files } = readFlags();
const counter = new BranchCounter(ROOT);
// Two bundles, so that the harness has its own copy of the parser, whose branches are not counted.
const { builtInEngine } = await load("engine", "properties/engines/built-in.ts", [counter.plugin]);
const { survey } = await load("campaign", "scripts/reach/campaign.js");
const { cases, failures, pairs, sizes } = await survey(builtInEngine(), seed, runs);
const branches = counter.branches();

const sections = [
  ...(files ? [describeMissedBranches(branches)] : []),
  describeBranches(branches),
  describePairs(pairs),
  describeSizes(sizes),
  `Seed ${seed}, ${cases} cases, of which ${failures} failed a law.`,
];
console.log(sections.join("\n\n"));
