/** Phrases that every form of a report shares. */

import { match } from "ts-pattern";
import type { Case } from "../../cases/case.js";
import { OUTSIDE_FEATURES } from "../../laws/judging/refusals.js";
import type { KnownEntry } from "../records/findings.js";
import type { Change } from "../records/tasks.js";
import type { FileNote } from "./files.js";
import { listCounts, number, percent, plural } from "./numbers.js";
import { conclusionOf, type LawReport, type Report, type ReportedFinding } from "./report.js";
import { lackingCommands, shortfallOf, skippedShare } from "./sufficiency.js";

const MAIN_REASONS = 5;

export function headline(report: Report): string {
  const cases = plural(report.cases, "case");
  const none = report.known ? "No new finding" : "No finding";
  const stopped = report.complete ? "" : ", and then interrupted";
  return match(conclusionOf(report))
    .with("findings", () => `${plural(report.findings.length, "finding")} in ${cases}${stopped}`)
    .with("interrupted", () => `${none} in ${cases}${stopped}`)
    .with("problems", () => `${none} in ${cases}, but ${plural(troubles(report).length, "problem")}`)
    .with(
      "unchecked",
      () => `${report.cases > 0 ? `${none} in ${cases}, but ` : "No case to check: "}${whatIsUnchecked(report)}`,
    )
    .with("passed", () => `${none} in ${cases}`)
    .exhaustive();
}

function whatIsUnchecked(report: Report): string {
  const { unchecked = [], command, cases } = report;
  if (cases === 0 && command === "replay" && unchecked.length === 0) return "there are no corpus entries to replay";
  const files = `${plural(unchecked.length, "file")} went unchecked`;
  return (unchecked.length > 0 ? files : shortfallOf(report)) ?? files;
}

/** It met no case, or none that the engine takes. */
function isIdle({ passed, failed, known = 0, skips }: LawReport): boolean {
  return (
    passed + failed + known === 0 &&
    Object.keys(skips).every((reason) => reason === "unsupported" || reason === OUTSIDE_FEATURES)
  );
}

export function lawsToShow({ laws }: Report): LawReport[] {
  return laws.filter((law) => !isIdle(law));
}

/** What the table of laws leaves unsaid. */
export function remarks(report: Report): string[] {
  // That a law met no case matters only where cases are generated for it.
  const idle = report.laws.filter((law) => isIdle(law) && (report.command === "fuzz" || law.skipped > 0));
  const lacking = lackingCommands(report).map((name) => `\`${name}\``);
  const { checks, skipped, skips } = skippedShare(report);
  const notes = (files: readonly FileNote[] = [], what: string) =>
    files.map(({ file, reason }) => `${file} ${what}: ${reason}.`);
  return [
    ...(idle.length > 0 ? [`Laws that do not apply, or met no case: ${idle.map(({ name }) => name).join(", ")}.`] : []),
    ...(lacking.length > 0
      ? [`The engine does not support ${lacking.join(" or ")}, so those checks do not count.`]
      : []),
    ...(skipped > 0
      ? [`Skipped ${percent(skipped, checks)} of ${plural(checks, "check")}: ${listCounts(skips, MAIN_REASONS)}.`]
      : []),
    ...(report.known ?? []).map(describeKnown),
    ...notes(report.leftOut, "was left out"),
    ...notes(report.unchecked, "went unchecked"),
  ];
}

function describeKnown({ file, status, occurrences }: KnownEntry): string {
  return match(status)
    .with("fails", () => `The known fault ${file} explains ${plural(occurrences, "case")}.`)
    .with("passes", () => `${file} no longer fails, so it explains nothing. Take it out of --known.`)
    .with("unchecked", () => `${file} could not be checked on this engine, so it explains nothing.`)
    .exhaustive();
}

export function troubles({ damaged, problems }: Report): string[] {
  return [...damaged.map(({ file, message }) => `${file}: ${message}`), ...problems];
}

export function describeSpace(
  { size, space, total, covered }: NonNullable<Report["exhaustive"]>,
  cases: number,
): string {
  const extent = covered === total ? `all ${number(total)}` : `${number(covered)} of the ${number(total)}`;
  const skipped = cases > covered ? `, and skipped ${number(cases - covered)}` : "";
  return `Covered ${extent} programs of size up to ${size}${skipped}. ${space}`;
}

/** The inputs besides the programs, without a prior that says nothing. */
export function inputsOf({ prior, inputs }: Case): [string, string][] {
  return [...(prior === "1" ? [] : [["prior", prior] as [string, string]]), ...Object.entries(inputs)];
}

export function factsOf(finding: ReportedFinding): [string, string][] {
  const { origin, file, expected, actual } = finding;
  const source: [string, string][] = origin !== undefined && origin !== file ? [["from", origin]] : [];
  return [...source, ...inputsOf(finding), ["expected", expected], ["actual", actual]];
}

export function titleOf({ law, symptom, occurrences, shrunk }: ReportedFinding): string {
  return `${law}: ${symptom} (${plural(occurrences, "case")}${shrunk ? "" : ", not yet shrunk"})`;
}

export function describeChange({ kind, right, law, index }: Change): string {
  const verdict = match(right)
    .with("engine", () => "the oracles side with the engine")
    .with("baseline", () => "the oracles side with the baseline")
    .with("neither", () => "the oracles refute both")
    .with("undecided", () => "the oracles refute neither")
    .exhaustive();
  return `${kind} in case ${index} (${law}): ${verdict}`;
}
