/** What is timed: an `infer` of one file, or a `check` of two. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Engine, Refusal } from "../../properties/engines/engine.js";
import type { InferAnswer, VerdictAnswer } from "../../src/contract/answers.js";
import { check, infer } from "../../src/index.js";
import { decodeSource } from "../../src/language/source.js";

export interface Job {
  readonly name: string;
  /** A program, or a loop and its invariant. */
  readonly files: readonly string[];
  readonly texts: readonly string[];
}

export type Answer = InferAnswer | VerdictAnswer;

const INVARIANT_ENDINGS = ["_invariant.pgcl", ".invariant.pgcl"];

export function jobsIn(folder: string): Job[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".pgcl") && !INVARIANT_ENDINGS.some((ending) => path.endsWith(ending)))
    .sort()
    .map((path) => {
      const file = join(folder, path);
      const invariant = INVARIANT_ENDINGS.map((ending) => file.replace(/\.pgcl$/, ending)).find(existsSync);
      const files = invariant ? [file, invariant] : [file];
      return {
        name: basename(file, ".pgcl"),
        files,
        texts: files.map((each) => decodeSource(readFileSync(each), each)),
      };
    });
}

/** From the text to the answer. Nothing is kept between two calls. */
export function solve({ texts: [program, invariant] }: Job): Answer {
  return invariant === undefined ? infer(program) : check(program, invariant);
}

export function ask(peer: Engine, { texts: [program, invariant] }: Job): Promise<Answer | Refusal> {
  if (invariant === undefined) return peer.infer({ program, queries: [], normalize: true });
  return peer.check({ programs: [program, invariant] });
}

export function wordsOf({ files }: Job): string[] {
  return [files.length === 1 ? "infer" : "check", ...files, "--json"];
}
