import { spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { expect, it, onTestFinished } from "vitest";
import { runCampaign } from "../../properties/campaign/campaign.js";
import { PoolExecutor } from "../../properties/campaign/executors/pool.js";
import { settingsFor } from "../../properties/campaign/executors/v8-settings.js";
import { initialState } from "../../properties/campaign/records/state.js";
import { ROOT, scratchFolder } from "../support/command.js";

function buildThread(): URL {
  const folder = scratchFolder();
  const outfile = join(folder, "thread.mjs");
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  const entryPoints = [join(ROOT, "tests/campaign/support/unruly-thread.ts")];
  buildSync({ entryPoints, outfile, bundle: true, format: "esm", platform: "node", packages: "external" });
  return pathToFileURL(outfile);
}

it.each([
  { values: [0, 1, 2, 3, 4, 6], lost: 3, reason: "timeout", timeout: 3 },
  { values: [0, 1, 2, 5, 4, 6], lost: 5, reason: "out of memory", timeout: 100 },
])("loses only the one case to $reason, and reports its program", async ({ values, lost, reason, timeout }) => {
  const executor = new PoolExecutor({ entry: buildThread(), workers: 1, memory: 64, settings: { timeout, work: 1 } });
  onTestFinished(() => executor.close());
  const given = values.map((value) => ({
    programs: [`x := ${value}`],
    prior: "1",
    inputs: {},
    laws: ["unruly"],
    origin: "",
  }));
  const goal = { plan: { seed: 0, laws: ["unruly"] }, runs: given.length };
  const state = initialState(goal, await executor.run({ kind: "describe" }));

  expect(await runCampaign(state, { executor, given, onProblem: expect.fail })).toEqual({
    complete: true,
    findings: [],
  });
  expect(state.tally.laws.unruly).toMatchObject({ passed: 5, skipped: 1, skips: { [reason]: 1 } });
  expect(state.tally.abandoned).toEqual([{ programs: [`x := ${lost}`], prior: "1", inputs: {}, index: 3, reason }]);
});

it("gives V8 only settings that it knows", () => {
  const { status, stderr } = spawnSync(process.execPath, [...settingsFor(process.versions.v8), "-e", "0"]);
  expect([status, `${stderr}`]).toEqual([0, ""]);
  expect(settingsFor("11.3.244.8-node.38")).not.toEqual([]);
  expect(settingsFor("11.30.1")).toEqual([]);
});
