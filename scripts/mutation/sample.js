/**
 * A Stryker plugin. Stryker can be told only which stretches of code to mutate, and a stretch may hold more mutants
 * than the one that was drawn. This checker turns those away, so they neither run nor count.
 */
import { readFileSync } from "node:fs";
import { relative } from "node:path";

export function identify({ fileName, location: { start, end }, replacement }) {
  return JSON.stringify([relative(".", fileName), start.line, start.column, end.line, end.column, replacement]);
}

const checker = {
  async init() {},
  async check(mutants) {
    const sample = new Set(JSON.parse(readFileSync(process.env.MUTATION_SAMPLE, "utf8")));
    const verdictOn = (mutant) =>
      sample.has(identify(mutant)) ? { status: "passed" } : { status: "compileError", reason: "not in the sample" };
    return Object.fromEntries(mutants.map((mutant) => [mutant.id, verdictOn(mutant)]));
  },
};

export const strykerPlugins = [{ kind: "Checker", name: "sample", value: checker }];
