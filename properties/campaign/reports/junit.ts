/** A report as JUnit XML: one test for each law, and one for each file that could not be read or written. */

import { type Markup, markup } from "./markup.js";
import { listCounts } from "./numbers.js";
import { conclusionOf, type LawReport, type Report } from "./report.js";
import { findingText } from "./text.js";
import * as say from "./wording.js";

export function reportJunit(report: Report): string {
  const errors = [
    ...say.troubles(report),
    ...(report.unchecked ?? []).map(({ file, reason }) => `${file} went unchecked: ${reason}`),
  ];
  if (!report.complete || conclusionOf(report) === "unchecked") errors.push(say.headline(report));
  const failing = report.laws.filter((law) => fails(law, report));
  const counts = markup`tests="${report.laws.length + errors.length}" failures="${failing.length}" errors="${errors.length}"`;
  const skipped = report.laws.filter((law) => law.passed === 0 && !fails(law, report)).length;
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites ${counts} time="${report.seconds}">
  <testsuite name="credip ${report.command}" ${counts} skipped="${skipped}" time="${report.seconds}" timestamp="${report.started.slice(0, 19)}">
    <properties>
      <property name="engine" value="${report.engine}"/>
      <property name="seed" value="${report.seed}"/>
      <property name="repeat" value="${report.repeat}"/>
    </properties>
${report.laws.map((law) => lawTest(law, report))}${errors.map(errorTest)}  </testsuite>
</testsuites>
`.source;
}

function fails(law: LawReport, { findings }: Report): boolean {
  return law.failed > 0 || findings.some((finding) => finding.law === law.name);
}

function lawTest(law: LawReport, report: Report): Markup {
  const { name, theorem, passed, failed, known, skipped, skips } = law;
  const summary = `${passed} passed, ${failed} failed, ${known ? `${known} known, ` : ""}${skipped} skipped${skipped > 0 ? ` (${listCounts(skips)})` : ""}`;
  const own = report.findings.filter((finding) => finding.law === name).map((finding) => findingText(finding));
  const details = own.join("\n\n") || "These failures are grouped with the findings of other laws.";
  const verdict = fails(law, report)
    ? markup`<failure message="${summary}">${details}</failure>`
    : passed === 0 && markup`<skipped message="no case was checked"/>`;
  return markup`    <testcase classname="credip.laws" name="${name}">${verdict}<system-out>${theorem}: ${summary}</system-out></testcase>\n`;
}

function errorTest(message: string, i: number): Markup {
  return markup`    <testcase classname="credip.campaign" name="problem ${i + 1}"><error message="${message}"/></testcase>\n`;
}
