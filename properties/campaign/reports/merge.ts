/** One report from those of a campaign's shards. */
import { randomBytes } from "node:crypto";
import { addTally, byIndex, emptyTally } from "../records/tally.js";
import type { Tally } from "../records/tasks.js";
import { place } from "../triage/triage.js";
import { countsOf, type Report, type ReportedFinding } from "./report.js";

export interface NamedReport {
  readonly file: string;
  readonly report: Report;
}

/** Throws unless these are all the shards of one campaign, each once. */
export function mergeReports(parts: readonly NamedReport[]): Report {
  const shards = checkShards(parts);
  const reports = parts.map(({ report }) => report);
  const [first] = reports;
  const tally = emptyTally();
  for (const report of reports) addTally(tally, tallyOf(report));
  const findings: ReportedFinding[] = [];
  for (const finding of byIndex(reports.flatMap((report) => report.findings))) place(findings, { ...finding });
  return {
    ...first,
    id: randomBytes(3).toString("hex"),
    started: reports.map(({ started }) => started).sort()[0],
    seconds: Math.max(...reports.map(({ seconds }) => seconds)),
    complete: reports.every(({ complete }) => complete),
    repeat: longestRepeat(reports).replace(/ --shard \d+\/\d+/, ""),
    shards,
    ...(first.exhaustive && {
      exhaustive: {
        ...first.exhaustive,
        covered: reports.reduce((sum, { exhaustive }) => sum + (exhaustive?.covered ?? 0), 0),
      },
    }),
    ...countsOf(tally, first.laws, first.baseline?.engine),
    // Without the counts of every shard, the laws' own counts decide.
    ...(reports.some(({ commands }) => !commands) && { commands: undefined }),
    findings,
    ...(first.known && {
      known: first.known.map((entry, index) => ({
        ...entry,
        occurrences: reports.reduce((sum, { known }) => sum + (known?.[index].occurrences ?? 0), 0),
      })),
    }),
    ...(first.unchecked && {
      unchecked: reports.flatMap(({ unchecked = [] }) => unchecked),
      leftOut: reports.flatMap(({ leftOut = [] }) => leftOut),
    }),
    problems: reports.flatMap(({ problems }) => problems),
  };
}

/** Shards that stopped by time got unequally far. The command of the one that got furthest covers them all. */
function longestRepeat(reports: readonly Report[]): string {
  return reports.reduce((longest, report) => (report.cases > longest.cases ? report : longest)).repeat;
}

function tallyOf({ cases, programs, laws, commands = {}, coverage, sizes, abandoned, baseline }: Report): Tally {
  return {
    ...emptyTally(),
    cases,
    programs,
    commands,
    laws: Object.fromEntries(laws.map((law) => [law.name, law])),
    coverage,
    sizes,
    abandoned,
    compared: baseline?.compared ?? 0,
    changeCounts: baseline?.counts ?? {},
    changes: baseline?.changes ?? [],
  };
}

function identityOf(report: Report): Record<string, unknown> {
  return {
    "version of credip": report.credip,
    // An enumeration draws nothing at random.
    seed: report.exhaustive ? undefined : report.seed,
    engine: [report.engine, report.features, report.tolerance],
    baseline: report.baseline?.engine,
    "--runs": report.runs,
    "--max-skipped": report.maxSkipped,
    "--exhaustive": report.exhaustive?.size,
    "choice of laws": report.laws.map(({ name }) => name),
    "files of --from": report.from?.digest,
    "entries of --known": report.known?.map(({ file }) => file),
    "number of shards": report.shards?.of,
  };
}

function checkShards(parts: readonly NamedReport[]): { numbers: number[]; of: number } {
  const [first] = parts;
  const expected = identityOf(first.report);
  const owners = new Map<number, string>();
  for (const { file, report } of parts) {
    if (!report.shards) throw new Error(`${file} is not the report of a shard; run each part with --shard`);
    for (const [what, value] of Object.entries(identityOf(report))) {
      if (JSON.stringify(value) === JSON.stringify(expected[what])) continue;
      throw new Error(`${file} and ${first.file} are not shards of one campaign: they differ in the ${what}`);
    }
    for (const number of report.shards.numbers) {
      if (owners.has(number)) throw new Error(`shard ${number} is in both ${owners.get(number)} and ${file}`);
      owners.set(number, file);
    }
  }
  const of = first.report.shards?.of ?? 0;
  for (let number = 1; number <= of; number++) {
    if (!owners.has(number)) throw new Error(`the report of shard ${number}/${of} is missing`);
  }
  return { numbers: [...owners.keys()].sort((a, b) => a - b), of };
}
