/** Whole processes of `infer` and `chain` on finite models, beside PRISM's in the same run. */
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { endsOf } from "../measuring/answers.js";
import { peakOf, runNode } from "../measuring/processes.js";
import { chosen, failure, type Settings } from "../measuring/settings.js";
import { figure, table } from "../measuring/table.js";
import { race, SUITE, type SuiteModel } from "../workloads/suite.js";

const COMMANDS = ["infer", "chain"];
const ENGINES = ["sparse", "explicit", "hybrid", "mtbdd"];
/** Its defaults end a large model for lack of memory or of iterations. */
const PRISM_FLAGS = ["-javamaxmem", "8g", "-cuddmaxmem", "8g", "-maxiters", "100000000"];
/** PRISM stops when its iterates change by a millionth, which bounds no error. */
const PRISM_PRECISION = 1e-4;
const GUARANTEED = 1e-9;
const RACES = [1e5, 1e6, 1e7];

interface Timed {
  readonly seconds: number;
  readonly value: number;
}

function ofCredip(command: string, file: string, settings: Settings): Timed & { megabytes: number } {
  const run = runNode([settings.command, command, file, "--json"], { probed: true });
  const answer = JSON.parse(run.output);
  if (answer.error) throw new Error(answer.error.message);
  const [low, high] = endsOf(answer.queries[0].value);
  if (!(high - low <= GUARANTEED * Math.max(1, high))) throw new Error(`${command} gives ${low} to ${high}`);
  return { seconds: run.milliseconds / 1000, value: low, megabytes: peakOf(run) };
}

/** The oracle may end without a narrow answer, but not with a different one. */
function ofChain(file: string, expected: number, settings: Settings): string {
  const run = runNode([settings.command, "chain", file, "--json"]);
  const { value } = JSON.parse(run.output).queries[0];
  const [low, high] = value.upper === "oo" ? [0, Infinity] : endsOf(value);
  const slack = GUARANTEED * Math.max(1, expected);
  if (low > expected + slack || high < expected - slack) throw new Error(`chain gives ${low} to ${high}`);
  return `${figure(run.milliseconds / 1000)}${high - low <= slack ? "" : ", too wide"}`;
}

/** Each engine gets the time of the best before it. */
function ofPrism(model: SuiteModel, prism: string, suite: string, timeout: number): Timed & { engine: string } {
  const words = [
    join(suite, model.file),
    "-pf",
    model.property,
    ...(model.constants ? ["-const", model.constants] : []),
  ];
  let best = { seconds: timeout, value: Number.NaN, engine: "" };
  for (const engine of new Set([model.likelyEngine, ...ENGINES])) {
    const start = performance.now();
    // The launcher is a script, so its whole group is ended.
    const { stdout } = spawnSync(
      "timeout",
      ["-s", "KILL", `${best.seconds}`, prism, ...words, ...PRISM_FLAGS, `-${engine}`],
      {
        encoding: "utf8",
      },
    );
    const [seconds, result] = [(performance.now() - start) / 1000, /^Result: (\S+)/m.exec(stdout ?? "")];
    if (result && seconds < best.seconds) best = { seconds, value: Number(result[1]), engine };
  }
  if (!best.engine) throw new Error(`no engine of PRISM answers within ${timeout} s`);
  return best;
}

export function finite(settings: Settings, scratch: string): void {
  const { prism, suite } = settings;
  const beside = prism && suite ? ["PRISM, s", "Its engine", "Relative difference"] : [];
  const row = table("Finite models", ["Model", "Value", ...COMMANDS.map((own) => `\`${own}\`, s`), ...beside]);
  const file = join(scratch, "model.pgcl");
  for (const model of chosen(SUITE, settings)) {
    try {
      writeFileSync(file, model.program);
      const { value, seconds } = ofCredip("infer", file, settings);
      const cells = [model.name, value.toPrecision(9), figure(seconds), ofChain(file, value, settings)];
      if (prism && suite) {
        const theirs = ofPrism(model, prism, suite, settings.timeout);
        const difference = Math.abs(theirs.value / value - 1);
        if (!(difference <= PRISM_PRECISION)) throw new Error(`PRISM says ${theirs.value}, and credip ${value}`);
        cells.push(figure(theirs.seconds), theirs.engine, difference.toPrecision(1));
      }
      row(...cells);
    } catch (error) {
      row(model.name, failure(error));
    }
  }
}

export function acyclic(settings: Settings, scratch: string): void {
  const row = table("A chain without cycles", ["States", ...COMMANDS.flatMap((own) => [`\`${own}\`, s`, "Peak MB"])]);
  const file = join(scratch, "race.pgcl");
  for (const states of RACES) {
    try {
      writeFileSync(file, race(states));
      const runs = COMMANDS.map((command) => ofCredip(command, file, settings));
      if (runs.some(({ value }) => Math.abs(value - 0.5) > GUARANTEED)) throw new Error("a wrong answer");
      row(
        states.toLocaleString("en"),
        ...runs.flatMap(({ seconds, megabytes }) => [figure(seconds), figure(megabytes)]),
      );
    } catch (error) {
      row(states.toLocaleString("en"), failure(error));
    }
  }
}
