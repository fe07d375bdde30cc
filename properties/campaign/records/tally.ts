/** Counts that add up the same way however a campaign is cut into batches and shards. */

import type { CommandName } from "../../engines/engine.js";
import { COMMAND_NAMES } from "../../engines/engine.js";
import type { Outcome } from "../../laws/judging/law.js";
import type { Change, Counts, LawCounts, Tally } from "./tasks.js";

/** How many are listed with their programs: of changes, of each kind, and fewer since they are shrunk. All are counted. */
const LISTED = { abandoned: 25, changes: 5 };

export function emptyTally(): Tally {
  return {
    cases: 0,
    unjudged: 0,
    programs: 0,
    laws: {},
    commands: {},
    files: {},
    coverage: {},
    sizes: {},
    abandoned: [],
    compared: 0,
    changeCounts: {},
    changes: [],
  };
}

export function count(counts: Counts, key: string, amount = 1): void {
  counts[key] = (Object.hasOwn(counts, key) ? counts[key] : 0) + amount;
}

export function countsOfLaw(tally: Tally, law: string): LawCounts {
  if (!Object.hasOwn(tally.laws, law)) {
    tally.laws[law] = {
      passed: 0,
      exact: 0,
      withinInterval: 0,
      failed: 0,
      skipped: 0,
      timeouts: 0,
      skips: {},
      tags: {},
    };
  }
  return tally.laws[law];
}

function countsOfCommand({ commands }: Tally, command: CommandName) {
  commands[command] ??= { requests: 0, unsupported: 0, checks: 0, skips: {} };
  return commands[command];
}

function countsOfFile({ files }: Tally, file: string) {
  if (!Object.hasOwn(files, file)) files[file] = { judged: {}, skips: {} };
  return files[file];
}

export function countRequest(tally: Tally, command: CommandName, isUnsupported: boolean): void {
  const counts = countsOfCommand(tally, command);
  counts.requests++;
  if (isUnsupported) counts.unsupported++;
}

export interface CheckSource {
  readonly law: string;
  readonly command: CommandName;
  readonly origin?: string;
}

export function countOutcome(tally: Tally, outcome: Outcome, { law, command, origin }: CheckSource): void {
  const [ofLaw, ofCommand] = [countsOfLaw(tally, law), countsOfCommand(tally, command)];
  const ofFile = origin === undefined ? undefined : countsOfFile(tally, origin);
  ofCommand.checks++;
  if (outcome.kind === "skip") {
    ofLaw.skipped++;
    if (outcome.reason === "timeout") ofLaw.timeouts++;
    for (const counts of [ofLaw, ofCommand, ofFile]) if (counts) count(counts.skips, outcome.reason);
    return;
  }
  if (ofFile) count(ofFile.judged, law);
  if (outcome.kind === "fail") {
    ofLaw.failed++;
    return;
  }
  ofLaw.passed++;
  const key = outcome.evidence === "exact" ? "exact" : "withinInterval";
  if (outcome.evidence) ofLaw[key] = (ofLaw[key] ?? 0) + 1;
  for (const tag of outcome.tags ?? []) count(ofLaw.tags, tag);
}

/** For a batch whose one failing case shows a known fault. */
export function countFailuresAsKnown({ laws }: Tally): void {
  for (const counts of Object.values(laws)) Object.assign(counts, { known: counts.failed, failed: 0 });
}

export function addCounts(total: Counts, part: Counts): void {
  for (const [key, amount] of Object.entries(part)) count(total, key, amount);
}

export function addTally(total: Tally, part: Tally): void {
  for (const key of ["cases", "unjudged", "programs", "compared"] as const) total[key] += part[key];
  for (const [law, counts] of Object.entries(part.laws)) {
    const sum = countsOfLaw(total, law);
    for (const key of ["passed", "exact", "withinInterval", "failed", "skipped", "timeouts"] as const) {
      sum[key] = (sum[key] ?? 0) + (counts[key] ?? 0);
    }
    if (counts.known) sum.known = (sum.known ?? 0) + counts.known;
    addCounts(sum.skips, counts.skips);
    addCounts(sum.tags, counts.tags);
  }
  for (const command of COMMAND_NAMES) {
    const counts = part.commands[command];
    if (!counts) continue;
    const sum = countsOfCommand(total, command);
    for (const key of ["requests", "unsupported", "checks"] as const) sum[key] += counts[key];
    addCounts(sum.skips, counts.skips);
  }
  for (const [file, counts] of Object.entries(part.files)) {
    for (const key of ["judged", "skips"] as const) addCounts(countsOfFile(total, file)[key], counts[key]);
  }
  for (const key of ["coverage", "sizes", "changeCounts"] as const) addCounts(total[key], part[key]);
  total.abandoned = byIndex([...total.abandoned, ...part.abandoned]).slice(0, LISTED.abandoned);
  total.changes = firstOfEachKind(byIndex([...total.changes, ...part.changes]));
}

export function byIndex<Item extends { index: number }>(items: readonly Item[]): Item[] {
  return items.toSorted((a, b) => a.index - b.index);
}

function firstOfEachKind(changes: readonly Change[]): Change[] {
  const seen: Counts = {};
  return changes.filter(({ kind }) => {
    count(seen, kind);
    return seen[kind] <= LISTED.changes;
  });
}
