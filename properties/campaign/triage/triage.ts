/**
 * Turns failures into few findings. Failures come in the order of their cases and no decision reads a clock,
 * so the findings are the same for any number of workers.
 */
import type { Finding, Triage } from "../records/findings.js";
import { count } from "../records/tally.js";
import type { Failure } from "../records/tasks.js";
import { groupOf, groupOfShrunk, isSimpler } from "./groups.js";

/** After this many shrinks for a law that found nothing new, only some of its failures are shrunk. */
const FRUITLESS_SHRINKS = 6;

/** A finding is rare while it explains at most one case in `cases`, and `occurrences` in all. */
const RARE = { cases: 100, occurrences: 64 };

/** Another fault may hide behind a known one. Behind a rare one that is likely, and cheap to find out. */
export function deservesSecondLook({ occurrences }: Pick<Finding, "occurrences">, { index, cause }: Failure): boolean {
  if (cause !== undefined) return false;
  const isRare = occurrences <= Math.min(RARE.occurrences, index / RARE.cases);
  return isRare || Number.isInteger(Math.log2(occurrences));
}

/** Counts a failure that is not worth shrinking, and says whether this is one. */
export function dismiss(triage: Triage, failure: Failure): boolean {
  const group = groupOf(triage.findings, failure);
  if (group) {
    if (deservesSecondLook(group, failure)) return false;
    group.occurrences++;
    return true;
  }
  const { law } = failure;
  const seen = (triage.unexplained[law] ?? 0) + 1;
  const isFruitless = failure.cause === undefined && (triage.fruitless[law] ?? 0) >= FRUITLESS_SHRINKS;
  if (!isFruitless || Number.isInteger(Math.sqrt(seen))) return false;
  count(triage.unexplained, law);
  return true;
}

/** Files the shrunk form of a failure. If it is new or simpler than its group, says what the corpus must change. */
export function admit(triage: Triage, failure: Failure, shrunk: Failure): { added?: Finding; replaced?: Finding } {
  const { findings } = triage;
  const explaining = groupOf(findings, failure);
  const group = groupOfShrunk(findings, shrunk);
  if (!explaining) count(triage.unexplained, failure.law);
  if (!explaining && group) count(triage.fruitless, failure.law);
  return place(findings, { ...shrunk, occurrences: 1, shrunk: true });
}

export function place(findings: Finding[], finding: Finding): { added?: Finding; replaced?: Finding } {
  const group = groupOfShrunk(findings, finding);
  if (!group) {
    findings.push(finding);
    return { added: finding };
  }
  group.occurrences += finding.occurrences;
  if (!isSimpler(finding, group)) return {};
  const added = { ...finding, occurrences: group.occurrences };
  findings[findings.indexOf(group)] = added;
  return { added, replaced: group };
}
