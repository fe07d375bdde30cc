/** Bundles the command and the two libraries into dist/. Code that they share goes into chunks. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** From the name in dist/ to the source. */
const ENTRIES = {
  credip: "cli/main.ts",
  index: "src/index.ts",
  testing: "properties/testing.ts",
  thread: "properties/campaign/executors/thread.ts",
};

/** Copied into the bundle, because resolving them would take longer than a small `infer` does. */
const INLINED = ["commander", "decimal.js", "ts-pattern"];

/** Commander is CommonJS and asks for Node's modules through `require`, which an ES module has to make first. */
const requireBuiltIns = {
  name: "require-built-ins",
  setup(builder) {
    builder.onResolve({ filter: /^node:/ }, ({ path, kind }) =>
      kind === "require-call" ? { path, namespace: "built-in" } : undefined,
    );
    builder.onLoad({ filter: /./, namespace: "built-in" }, ({ path }) => ({
      contents: `import { createRequire } from "node:module";
        module.exports = createRequire(process.execPath)("${path}");`,
    }));
  },
};

export async function bundle() {
  const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const packages = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
  await build({
    absWorkingDir: ROOT,
    entryPoints: ENTRIES,
    outdir: "dist",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    external: packages.filter((name) => !INLINED.includes(name)),
    plugins: [requireBuiltIns],
    logLevel: "warning",
  });
  writeFileSync(join(ROOT, "dist", "LICENSES.txt"), INLINED.map(licenceOf).join("\n\n"));
}

function licenceOf(name) {
  const folder = join(ROOT, "node_modules", name);
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name}\n\n${readFileSync(join(folder, file), "utf8")}`;
}
