/** Builds dist/ from nothing: the bundle, then the type declarations. */
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { bundle, ROOT } from "./bundle.js";

rmSync(join(ROOT, "dist"), { recursive: true, force: true });
await bundle();
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
execFileSync(process.execPath, [tsc, "--project", "tsconfig.build.json"], { cwd: ROOT, stdio: "inherit" });
