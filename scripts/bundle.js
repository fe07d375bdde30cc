/**
 * Bundles the source into dist/:
 *   credip.js             the executable; CommonJS, which starts sooner
 *   engine.js, *.v8       the engine's commands as one script, and its compiled code
 *   lib/                  ES modules: the libraries, all commands, the worker thread, and the chunks that they share
 */
import { isAscii } from "node:buffer";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

const readJson = (path) => JSON.parse(readFileSync(join(ROOT, path), "utf8"));
const writeToDist = (path, text) => writeFileSync(join(ROOT, "dist", path), text);

const { dependencies, peerDependencies } = readJson("package.json");
const PRECOMPILED = readJson("cli/precompiled.json");

/** From the name in dist/lib/ to the source. */
const ENTRIES = {
  main: "cli/main.ts",
  index: "src/index.ts",
  testing: "properties/testing.ts",
  thread: "properties/campaign/executors/thread.ts",
};

/** Copied into the bundle, because resolving them would take longer than a small `infer` does. */
const INLINED = ["commander", "decimal.js", "ts-pattern"];

const COMMON = {
  absWorkingDir: ROOT,
  bundle: true,
  platform: "node",
  target: "node20",
  external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !INLINED.includes(name)),
  logLevel: "warning",
};

export async function bundle() {
  await Promise.all([bundleModules(), bundleEngineScript(), bundleExecutable()]);
  if (!isAscii(readFileSync(join(ROOT, "dist", PRECOMPILED.script))))
    throw new Error("The launcher reads the engine's script as ASCII. Escape what is not, as in a regular expression.");
  writeToDist("package.json", '{ "type": "commonjs" }\n');
  writeToDist("lib/package.json", '{ "type": "module" }\n');
  writeToDist("LICENSES.txt", INLINED.map(licenceOf).join("\n\n"));
  for (const kind of ["code", "numericCode"])
    execFileSync(process.execPath, ["scripts/precompile.js", kind], {
      cwd: ROOT,
      stdio: ["ignore", "ignore", "inherit"],
    });
}

function bundleModules() {
  // Commander asks for Node's modules through `require`, which an ES module has to make first.
  const requireBuiltIns = replacing(/^node:/, ({ path, kind }) => {
    if (kind !== "require-call") return undefined;
    return `import { createRequire } from "node:module"; module.exports = createRequire(process.execPath)("${path}");`;
  });
  return build({
    ...COMMON,
    entryPoints: ENTRIES,
    outdir: "dist/lib",
    format: "esm",
    splitting: true,
    plugins: [requireBuiltIns],
  });
}

function bundleEngineScript() {
  // Behind an `import()`, each module would get a function of its own, whose code takes time to load.
  const ownCommands = {
    name: "own commands",
    setup: (builder) =>
      builder.onLoad({ filter: /cli[\\/]commands\.ts$/ }, ({ path }) => {
        const imports = PRECOMPILED.commands.map((name) => `import * as ${name} from "./commands/${name}.js";`);
        const table = readFileSync(path, "utf8").replace(/import\("\.\/commands\/([\w-]+)\.js"\)/g, (_, name) =>
          PRECOMPILED.commands.includes(name) ? name : "undefined",
        );
        return { contents: [...imports, table].join("\n"), loader: "ts" };
      }),
  };
  // Slow to load, and commander needs it only for commands that are programs of their own.
  const childProcess = replacing(/^node:child_process$/, () => "");
  return build({
    ...COMMON,
    entryPoints: [ENTRIES.main],
    outfile: join("dist", PRECOMPILED.script),
    format: "cjs",
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    banner: { js: "(function (require) {" },
    footer: { js: "})" },
    plugins: [ownCommands, childProcess],
  });
}

function bundleExecutable() {
  const main = {
    name: "main",
    setup: (builder) =>
      builder.onResolve({ filter: /^\.\/main\.js$/ }, () => ({ path: "./lib/main.js", external: true })),
  };
  return build({
    ...COMMON,
    entryPoints: ["cli/launch.ts"],
    outfile: "dist/credip.js",
    format: "cjs",
    plugins: [main],
  });
}

/** A plugin that gives an import that matches `filter` the text from `replace`, unless that is `undefined`. */
function replacing(filter, replace) {
  const namespace = `replaced ${filter}`;
  return {
    name: namespace,
    setup(builder) {
      builder.onResolve({ filter }, (request) => {
        const contents = replace(request);
        return contents === undefined ? undefined : { path: request.path, namespace, pluginData: contents };
      });
      builder.onLoad({ filter, namespace }, ({ pluginData }) => ({ contents: pluginData }));
    },
  };
}

function licenceOf(name) {
  const folder = join(ROOT, "node_modules", name);
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name}\n\n${readFileSync(join(folder, file), "utf8")}`;
}
