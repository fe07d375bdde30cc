/**
 * Which counterexamples show the same fault. That cannot be decided, so it is judged by the constructs that
 * survive shrinking: they are the ones that the fault needs.
 */
import type { Failure } from "./tasks.js";

/** Once this many findings share a construct, it is taken for their common cause. */
const COMMON_CAUSE = 3;

/** Nearly every shrunk program has these, so they tell no two faults apart. */
const UBIQUITOUS = new Set(["assign", "skip", "Pr"]);

function telling({ features }: Failure): string[] {
  return features.filter((feature) => !UBIQUITOUS.has(feature));
}

/** A crash and a wrong answer are different faults, even on one construct. All wrong answers may be one. */
function nature({ symptom, actual, origin }: Failure): string {
  const isRefusal = actual.startsWith(`${symptom}:`) || /^(malformed|exception)$|baseline$/.test(symptom);
  return JSON.stringify([isRefusal ? symptom : "wrong answer", origin]);
}

function contains(failure: Failure, part: Failure): boolean {
  return telling(part).every((feature) => failure.features.includes(feature));
}

/** The finding whose fault could explain the failure. A finding with no telling construct explains only its like. */
export function groupOf<Finding extends Failure>(findings: readonly Finding[], failure: Failure): Finding | undefined {
  const alike = findings.filter((finding) => nature(finding) === nature(failure));
  const plain = telling(failure).length === 0;
  const contained = alike.find((finding) => contains(failure, finding) && (plain || telling(finding).length > 0));
  if (contained) return contained;
  return telling(failure)
    .map((feature) => alike.filter((finding) => finding.features.includes(feature)))
    .find((sharing) => sharing.length >= COMMON_CAUSE)?.[0];
}

/** The finding that a shrunk failure belongs to, or that it shows more simply. */
export function groupOfShrunk<Finding extends Failure>(findings: readonly Finding[], shrunk: Failure) {
  const simplified = (finding: Finding) =>
    nature(finding) === nature(shrunk) && telling(shrunk).length > 0 && contains(finding, shrunk);
  return findings.find(simplified) ?? groupOf(findings, shrunk);
}

/** Whether `shrunk` should stand for the group in place of `finding`, without hiding what that showed. */
export function isSimpler(shrunk: Failure, finding: Failure): boolean {
  if (!contains(finding, shrunk) || shrunk.size > finding.size) return false;
  return shrunk.size < finding.size || shrunk.features.length < finding.features.length;
}
