/** Builds dist/ from nothing: the bundle and the playground, then the type declarations. */
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { bundle, ROOT } from "./bundle.js";
import { bundlePlayground } from "./bundle-playground.js";

rmSync(join(ROOT, "dist"), { recursive: true, force: true });
await Promise.all([bundle(), bundlePlayground()]);
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
execFileSync(process.execPath, [tsc, "--project", "tsconfig.build.json"], { cwd: ROOT, stdio: "inherit" });
