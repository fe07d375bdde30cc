import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import { mergeReports, type NamedReport } from "../../properties/campaign/reports/merge.js";
import { parseReport } from "../../properties/campaign/reports/report.js";
import { messageOf } from "../../properties/engines/refusals.js";
import { CallError } from "../call/failure.js";
import { readSource } from "../call/files.js";
import { addExample } from "../call/flags.js";
import { addReportsFlag } from "../campaign/flags.js";
import { asCallError } from "../campaign/process.js";
import { publish } from "../campaign/publish.js";

export function define(command: Command): void {
  addReportsFlag(command.argument("<reports...>", "the shards' JSON reports, or folders that hold them")).action(
    async (paths: string[], flags: { reports: string; json?: boolean }) => {
      const parts = paths.flatMap(reportsAt);
      publish(await asCallError(() => mergeReports(parts)), flags);
    },
  );
  addExample(command, "credip merge shard-1/ shard-2/ --reports merged");
}

/** Of a folder, only the reports of single shards are taken. */
function reportsAt(path: string): NamedReport[] {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return [readReport(path)];
  const parts = readdirSync(path, { recursive: true, encoding: "utf8" })
    .filter((name) => /(^|[/\\])campaign-[^/\\]*\.json$/.test(name))
    .sort()
    .map((name) => readReport(join(path, name)))
    .filter(({ report }) => report.shards?.numbers.length === 1);
  if (parts.length === 0) throw new CallError(`${path} holds no report of a shard.`, "file", path);
  return parts;
}

function readReport(path: string): NamedReport {
  const { text, file } = readSource(path);
  try {
    return { file, report: parseReport(text) };
  } catch (error) {
    throw new CallError(`${file} is ${messageOf(error)}.`, "file", file);
  }
}
