/** Counts that add up the same way however a campaign is cut into batches and shards. */
import type { Outcome } from "../../laws/judging/law.js";
import type { Change, Counts, LawCounts, Tally } from "./tasks.js";

/** How many abandoned cases, and changes of each kind, are listed with their programs. All are counted. */
const LISTED = 25;

export function emptyTally(): Tally {
  return {
    cases: 0,
    programs: 0,
    laws: {},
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
    tally.laws[law] = { passed: 0, failed: 0, skipped: 0, timeouts: 0, skips: {}, tags: {} };
  }
  return tally.laws[law];
}

export function countOutcome(tally: Tally, law: string, outcome: Outcome): void {
  const counts = countsOfLaw(tally, law);
  if (outcome.kind === "fail") counts.failed++;
  else if (outcome.kind === "pass") {
    counts.passed++;
    for (const tag of outcome.tags ?? []) count(counts.tags, tag);
  } else {
    counts.skipped++;
    if (outcome.reason === "timeout") counts.timeouts++;
    count(counts.skips, outcome.reason);
  }
}

function addCounts(total: Counts, part: Counts): void {
  for (const [key, amount] of Object.entries(part)) count(total, key, amount);
}

export function addTally(total: Tally, part: Tally): void {
  total.cases += part.cases;
  total.programs += part.programs;
  total.compared += part.compared;
  for (const [law, counts] of Object.entries(part.laws)) {
    const sum = countsOfLaw(total, law);
    for (const key of ["passed", "failed", "skipped", "timeouts"] as const) sum[key] += counts[key];
    addCounts(sum.skips, counts.skips);
    addCounts(sum.tags, counts.tags);
  }
  for (const key of ["coverage", "sizes", "changeCounts"] as const) addCounts(total[key], part[key]);
  total.abandoned = byIndex([...total.abandoned, ...part.abandoned]).slice(0, LISTED);
  total.changes = firstOfEachKind(byIndex([...total.changes, ...part.changes]));
}

export function byIndex<Item extends { index: number }>(items: readonly Item[]): Item[] {
  return items.toSorted((a, b) => a.index - b.index);
}

function firstOfEachKind(changes: readonly Change[]): Change[] {
  const seen: Counts = {};
  return changes.filter(({ kind }) => {
    count(seen, kind);
    return seen[kind] <= LISTED;
  });
}
