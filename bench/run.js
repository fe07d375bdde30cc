/** `npm run bench`: bundles today's sources, as the package does, and runs the benchmarks on them. */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { bundle, ROOT } from "../scripts/bundle.js";
import { bundlePlayground } from "../scripts/bundle-playground.js";

const outfile = join(ROOT, "node_modules", ".cache", "credip", "bench.js");
await Promise.all([bundle(), bundlePlayground()]);
await build({
  entryPoints: [join(ROOT, "bench", "main.ts")],
  outfile,
  bundle: true,
  format: "esm",
  platform: "node",
  packages: "external",
});
const { main } = await import(pathToFileURL(outfile).href);
await main(ROOT);
