/** What a campaign has found, as plain data. */
import { type } from "arktype";
import { Count, Counts, Failure } from "./tasks.js";

export const Finding = Failure.merge({
  /** How many failing cases were put down to this finding. */
  occurrences: Count,
  shrunk: "boolean",
  /** Its corpus entry. Absent if that could not be written. */
  "file?": "string",
});
export type Finding = typeof Finding.infer;

/** An entry of `--known`. It explains failures only while it fails itself. */
export const KnownEntry = type({ file: "string", status: "'fails' | 'passes' | 'unchecked'", occurrences: Count });
export type KnownEntry = typeof KnownEntry.infer;

export const Known = type({
  paths: "string[]",
  entries: KnownEntry.merge({ "failure?": Failure }).array(),
  damaged: type({ file: "string", message: "string" }).array(),
});
export type Known = typeof Known.infer;

export const Triage = type({
  findings: Finding.array(),
  /** By law: failures that no finding explained, and those of them that shrank to a known finding. */
  unexplained: Counts,
  fruitless: Counts,
});
export type Triage = typeof Triage.infer;
