/** How time and memory grow when a program is ten times its usual size. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { enclose } from "../../oracles/index.js";
import { infer } from "../../src/index.js";
import { parseExpression } from "../../src/language/parse.js";
import { peakOf, runNode } from "../measuring/processes.js";
import { chosen, failure, type Settings } from "../measuring/settings.js";
import { type Summary, warmTime } from "../measuring/statistics.js";
import { figure, table, withSpread } from "../measuring/table.js";
import { FAMILIES, type Family } from "../workloads/families.js";

const FACTOR = 10;

function measure(family: Family, size: number, settings: Settings, scratch: string): { time: Summary; peak: number } {
  const program = family.program(size);
  const { value } = infer(program).queries[0];
  if (!value || !("exact" in value)) throw new Error(`no exact answer at size ${size}`);
  const error = enclose(parseExpression(`(${value.exact}) - (${family.answer(size)})`));
  if (error.lower.gt(0) || error.upper.lt(0)) throw new Error(`a wrong answer at size ${size}`);
  const file = join(scratch, "family.pgcl");
  writeFileSync(file, program);
  const peak = peakOf(runNode([settings.command, "infer", file, "--json"], { probed: true }));
  return { time: warmTime(() => infer(program), settings.seconds), peak };
}

export function growth(settings: Settings, scratch: string): void {
  const row = table("Growth", [
    "Family",
    "Size",
    "Warm ms",
    `At ${FACTOR} times`,
    "Time ratio",
    "Peak MB",
    `At ${FACTOR} times`,
  ]);
  for (const family of chosen(FAMILIES, settings)) {
    try {
      const [usual, large] = [1, FACTOR].map((factor) => measure(family, factor * family.usualSize, settings, scratch));
      const times = [withSpread(usual.time), withSpread(large.time), figure(large.time.median / usual.time.median)];
      row(family.name, String(family.usualSize), ...times, figure(usual.peak), figure(large.peak));
    } catch (error) {
      row(family.name, failure(error));
    }
  }
}
