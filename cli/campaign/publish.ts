import { conclusionOf, type Report } from "../../properties/campaign/reports/report.js";
import { reportText } from "../../properties/campaign/reports/text.js";
import { writeReports } from "../../properties/campaign/reports/write.js";
import { EXIT, print, printable, printJson } from "../terminal/output.js";
import { INTERRUPTED, note } from "./process.js";

const EXIT_CODES = {
  findings: EXIT.refuted,
  problems: EXIT.wrongCall,
  interrupted: INTERRUPTED,
  unchecked: EXIT.undecided,
  passed: EXIT.answer,
} as const;

/** Writes the report's files, prints it, and sets the exit code. */
export function publish(
  report: Report,
  { reports, json }: { readonly reports: string; readonly json?: boolean },
): void {
  const known = report.problems.length;
  const page = writeReports(report, reports).at(-1);
  for (const problem of report.problems.slice(known)) note(`error: ${problem}`);
  if (json) printJson(report);
  else
    print(reportText(report) + (page?.endsWith(".html") ? printable(`\nReport: ${page} (also .json and .xml)`) : ""));
  process.exitCode = EXIT_CODES[conclusionOf(report)];
}
