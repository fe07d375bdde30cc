/** Phrases that every form of a report shares. */
import { match } from "ts-pattern";
import type { Case } from "../../cases/case.js";
import type { Change, Counts } from "../records/tasks.js";
import { conclusionOf, type LawReport, type Report, type ReportedFinding } from "./report.js";

export function number(value: number): string {
  return value.toLocaleString("en-US");
}

export function plural(count: number, noun: string): string {
  return `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function percent(part: number, whole: number): string {
  return `${(whole === 0 ? 0 : (100 * part) / whole).toFixed(1)}%`;
}

export function commonestFirst(counts: Counts): [string, number][] {
  return Object.entries(counts).sort(([, a], [, b]) => b - a);
}

export function listCounts(counts: Counts): string {
  return commonestFirst(counts)
    .map(([name, count]) => `${name} ${number(count)}`)
    .join(", ");
}

export function headline(report: Report): string {
  const cases = plural(report.cases, "case");
  const stopped = report.complete ? "" : ", and then interrupted";
  return match(conclusionOf(report))
    .with("findings", () => `${plural(report.findings.length, "finding")} in ${cases}${stopped}`)
    .with("interrupted", () => `No finding in ${cases}${stopped}`)
    .with("problems", () => `No finding in ${cases}, but ${plural(troubles(report).length, "problem")}`)
    .with("unchecked", () =>
      report.cases > 0 ? `No case could be checked: ${cases} skipped` : "No case could be checked",
    )
    .with("passed", () => (report.cases > 0 ? `No finding in ${cases}` : "There are no corpus entries to replay"))
    .exhaustive();
}

/** That a law met no case matters only where cases are generated for it. */
export function lawsToShow({ laws, command }: Report): LawReport[] {
  return laws.filter((law) => command === "fuzz" || law.passed + law.failed + law.skipped > 0);
}

export function troubles({ damaged, problems }: Report): string[] {
  return [...damaged.map(({ file, message }) => `${file}: ${message}`), ...problems];
}

export function describeSpace({ size, space, total, covered }: NonNullable<Report["exhaustive"]>): string {
  const extent = covered === total ? `all ${number(total)}` : `${number(covered)} of the ${number(total)}`;
  return `Covered ${extent} programs of size up to ${size}. ${space}`;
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
