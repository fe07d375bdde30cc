/** The text and the name of a corpus entry, format 1. */
import { createHash } from "node:crypto";
import { type } from "arktype";
import type { Failure } from "../records/tasks.js";

export const FORMAT = 1;

export const Entry = type({
  format: "1",
  law: "string",
  "symptom?": "string",
  programs: "string[] >= 1",
  prior: "string",
  inputs: { "[string]": "string" },
  expected: "string",
  actual: "string",
  "native?": "unknown",
  engine: "string",
  seed: "number.integer",
});

export interface Provenance {
  readonly engine: string;
  readonly seed: number;
}

export function entryText(failure: Failure, { engine, seed }: Provenance): string {
  const { law, symptom, programs, prior, inputs, expected, actual, native } = failure;
  const entry: typeof Entry.infer = {
    format: FORMAT,
    law,
    symptom,
    programs,
    prior,
    inputs,
    expected,
    actual,
    native,
    engine,
    seed,
  };
  return `${JSON.stringify(entry, undefined, 2)}\n`;
}

/** From the law and the case alone, so that other seeds and engines that find the same case name the same file. */
export function entryStem({ law, programs, prior, inputs }: Failure): string {
  const sortedInputs = Object.entries(inputs).sort(([a], [b]) => (a < b ? -1 : 1));
  const hash = createHash("sha256").update(JSON.stringify([law, programs, prior, sortedInputs]));
  return `${law.toLowerCase().replace(/[^a-z0-9]+/g, "-")}-${hash.digest("hex").slice(0, 12)}`;
}
