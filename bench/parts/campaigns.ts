/** The harness itself: default campaigns on a fixed seed. */
import type { Report } from "../../properties/campaign/reports/report.js";
import { canPin, peakOf, type Run, runNode } from "../measuring/processes.js";
import { failure, type Settings } from "../measuring/settings.js";
import { summarize } from "../measuring/statistics.js";
import { figure, table } from "../measuring/table.js";

function fuzz(settings: Settings, scratch: string, workers: number, pinned: boolean): { report: Report; run: Run } {
  const flags = { seed: 1, time: settings.campaignSeconds, workers, corpus: scratch, reports: scratch };
  const words = Object.entries(flags).flatMap(([name, value]) => [`--${name}`, String(value)]);
  const run = runNode([settings.command, "fuzz", "--json", ...words], { probed: true, pinned });
  const report = JSON.parse(run.output);
  if (report.error) throw new Error(report.error.message);
  // Shrinking a finding is no part of the throughput.
  if (report.findings.length > 0) console.log(failure(`the campaign has a finding: ${report.repeat}`));
  return { report, run };
}

const QUARTERS = [0, 1, 2, 3];

export function campaign(settings: Settings, scratch: string): void {
  const pinned = canPin();
  const { report, run } = fuzz(settings, scratch, 1, pinned);
  const row = table(`A campaign on one ${pinned ? "core" : "worker, not pinned to a core"}`, ["Measure", "Value"]);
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

export function workers(settings: Settings, scratch: string): void {
  const rates = [1, 2].map((count) => {
    const { report } = fuzz(settings, scratch, count, false);
    return report.cases / report.seconds;
  });
  const row = table("Workers", ["Workers", "Cases a second", "Against one"]);
  for (const [index, rate] of rates.entries()) row(String(index + 1), figure(rate), figure(rate / rates[0]));
}
