/** A report as one HTML page, with no script and nothing to fetch. */

import type { Case } from "../../cases/case.js";
import { comparisonChart, sizeChart } from "./charts.js";
import { type Content, type Markup, markup } from "./markup.js";
import { commonestFirst, listCounts, number, percent, plural } from "./numbers.js";
import { conclusionOf, type LawReport, type Report, type ReportedFinding, total } from "./report.js";
import { STYLE } from "./style.js";
import { skippedShare } from "./sufficiency.js";
import * as say from "./wording.js";

export function reportHtml(report: Report): string {
  const { findings, abandoned } = report;
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>credip: ${say.headline(report)}</title>
<style>${STYLE}</style>
<main>
${summary(report)}
${section(
  "Problems",
  say.troubles(report).map((trouble) => markup`<p class="card problems">${trouble}</p>`),
)}
${section("Findings", findings.map(findingCard))}
${section("Against the baseline", baselineCards(report))}
${section("Laws", [lawTable(say.lawsToShow(report), say.remarks(report))])}
${section(
  "Abandoned cases",
  abandoned.map((lost) => caseCard(`Case ${lost.index}: ${lost.reason}`, lost, [])),
)}
${section("Coverage", [coverageCard(report)])}
${section("Program sizes", [markup`<div class="card"><p class="faint">Cases by their number of statements.</p>${sizeChart(report.sizes)}</div>`])}
</main>
</html>
`.source;
}

function section(title: string, contents: readonly Markup[]): Content {
  return contents.length > 0 && markup`<section><h2>${title}</h2>\n${contents}</section>`;
}

function summary(report: Report): Markup {
  const { laws, shards, exhaustive, seconds } = report;
  const { checks, skipped } = skippedShare(report);
  const tiles = [
    ["cases", number(report.cases)],
    ["checks of a law", number(checks)],
    ["failed", number(total(laws, "failed"))],
    ["skipped", percent(skipped, checks)],
    ["time-outs", number(report.timeouts)],
    ["seconds", number(Math.round(seconds * 10) / 10)],
  ];
  const facts = [
    `credip ${report.command} on ${report.engine}`,
    report.command === "fuzz" && !exhaustive && `seed ${report.seed}`,
    shards && `shard ${shards.numbers.join(", ")} of ${shards.of}`,
    `${report.started.slice(0, 16).replace("T", " ")} UTC`,
  ];
  return markup`<header><p class="faint">${facts.filter(Boolean).join(" · ")}</p>
<h1 class="${conclusionOf(report)}">${say.headline(report)}</h1>
<div class="tiles">${tiles.map(([label, value]) => markup`<div class="card"><b>${value}</b><small>${label}</small></div>`)}</div>
<div class="card">${exhaustive && markup`<p>${say.describeSpace(exhaustive, report.cases)}</p>`}<small>To repeat it</small><pre class="command">${report.repeat}</pre></div>
</header>`;
}

function caseBody({ programs }: Case, facts: readonly [string, string][]): Markup {
  return markup`<div>${programs.map((program) => markup`<pre class="program">${program.trimEnd()}</pre>`)}
<dl>${facts.map(([name, value]) => markup`<dt>${name}</dt><dd>${value}</dd>`)}</dl></div>`;
}

function caseCard(title: string, testCase: Case, facts: readonly [string, string][]): Markup {
  return markup`<article class="card"><h3>${title}</h3>${caseBody(testCase, [...say.inputsOf(testCase), ...facts])}</article>\n`;
}

function findingCard(finding: ReportedFinding): Markup {
  const { comparison = [], replay, native } = finding;
  return markup`<article class="card finding"><h3>${say.titleOf(finding)}</h3>
<div class="beside">${caseBody(finding, say.factsOf(finding))}${comparison.length > 0 && comparisonChart(comparison)}</div>
${native !== undefined && markup`<small>In the engine's own language</small><pre class="program">${native.trimEnd()}</pre>`}
${replay === undefined ? markup`<p class="problems">It is not in the corpus.</p>` : markup`<pre class="command">${replay}</pre>`}
</article>\n`;
}

function baselineCards({ baseline }: Report): Markup[] {
  if (!baseline) return [];
  const { engine, compared, counts, changes } = baseline;
  return [
    markup`<p class="card">${engine}, on ${plural(compared, "request")}: ${listCounts(counts) || "no change"}.</p>`,
    ...changes.map((change) =>
      caseCard(say.describeChange(change), change, [
        ["baseline", change.before],
        ["engine", change.after],
      ]),
    ),
  ];
}

function lawTable(laws: readonly LawReport[], remarks: readonly string[]): Markup {
  const rows = laws.map(
    ({
      name,
      statement,
      theorem,
      passed,
      exact = 0,
      withinInterval = 0,
      failed,
      known = 0,
      skipped,
      skips,
      tags,
    }) => markup`<tr>
<td><b>${name}</b><small>${statement}</small>${Object.keys(tags).length > 0 && markup`<small><i>Passed: ${listCounts(tags)}</i></small>`}</td>
<td><small>${theorem}</small></td>
<td class="count">${number(passed)}${exact + withinInterval > 0 && markup`<small>${number(exact)} exact</small><small>${number(withinInterval)} within an interval</small>`}</td>
<td class="count${failed > 0 && " findings"}">${number(failed)}${known > 0 && markup`<small>${number(known)} known</small>`}</td>
<td class="count">${number(skipped)}</td>
<td>${commonestFirst(skips).map(([reason, count]) => markup`<small>${reason}: ${number(count)}</small>`)}</td></tr>\n`,
  );
  return markup`<div class="card"><table>
<tr><th width="38%">Law</th><th width="24%">Theorem</th><th class="count">Passed</th><th class="count">Failed</th><th class="count">Skipped</th><th>Why skipped</th></tr>
${rows}</table>${remarks.map((remark) => markup`<p class="faint">${remark}</p>`)}</div>`;
}

function coverageCard({ coverage, cases }: Report): Markup {
  const rows = Object.entries(coverage).map(
    ([feature, count]) =>
      markup`<div class="${count === 0 && "unchecked"}"><span>${feature}</span><span><i style="width: ${percent(count, cases)}"></i></span><span class="count">${number(count)}</span></div>\n`,
  );
  return markup`<div class="card"><p class="faint">Cases that hold each construct.</p><div class="coverage">${rows}</div></div>`;
}
