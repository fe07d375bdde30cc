/**
 * Today's harness against the engine of an earlier commit: `npm run hunt -- COMMIT [flags of fuzz]`.
 * Findings and reports go to a folder under `node_modules/.cache`, which the campaign names.
 */
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { buildSync } from "esbuild";

const CACHE = "node_modules/.cache/credip/hunt";

/** The folder in which the commit is built. */
function built(commit) {
  const id = execFileSync("git", ["rev-parse", "--short", "--verify", `${commit}^{commit}`], { encoding: "utf8" });
  const folder = join(CACHE, id.trim());
  if (existsSync(join(folder, "dist/credip.js"))) return folder;
  mkdirSync(folder, { recursive: true });
  const archive = execFileSync("git", ["archive", id.trim()], { maxBuffer: 2 ** 30 });
  execFileSync("tar", ["-x", "-C", folder], { input: archive });
  execFileSync("npm", ["ci"], { cwd: folder, stdio: ["ignore", "ignore", "inherit"] });
  return folder;
}

async function originalFeatures() {
  const outfile = join(CACHE, "features.mjs");
  const entryPoints = ["properties/cases/features.ts"];
  buildSync({ entryPoints, outfile, bundle: true, format: "esm", platform: "node", packages: "external" });
  return [...(await import(pathToFileURL(outfile).href)).ORIGINAL];
}

process.chdir(fileURLToPath(new URL("../..", import.meta.url)));
const [commit, ...flags] = process.argv.slice(2);
if (!commit || commit.startsWith("-")) {
  console.error("Usage: npm run hunt -- COMMIT [flags of fuzz]");
  process.exit(2);
}
const server = `node ${relative(".", built(commit))}/dist/credip.js serve`;
const engine = `node scripts/hunt/list-invalid.js ${(await originalFeatures()).join(",")} ${server}`;
const output = mkdtempSync(join(CACHE, "run-"));
const folders = ["--corpus", join(output, "corpus"), "--reports", output];
const campaign = ["dist/credip.js", "fuzz", "--engine", engine, ...folders, ...flags];
process.exitCode = spawnSync(process.execPath, campaign, { stdio: "inherit" }).status ?? 1;
