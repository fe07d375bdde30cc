/** The report of a campaign, format 1. JUnit XML, the HTML page and the text for a terminal are made from it. */

import { type } from "arktype";
import { FEATURES } from "../../cases/features.js";
import { COMMAND_NAMES } from "../../engines/engine.js";
import { exhaustiveSpace } from "../../generators/exhaustive.js";
import type { Law } from "../../laws/judging/law.js";
import type { Ending } from "../campaign.js";
import { Finding, KnownEntry } from "../records/findings.js";
import type { CampaignState } from "../records/state.js";
import { countsOfLaw } from "../records/tally.js";
import { Abandoned, Change, Commands, Count, Counts, LawCounts, type Tally } from "../records/tasks.js";
import { Damaged } from "../store/corpus.js";
import { parseDocument } from "../store/files.js";
import type { GivenFile } from "./files.js";
import { FileNote, uncheckedFiles } from "./files.js";
import { DEFAULT_MAX_SKIPPED, shortfallOf } from "./sufficiency.js";

const FORMAT = 1;

const LawReport = type({ name: "string", theorem: "string", statement: "string" }).merge(LawCounts);
export type LawReport = typeof LawReport.infer;

const ReportedFinding = Finding.merge({ "replay?": "string" });
export type ReportedFinding = typeof ReportedFinding.infer;

export const Report = type({
  format: "1",
  credip: "string",
  command: "'fuzz' | 'verify' | 'replay'",
  id: /^[0-9a-f]{6}$/,
  started: "string.date.iso",
  seed: "number.integer",
  engine: "string",
  "features?": "string[]",
  "tolerance?": "number",
  seconds: "number >= 0",
  complete: "boolean",
  repeat: "string",
  "runs?": Count,
  "shards?": { numbers: Count.array(), of: Count },
  /** `covered` are the programs that were judged. */
  "exhaustive?": { size: Count, space: "string", total: Count, covered: Count },
  /** `files` counts those that gave seed cases, and `digest` is a hash of these cases. */
  "from?": { paths: "string[]", files: Count, digest: "string" },
  "maxSkipped?": "0 <= number <= 1",
  cases: Count,
  programs: Count,
  timeouts: Count,
  laws: LawReport.array(),
  "commands?": Commands,
  findings: ReportedFinding.array(),
  "known?": KnownEntry.array(),
  coverage: Counts,
  sizes: Counts,
  abandoned: Abandoned.array(),
  "baseline?": { engine: "string", compared: Count, counts: Counts, changes: Change.array() },
  /** Of `verify` and `replay`: the files that were not checked, and those outside the engine's features. */
  "unchecked?": FileNote.array(),
  "leftOut?": FileNote.array(),
  damaged: Damaged.array(),
  problems: "string[]",
});
export type Report = typeof Report.infer;

export interface Circumstances extends Ending {
  readonly command: Report["command"];
  readonly laws: readonly Law[];
  /** The flags that choose the engine, which every command in the report needs. */
  readonly engineFlags: readonly string[];
  /** The files of `verify` and `replay`. */
  readonly operands?: readonly string[];
  readonly files?: readonly GivenFile[];
  readonly leftOut?: readonly FileNote[];
  readonly maxSkipped?: number;
  readonly damaged?: readonly Damaged[];
  readonly problems: readonly string[];
}

export function reportOf(state: CampaignState, circumstances: Circumstances): Report {
  const { credip, id, started, plan, runs, engines, tally, known } = state;
  const {
    command,
    complete,
    laws,
    engineFlags,
    files,
    leftOut = [],
    maxSkipped,
    damaged = plan.from?.damaged ?? [],
    problems,
  } = circumstances;
  const { name: engine, features, tolerance } = engines.engine;
  return {
    format: FORMAT,
    credip,
    command,
    id,
    started,
    seed: plan.seed,
    engine,
    ...(features && { features }),
    ...(tolerance !== undefined && { tolerance }),
    seconds: Math.round(state.seconds * 100) / 100,
    complete,
    repeat: commandLine([
      command,
      ...repeatArguments(state, circumstances),
      ...(known ? ["--known", ...known.paths] : []),
      ...skipWords(maxSkipped),
      ...engineFlags,
    ]),
    ...(runs !== undefined && { runs }),
    ...(plan.shard && { shards: { numbers: [plan.shard.number], of: plan.shard.of } }),
    ...(plan.exhaustive !== undefined && { exhaustive: spaceOf(plan.exhaustive, tally.cases - tally.unjudged) }),
    ...(plan.from && { from: { paths: plan.from.paths, files: plan.from.files.length, digest: plan.from.digest } }),
    maxSkipped: maxSkipped ?? DEFAULT_MAX_SKIPPED,
    ...countsOf(
      tally,
      laws.filter(({ name }) => plan.laws.includes(name)),
      engines.baseline?.name,
    ),
    findings: circumstances.findings.map((finding) =>
      finding.file === undefined
        ? finding
        : { ...finding, replay: commandLine(["replay", finding.file, ...engineFlags]) },
    ),
    ...(known && { known: known.entries.map(({ file, status, occurrences }) => ({ file, status, occurrences })) }),
    ...(files && { unchecked: uncheckedFiles(files, tally), leftOut: [...leftOut] }),
    damaged: [...damaged, ...(known?.damaged ?? [])],
    problems: [...problems],
  };
}

export function skipWords(maxSkipped = DEFAULT_MAX_SKIPPED): string[] {
  return maxSkipped === DEFAULT_MAX_SKIPPED ? [] : ["--max-skipped", `${maxSkipped}`];
}

function spaceOf(size: number, covered: number) {
  const { description, count } = exhaustiveSpace(size);
  return { size, space: description, total: count, covered };
}

/** The part of a report that adds up. Keys are sorted, so that equal counts give equal text. */
export function countsOf(
  tally: Tally,
  laws: readonly Pick<Law, "name" | "theorem" | "statement">[],
  baseline?: string,
) {
  const lawReports = laws.map(({ name, theorem, statement }) => {
    const counts = countsOfLaw(tally, name);
    return { name, theorem, statement, ...counts, skips: sorted(counts.skips), tags: sorted(counts.tags) };
  });
  const { cases, programs, compared, changeCounts, changes } = tally;
  return {
    cases,
    programs,
    timeouts: total(lawReports, "timeouts"),
    laws: lawReports,
    commands: Object.fromEntries(
      COMMAND_NAMES.flatMap((name) => {
        const counts = tally.commands[name];
        return counts ? [[name, { ...counts, skips: sorted(counts.skips) }]] : [];
      }),
    ),
    coverage: { ...Object.fromEntries(FEATURES.map((feature) => [feature, 0])), ...sorted(tally.coverage) },
    sizes: tally.sizes,
    abandoned: tally.abandoned,
    ...(baseline !== undefined && {
      baseline: { engine: baseline, compared, counts: sorted(changeCounts), changes: distinctChanges(changes) },
    }),
  };
}

/** Changes that have shrunk to the same case are one. */
function distinctChanges(changes: readonly Change[]): Change[] {
  const keys = changes.map(({ kind, programs, prior, inputs }) => JSON.stringify([kind, programs, prior, inputs]));
  return changes.filter((_, index) => keys.indexOf(keys[index]) === index);
}

function sorted(counts: Counts): Counts {
  return Object.fromEntries(Object.entries(counts).sort(([a], [b]) => (a < b ? -1 : 1)));
}

export function total(laws: readonly LawCounts[], key: "passed" | "failed" | "skipped" | "timeouts"): number {
  return laws.reduce((sum, law) => sum + law[key], 0);
}

/** A campaign that stopped by time is repeated by its count of cases. */
function repeatArguments(
  { plan, runs, time, position }: CampaignState,
  { command, laws, operands = [] }: Circumstances,
) {
  const lawFlags = plan.laws.length < laws.length ? plan.laws.flatMap((name) => ["--law", name]) : [];
  if (command !== "fuzz") return [...operands, ...lawFlags];
  const { seed, shard, exhaustive, from } = plan;
  const reached = position * (shard?.of ?? 1);
  const cases = time === undefined && runs !== undefined ? runs : Math.max(1, Math.min(reached, runs ?? reached));
  return [
    ...(exhaustive === undefined ? ["--seed", `${seed}`] : ["--exhaustive", `${exhaustive}`]),
    ...["--runs", `${cases}`],
    ...(shard ? ["--shard", `${shard.number}/${shard.of}`] : []),
    ...lawFlags,
    ...(from ? ["--from", ...from.paths] : []),
  ];
}

/** Ready to paste into a POSIX shell. */
export function commandLine(words: readonly string[]): string {
  const quote = (word: string) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
  return ["credip", ...words.map(quote)].join(" ");
}

export function parseReport(text: string): Report {
  return parseDocument<Report>(text, "report", FORMAT, Report);
}

/** What a report comes to, from worst to best. */
export function conclusionOf(report: Report): "findings" | "interrupted" | "problems" | "unchecked" | "passed" {
  if (report.findings.length > 0) return "findings";
  if (report.damaged.length + report.problems.length > 0) return "problems";
  if (!report.complete) return "interrupted";
  return (report.unchecked ?? []).length > 0 || shortfallOf(report) ? "unchecked" : "passed";
}
