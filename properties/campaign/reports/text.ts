/** A report for a terminal. */

import type { Case } from "../../cases/case.js";
import { hasFeature } from "../../cases/features.js";
import { count } from "../records/tally.js";
import type { Counts } from "../records/tasks.js";
import { printable } from "./markup.js";
import { type Report, type ReportedFinding, total } from "./report.js";
import * as say from "./wording.js";

/** Of abandoned cases and of changes. The files list more. */
const SHOWN = 3;

export function reportText(report: Report): string {
  const sections = [
    `${report.engine}${report.command === "fuzz" && !report.exhaustive ? `, seed ${report.seed}` : ""}`,
    report.cases > 0 && lawTable(report),
    report.cases > 0 && statistics(report),
    report.exhaustive && say.describeSpace(report.exhaustive),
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
  return printable(block(prefix + say.titleOf(finding), finding, [...say.factsOf(finding), ...replay]));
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

function lawTable(report: Report): string {
  const rows = say
    .lawsToShow(report)
    .map(({ name, passed, failed, skipped }) => [name, ...[passed, failed, skipped].map(say.number)]);
  const width = Math.max(3, ...rows.map(([name]) => name.length));
  return [["law", "passed", "failed", "skipped"], ...rows]
    .map(([name, ...counts]) => name.padEnd(width) + counts.map((cell) => cell.padStart(11)).join(""))
    .join("\n");
}

function statistics({ laws, coverage, features, command, exhaustive }: Report): string {
  const skips: Counts = {};
  for (const law of laws) for (const [reason, amount] of Object.entries(law.skips)) count(skips, reason, amount);
  const skipped = total(laws, "skipped");
  const checks = total(laws, "passed") + total(laws, "failed") + skipped;
  const possible = Object.keys(coverage).filter((name) => hasFeature(features && new Set(features), name));
  const missed = possible.filter((name) => coverage[name] === 0);
  const missing = missed.length > 0 && missed.length <= 8 ? ` (not ${missed.join(", ")})` : "";
  return [
    skipped > 0 &&
      `Skipped ${say.percent(skipped, checks)} of ${say.plural(checks, "check")}: ${say.listCounts(skips)}.`,
    command === "fuzz" &&
      !exhaustive &&
      `Reached ${possible.length - missed.length} of ${say.plural(possible.length, "construct")}${missing}.`,
  ]
    .filter(Boolean)
    .join("\n");
}

function baselineSections({ baseline }: Report): string[] {
  if (!baseline) return [];
  const { engine, compared, counts, changes } = baseline;
  const examples = Object.keys(counts).flatMap((kind) =>
    changes.filter((change) => change.kind === kind).slice(0, SHOWN),
  );
  return [
    `Against the baseline ${engine}, on ${say.plural(compared, "request")}: ${say.listCounts(counts) || "no change"}.`,
    ...examples.map((change) =>
      block(say.describeChange(change), change, [
        ...say.inputsOf(change),
        ["baseline", change.before],
        ["engine", change.after],
      ]),
    ),
  ];
}
