/** A report for a terminal. */

import type { Case } from "../../cases/case.js";
import { hasFeature } from "../../cases/features.js";
import { printable } from "./markup.js";
import { commonestFirst, listCounts, number, plural } from "./numbers.js";
import type { Report, ReportedFinding } from "./report.js";
import * as say from "./wording.js";

/** Of abandoned cases and of changes. The files list more. */
const SHOWN = 3;

export function reportText(report: Report): string {
  const sections = [
    `${report.engine}${report.command === "fuzz" && !report.exhaustive ? `, seed ${report.seed}` : ""}`,
    say.lawsToShow(report).length > 0 && lawTable(report),
    [...say.remarks(report), reach(report)].filter(Boolean).join("\n"),
    report.exhaustive && say.describeSpace(report.exhaustive, report.cases),
    ...report.abandoned
      .slice(0, SHOWN)
      .map((lost) => block(`Case ${lost.index} was abandoned: ${lost.reason}`, lost, say.inputsOf(lost))),
    ...baselineSections(report),
    ...report.findings.map((finding, i) => findingText(finding, `Finding ${i + 1}, `)),
    say.troubles(report).join("\n"),
    `${say.headline(report)} (${report.seconds.toFixed(1)} s).\nRepeat: ${report.repeat}`,
  ];
  return printable(sections.filter(Boolean).join("\n\n"));
}

export function findingText(finding: ReportedFinding, prefix = ""): string {
  const [label, where] = finding.replay === undefined ? ["file", finding.file] : ["replay", finding.replay];
  const replay: [string, string][] = where === undefined ? [] : [[label, where]];
  const native: [string, string][] = finding.native === undefined ? [] : [["native", finding.native]];
  return printable(block(prefix + say.titleOf(finding), finding, [...say.factsOf(finding), ...native, ...replay]));
}

function block(title: string, { programs }: Case, facts: readonly [string, string][]): string {
  const indent = (text: string, width: number) => text.trimEnd().replace(/\n/g, `\n${" ".repeat(width)}`);
  const width = Math.max(0, ...facts.map(([name]) => name.length)) + 2;
  return [
    title,
    ...programs.flatMap((program, i) => [
      ...(programs.length > 1 ? [`  program ${i + 1}:`] : []),
      `    ${indent(program, 4)}`,
    ]),
    ...facts.map(([name, value]) => `  ${`${name}:`.padEnd(width)}${indent(value, width + 2)}`),
  ].join("\n");
}

const COLUMNS = {
  passed: "passed",
  exact: "exact",
  withinInterval: "interval",
  failed: "failed",
  known: "known",
  skipped: "skipped",
} as const;

function lawTable(report: Report): string {
  const laws = say.lawsToShow(report);
  const keys = (Object.keys(COLUMNS) as (keyof typeof COLUMNS)[]).filter((key) => key !== "known" || report.known);
  const width = Math.max(...laws.map(({ name }) => name.length), 3);
  const row = (name: string, cells: readonly string[], reason = "") =>
    `${name.padEnd(width)}${cells.map((cell) => cell.padStart(10)).join("")}  ${reason}`.trimEnd();
  return [
    row(
      "law",
      keys.map((key) => COLUMNS[key]),
      laws.some(({ skipped }) => skipped > 0) ? "mostly for" : "",
    ),
    ...laws.map((law) =>
      row(
        law.name,
        keys.map((key) => number(law[key] ?? 0)),
        commonestFirst(law.skips)[0]?.[0],
      ),
    ),
  ].join("\n");
}

function reach({ coverage, features, command, exhaustive, cases }: Report): string {
  if (command !== "fuzz" || exhaustive || cases === 0) return "";
  const possible = Object.keys(coverage).filter((name) => hasFeature(features && new Set(features), name));
  const missed = possible.filter((name) => coverage[name] === 0);
  const missing = missed.length > 0 && missed.length <= 8 ? ` (not ${missed.join(", ")})` : "";
  return `Reached ${possible.length - missed.length} of ${plural(possible.length, "construct")}${missing}.`;
}

function baselineSections({ baseline }: Report): string[] {
  if (!baseline) return [];
  const { engine, compared, counts, changes } = baseline;
  const examples = Object.keys(counts).flatMap((kind) =>
    changes.filter((change) => change.kind === kind).slice(0, SHOWN),
  );
  return [
    `Against the baseline ${engine}, on ${plural(compared, "request")}: ${listCounts(counts) || "no change"}.`,
    ...examples.map((change) =>
      block(say.describeChange(change), change, [
        ...say.inputsOf(change),
        ["baseline", change.before],
        ["engine", change.after],
      ]),
    ),
  ];
}
