/** Whole processes of the numeric path, beside another tool's in the same run. */
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { InferAnswer } from "../../src/contract/answers.js";
import { endsOf } from "../measuring/answers.js";
import { peakOf, runNode, timeProcess } from "../measuring/processes.js";
import { chosen, failure, type Settings } from "../measuring/settings.js";
import { figure, table, withSpread } from "../measuring/table.js";
import { jobsIn } from "../workloads/jobs.js";
import { MODELS } from "../workloads/models.js";

const PRECISION = 1e-9;
const FACTOR = 10;
/** For a plain sum in doubles. */
const TOLERANCE = 1e-10;

interface Workload {
  readonly name: string;
  readonly text: string;
  /** Of the first query. */
  expected?(): number;
}

const holds = ([low, high]: readonly number[], value: number): boolean =>
  low - TOLERANCE * Math.abs(low) <= value && value <= high + TOLERANCE * Math.abs(high);

/** One run of another tool, which gets the model's name as `$1`. */
function timeBeside(command: string, name: string, seconds: number): string {
  const start = performance.now();
  const { status, signal, error } = spawnSync("sh", ["-c", `exec ${command}`, "sh", name], {
    stdio: "ignore",
    timeout: 1000 * seconds,
  });
  const time = figure(performance.now() - start);
  return error ? `over ${time}` : status === 0 ? time : `ended by ${signal ?? `code ${status}`}`;
}

function workloadsOf(settings: Settings): Workload[] {
  const own = MODELS.flatMap(({ name, usualSize, program, answer }) =>
    [usualSize, FACTOR * usualSize].map((size) => ({
      name: `${name}, ${size} counts`,
      text: program(size),
      expected: () => answer(size),
    })),
  );
  const given = settings.hasOwnPrograms ? jobsIn(settings.programs) : [];
  return chosen([...given.map(({ name, texts: [text] }) => ({ name, text })), ...own], settings);
}

export function models(settings: Settings, scratch: string): void {
  const { beside } = settings;
  const columns = [
    "Model",
    "ms",
    "Times `node -e 0`",
    "Peak MB",
    "Relative width",
    ...(beside ? ["Other tool, ms"] : []),
  ];
  const row = table("Models, with `--numeric`", columns);
  const file = join(scratch, "model.pgcl");
  for (const { name, text, expected } of workloadsOf(settings)) {
    try {
      writeFileSync(file, text);
      const words = [settings.command, "infer", file, "--numeric", "--precision", `${PRECISION}`, "--json"];
      const first = runNode(words, { probed: true });
      const answer: InferAnswer & { error?: Error } = JSON.parse(first.output);
      if (answer.error || answer.warnings) throw new Error(answer.error?.message ?? answer.warnings?.[0]);
      const ends = endsOf(answer.queries[0].value);
      if (expected && !holds(ends, expected())) throw new Error(`${ends.join(" to ")} misses ${expected()}`);
      const { time, ratio } = timeProcess(words, settings.repetitions);
      const width = ((ends[1] - ends[0]) / ends[1]).toPrecision(1);
      const theirs = beside ? [timeBeside(beside, name, settings.timeout)] : [];
      row(name, withSpread(time), withSpread(ratio), figure(peakOf(first)), width, ...theirs);
    } catch (error) {
      row(name, failure(error));
    }
  }
}
