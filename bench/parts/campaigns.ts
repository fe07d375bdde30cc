/** The harness itself: default campaigns on a fixed seed. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Report } from "../../properties/campaign/reports/report.js";
import { canPin, peakOf, type Run, runNode } from "../measuring/processes.js";
import { failure, type Settings } from "../measuring/settings.js";
import { summarize } from "../measuring/statistics.js";
import { figure, table } from "../measuring/table.js";

type Flags = Readonly<Record<string, number>>;

function fuzz(command: string, scratch: string, cores: number, flags: Flags): { report: Report; run: Run } {
  const all = { seed: 1, ...flags, corpus: scratch, reports: scratch };
  const words = Object.entries(all).flatMap(([name, value]) => [`--${name}`, String(value)]);
  const run = runNode([command, "fuzz", "--json", ...words], {
    probed: true,
    cores: canPin(cores) ? cores : undefined,
  });
  const report = JSON.parse(run.output);
  if (report.error) throw new Error(report.error.message);
  // Shrinking a finding is no part of the throughput.
  if (report.findings.length > 0) console.log(failure(`the campaign has a finding: ${report.repeat}`));
  return { report, run };
}

const QUARTERS = [0, 1, 2, 3];

export function campaign(settings: Settings, scratch: string): void {
  const time = settings.longSeconds ?? settings.campaignSeconds;
  const { report, run } = fuzz(settings.command, scratch, 1, { time, workers: 1 });
  const row = table(`A campaign on one ${canPin(1) ? "core" : "worker, not pinned to a core"}`, ["Measure", "Value"]);
  const seconds = run.megabytes.slice(0, -1);
  const quarter = (index: number): number[] =>
    seconds.slice(Math.floor((index * seconds.length) / 4), Math.ceil(((index + 1) * seconds.length) / 4));
  row("Seconds", figure(report.seconds));
  row("Cases a second", figure(report.cases / report.seconds));
  row("Programs a second", figure(report.programs / report.seconds));
  row(
    "Median MB in each quarter",
    seconds.length > 0 ? QUARTERS.map((index) => figure(summarize(quarter(index)).median)).join(", ") : "",
  );
  row("Peak MB", figure(peakOf(run)));
}

export function workers({ command, older, campaignSeconds: time }: Settings, scratch: string): void {
  const olderCommand = older === undefined ? undefined : join(older, "dist", "credip.js");
  if (olderCommand && !existsSync(olderCommand)) throw new Error(`${olderCommand} is missing: run \`npm ci\` there`);
  const title = `Campaigns of ${time} s ${canPin(2) ? "on two cores" : "that are not pinned to two cores"}`;
  const row = table(title, ["Campaign", "Cases", "Programs", "Peak MB", "Two workers check this many times the cases"]);
  const two = fuzz(command, scratch, 2, { time, workers: 2 });
  const show = (name: string, { report, run }: typeof two) =>
    row(name, `${report.cases}`, `${report.programs}`, figure(peakOf(run)), figure(two.report.cases / report.cases));
  show("Two workers", two);
  const one = fuzz(command, scratch, 2, { time, workers: 1 });
  show("One worker", one);
  if (olderCommand) show("The older checkout, two workers", fuzz(olderCommand, scratch, 2, { time, workers: 2 }));

  const again = fuzz(command, scratch, 2, { runs: one.report.cases, workers: 2 });
  const isSame = isDeepStrictEqual(substanceOf(one.report), substanceOf(again.report));
  const cases = `the ${one.report.cases} cases of one worker`;
  console.log(
    `\n${isSame ? `Two workers give the same counts and findings on ${cases}.` : failure(`two workers differ on ${cases}`)}`,
  );
}

function substanceOf({ cases, programs, laws, coverage, sizes, findings }: Report) {
  return { cases, programs, laws, coverage, sizes, findings };
}
