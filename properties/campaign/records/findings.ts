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

export const Triage = type({
  findings: Finding.array(),
  /** By law: failures that no finding explained, and those of them that shrank to a known finding. */
  unexplained: Counts,
  fruitless: Counts,
});
export type Triage = typeof Triage.infer;
