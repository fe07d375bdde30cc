/**
 * Bundles the playground into dist/playground/, one flat folder of static files:
 *   index.html, page.js, page.css   the page, with the examples in it
 *   start.js, engine.js             the worker for the engine and the oracles, and what starts it early
 *   harness.js                      the worker for Hunt. It repeats the engine, so that each worker is one request
 */
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const FOLDER = join(ROOT, "dist", "playground");

const withoutTerminal = {
  name: "without a terminal",
  setup: (builder) =>
    builder.onResolve({ filter: /\/terminal\/output\.js$/ }, () => ({
      path: join(ROOT, "playground/stand-ins/terminal.ts"),
    })),
};

const COMMON = {
  absWorkingDir: ROOT,
  outdir: FOLDER,
  bundle: true,
  platform: "browser",
  format: "iife",
  target: "es2023",
  minify: true,
  charset: "utf8",
  legalComments: "none",
  metafile: true,
  logLevel: "warning",
  plugins: [withoutTerminal],
};

export async function bundlePlayground() {
  rmSync(FOLDER, { recursive: true, force: true });
  const builds = await Promise.all([bundlePage(), bundleWorkers()]);
  for (const name of ["index.html", "icon.svg"]) copyFileSync(join(ROOT, "playground/page", name), join(FOLDER, name));
  writeFileSync(join(FOLDER, "LICENSES.txt"), [".", ...packagesIn(builds)].map(licenceOf).join("\n\n"));
}

function bundlePage() {
  const examples = readdirSync(join(ROOT, "examples"))
    .filter((file) => file.endsWith(".pgcl"))
    .sort()
    .map((file) => [basename(file, ".pgcl"), readFileSync(join(ROOT, "examples", file), "utf8")]);
  return build({
    ...COMMON,
    entryPoints: [
      { in: "playground/page/start.ts", out: "start" },
      { in: "playground/page/main.tsx", out: "page" },
      { in: "playground/page/style/page.css", out: "page" },
    ],
    define: { EXAMPLE_FILES: JSON.stringify(Object.fromEntries(examples)) },
  });
}

function bundleWorkers() {
  return build({
    ...COMMON,
    entryPoints: ["playground/worker/engine.ts", "playground/worker/harness.ts"],
    alias: { "node:crypto": "./playground/stand-ins/crypto.ts", "node:util": "./playground/stand-ins/util.ts" },
  });
}

function packagesIn(builds) {
  const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  return [...new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []))].sort();
}

/** A package that has no file for its licence names it in its manifest. */
function licenceOf(path) {
  const read = (file) => readFileSync(join(ROOT, path, file), "utf8");
  const { name, license, author } = JSON.parse(read("package.json"));
  const file = readdirSync(join(ROOT, path)).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name}\n\n${file ? read(file) : `${license} licence, by ${author?.name ?? author ?? "its authors"}.\n`}`;
}
