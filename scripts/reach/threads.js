/** Runs a campaign on every core, against an engine whose branches are counted. */
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { Worker } from "node:worker_threads";
import { build } from "esbuild";
import { ROOT } from "../bundle.js";
import { BranchCounter } from "./branches.js";

export function readFlags(script) {
  const options = { seed: { type: "string" }, runs: { type: "string" }, files: { type: "boolean" } };
  try {
    const { seed = "1", runs = "2000", files = false } = parseArgs({ options }).values;
    if (!/^\d{1,15}$/.test(seed)) throw new Error("--seed takes a whole number.");
    if (!/^[1-9]\d{0,14}$/.test(runs)) throw new Error("--runs takes a whole number above 0.");
    return { seed: Number(seed), runs: Number(runs), files };
  } catch (error) {
    console.error(`${error.message}\nUsage: npm run ${script} -- [--seed N] [--runs N] [--files]`);
    process.exit(2);
  }
}

async function bundled(name, entry, plugins = []) {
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
  return pathToFileURL(outfile).href;
}

/** `campaign` is a module whose `survey` does one thread's part. */
export async function inThreads(campaign, seed, runs) {
  const counter = new BranchCounter(ROOT);
  // Two bundles, so that the harness has its own copy of the parser, whose branches are not counted.
  const engineBundle = await bundled("engine", "properties/engines/built-in.ts", [counter.plugin]);
  const campaignBundle = await bundled("campaign", campaign);
  const threads = availableParallelism();
  const partOf = async (_, index) => {
    const [from, to] = [index, index + 1].map((end) => Math.floor((runs * end) / threads));
    const workerData = { engineBundle, campaignBundle, seed, from, to };
    return (await once(new Worker(new URL("part.js", import.meta.url), { workerData }), "message"))[0];
  };
  return { counter, parts: await Promise.all(Array.from({ length: threads }, partOf)) };
}
