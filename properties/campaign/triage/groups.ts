/**
 * Which counterexamples show the same fault. Unless the engine names the cause, that cannot be decided, so it is judged
 * by the constructs that survive shrinking: they are the ones that the fault needs.
 */

import type { Failure } from "../records/tasks.js";
import { entryStem } from "../store/entry.js";

/** Once this many findings share a construct, it is taken for their common cause. */
const COMMON_CAUSE = 3;

/** Nearly every shrunk case of a command has these, so they tell no two faults apart. */
const SCAFFOLDING = ["assign", "skip", "Pr", "comparison"];
const UBIQUITOUS = {
  infer: SCAFFOLDING,
  equiv: [...SCAFFOLDING, "equiv"],
  check: [...SCAFFOLDING, "check", "while"],
};

function commandOf({ features }: Failure): keyof typeof UBIQUITOUS {
  return (["check", "equiv"] as const).find((command) => features.includes(command)) ?? "infer";
}

function telling(failure: Failure): string[] {
  const ubiquitous = UBIQUITOUS[commandOf(failure)];
  return failure.features.filter((feature) => !ubiquitous.includes(feature));
}

/** As opposed to a crash, an error, or an answer that cannot be read or has only got weaker. */
export function isWrongAnswer({ symptom, actual }: Failure): boolean {
  return !actual.startsWith(`${symptom}:`) && !/^(malformed|exception)$|baseline$/.test(symptom);
}

/** A crash and a wrong answer are different faults, even on one construct. All wrong answers may be one. */
const natureOf = (failure: Failure) => (isWrongAnswer(failure) ? "wrong answer" : failure.symptom);

/** A law that held on one's case speaks against the other's fault being at work there. */
function areAlike(a: Failure, b: Failure): boolean {
  if (a.cause !== undefined || b.cause !== undefined) return a.cause === b.cause;
  if (a.passed?.includes(b.law) || b.passed?.includes(a.law)) return false;
  return commandOf(a) === commandOf(b) && natureOf(a) === natureOf(b);
}

function contains(failure: Failure, part: Failure): boolean {
  return telling(part).every((feature) => failure.features.includes(feature));
}

/** A finding with no telling construct explains only its like, unless it fails with no statement at all. */
export function explains(finding: Failure, failure: Failure): boolean {
  if (!areAlike(finding, failure)) return false;
  if (finding.cause !== undefined) return true;
  if (telling(finding).length > 0) return contains(failure, finding);
  return finding.size === 0 || telling(failure).length === 0;
}

/** The finding whose fault could explain the failure. */
export function groupOf<Finding extends Failure>(findings: readonly Finding[], failure: Failure): Finding | undefined {
  const alike = findings.filter((finding) => finding.origin === failure.origin && areAlike(finding, failure));
  const explaining = alike.find((finding) => explains(finding, failure));
  if (explaining) return explaining;
  return telling(failure)
    .map((feature) => alike.filter((finding) => finding.features.includes(feature)))
    .find((sharing) => sharing.length >= COMMON_CAUSE)?.[0];
}

/** The finding that a shrunk failure shows more simply, or else belongs to. */
export function groupOfShrunk<Finding extends Failure>(findings: readonly Finding[], shrunk: Failure) {
  const ofOrigin = findings.filter(({ origin }) => origin === shrunk.origin);
  const same = (finding: Finding) => entryStem(finding) === entryStem(shrunk);
  const simplified = (finding: Finding) =>
    areAlike(finding, shrunk) && telling(shrunk).length > 0 && contains(finding, shrunk);
  return ofOrigin.find(same) ?? ofOrigin.find(simplified) ?? groupOf(findings, shrunk);
}

/** Whether `shrunk` should stand for the group in place of `finding`, without hiding what that showed. */
export function isSimpler(shrunk: Failure, finding: Failure): boolean {
  if ((shrunk.cause === undefined && !contains(finding, shrunk)) || shrunk.size > finding.size) return false;
  return shrunk.size < finding.size || shrunk.features.length < finding.features.length;
}
