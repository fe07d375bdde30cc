/** An engine that was written for the first release knows no newer construct, and expects no invalid program. */
import { execFileSync, spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, it, onTestFinished } from "vitest";
import { ORIGINAL } from "../../properties/cases/features.js";
import { ProtocolEngine } from "../../properties/engines/protocol.js";
import { assertLaws } from "../../properties/testing.js";
import { ROOT, scratchFolder } from "../support/command.js";
import { nodeCommand } from "../support/processes.js";

const RELEASE = "ba0cde5";
const hasHistory = spawnSync("git", ["cat-file", "-e", `${RELEASE}^{commit}`], { cwd: ROOT }).status === 0;

function releasedEngine() {
  const folder = scratchFolder();
  const input = execFileSync("git", ["archive", RELEASE], { cwd: ROOT, maxBuffer: 2 ** 30 });
  execFileSync("tar", ["-x", "-C", folder], { input });
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  const outfile = join(folder, "main.mjs");
  const options = { bundle: true, format: "esm", platform: "node", packages: "external", logLevel: "error" };
  buildSync({ ...options, entryPoints: [join(folder, "cli/main.ts")], outfile });
  const engine = new ProtocolEngine(nodeCommand(outfile, "serve"), { timeout: 60, work: 100_000 });
  onTestFinished(() => engine.close());
  return engine;
}

it.skipIf(!hasHistory).each([
  ["as it describes itself", 1, undefined],
  ["with all its features listed", 2, [...ORIGINAL]],
])("the released `serve`, %s, is sent nothing that it refuses as invalid", async (_, seed, features) => {
  const [released, codes] = [releasedEngine(), []];
  const engine = { describe: async () => ({ ...(await released.describe()), features }) };
  for (const command of ["infer", "check", "equiv"]) {
    engine[command] = async (request) => {
      codes.push((await released[command](request)).error?.code);
      // Its wrong answers are not the point here, and shrinking them would take long.
      return { error: { code: "limit", message: "" } };
    };
  }
  await expect(assertLaws(engine, { seed, runs: 250 })).rejects.toThrow(/Too little was checked/);
  expect(codes.length).toBeGreaterThan(250);
  // That release was sent false invariants too.
  expect(codes.filter((code) => ![undefined, "limit", "unsupported", "invariant"].includes(code))).toEqual([]);
});
