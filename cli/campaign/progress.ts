import { shareOf } from "../../properties/campaign/checking/planned-cases.js";
import type { CampaignState } from "../../properties/campaign/records/state.js";
import { number, percent, plural } from "../../properties/campaign/reports/numbers.js";
import { redraw } from "../terminal/output.js";

const REFRESH_MS = 250;

/** Keeps one line on a terminal up to date, and writes nothing to a pipe. The result removes the line. */
export function showProgress(state: CampaignState, given?: number): () => void {
  const start = performance.now() - state.seconds * 1000;
  const timer = setInterval(() => redraw(progressLine(state, (performance.now() - start) / 1000, given)), REFRESH_MS);
  return () => {
    clearInterval(timer);
    redraw("");
  };
}

function progressLine({ plan, runs, time, tally, triage }: CampaignState, seconds: number, given?: number): string {
  const done = Math.max(
    runs ? tally.cases / ((given ?? shareOf(runs, plan.shard)) || 1) : 0,
    time ? seconds / time : 0,
  );
  return [
    percent(Math.min(1, done), 1).padStart(6),
    plural(tally.cases, "case"),
    `${number(Math.round(tally.cases / seconds))}/s`,
    plural(triage.findings.length, "finding"),
    `${Math.round(seconds)} s`,
  ].join("  ");
}
