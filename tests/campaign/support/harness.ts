import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { settingsFor } from "../../../properties/campaign/executors/v8-settings.js";
import { nodeCommand, until } from "../../support/processes.js";

/** `--engine` and the command of support/engine.js with these flags. */
export function engineWith(...flags: string[]): string[] {
  const script = fileURLToPath(new URL("engine.js", import.meta.url));
  return ["--engine", nodeCommand(...settingsFor(process.versions.v8), script, ...flags)];
}

export const OWN_LAWS = fileURLToPath(new URL("own-laws.js", import.meta.url));

/** Flags of that engine which keep its cases small: these tests are about the campaign, not the laws. */
export const SMALL = ["--features", "choice,abort,geometric"];

/** All of a report that must not depend on how the campaign was run. */
export function substance({ cases, programs, laws, coverage, sizes, abandoned, findings }) {
  return {
    cases,
    programs,
    laws,
    coverage,
    sizes,
    abandoned,
    findings: findings.map(({ replay: _, ...rest }) => rest),
  };
}

export function filesIn(folder: string, name: string, pattern = /^[^.]/): string[] {
  const path = join(folder, name);
  return existsSync(path)
    ? readdirSync(path)
        .filter((file) => pattern.test(file))
        .sort()
    : [];
}

export function readJson(...path: string[]) {
  return JSON.parse(readFileSync(join(...path), "utf8"));
}

/** The process id of the engine that `--stall` has stopped, once it has. */
export function stalledEngine(folder: string): Promise<number> {
  const file = join(folder, "stalled");
  return until(() => existsSync(file) && Number(readFileSync(file, "utf8")));
}

/** How many cases the checkpoint in the folder's reports holds. */
export function checkpointed(folder: string): number {
  const [file] = filesIn(folder, "reports", /^campaign.*checkpoint$/);
  return file === undefined ? 0 : readJson(folder, "reports", file).position;
}
