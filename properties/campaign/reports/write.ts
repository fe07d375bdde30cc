import { join } from "node:path";
import { fileStem } from "../records/state.js";
import { causeOf, writeAtomically } from "../store/files.js";
import { reportHtml } from "./html.js";
import { reportJunit } from "./junit.js";
import type { Report } from "./report.js";

/** Writes every form, and returns the files. A failure is added to the report's `problems`. */
export function writeReports(report: Report, folder: string, stem = fileStem(report)): string[] {
  const forms = {
    json: `${JSON.stringify(report, undefined, 2)}\n`,
    xml: reportJunit(report),
    html: reportHtml(report),
  };
  const written: string[] = [];
  try {
    for (const [extension, text] of Object.entries(forms)) {
      const file = join(folder, `${stem}.${extension}`);
      writeAtomically(file, text);
      written.push(file);
    }
  } catch (error) {
    report.problems.push(`cannot write the report to ${folder}: ${causeOf(error)}`);
  }
  return written;
}
