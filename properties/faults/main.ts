/** `npm run faults`: hunts each seeded fault on each seed, and prints a table. Exits with 1 if one survives. */
import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";
import { tuneV8 } from "../campaign/executors/v8-settings.js";
import { type Hunt, hunt } from "../campaign/hunt.js";
import { sizeOf } from "../cases/features.js";
import { builtInEngine } from "../engines/built-in.js";
import type { Fault } from "./fault.js";
import { FAULTS } from "./index.js";

const USAGE = "Usage: npm run faults -- [--seed N]... [--time SECONDS] [--show] [--list] [FAULT]...";

function readArguments() {
  try {
    const { values, positionals } = parseArgs({
      allowPositionals: true,
      options: {
        seed: { type: "string", multiple: true, default: ["1"] },
        time: { type: "string", default: "30" },
        show: { type: "boolean", default: false },
        list: { type: "boolean", default: false },
      },
    });
    const [seeds, seconds] = [values.seed.map(Number), Number(values.time)];
    if (!seeds.every(Number.isSafeInteger) || !(seconds > 0))
      throw new Error("A seed is a whole number, and the time is positive.");
    const unknown = positionals.find((wanted) => !FAULTS.some(({ name }) => name === wanted));
    if (unknown)
      throw new Error(`There is no fault ${unknown}. The faults: ${FAULTS.map(({ name }) => name).join(", ")}.`);
    return {
      seeds,
      seconds,
      show: values.show,
      list: values.list,
      faults: FAULTS.filter(({ name }) => positionals.length === 0 || positionals.includes(name)),
    };
  } catch (error) {
    console.error(`${error instanceof Error ? error.message : error}\n${USAGE}`);
    return process.exit(2);
  }
}

function printRow(...cells: string[]): void {
  console.log(`| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`);
}

function printHead(...columns: string[]): void {
  printRow(...columns);
  printRow(...columns.map(() => "---"));
}

function printHunts({ name, description }: Fault, hunts: readonly Hunt[]): void {
  printRow(
    name,
    description,
    [...new Set(hunts.map(({ finding }) => finding?.law ?? "SURVIVED"))].join(", "),
    hunts.map(({ cases }) => cases).join(", "),
    hunts.map(({ seconds }) => seconds.toFixed(1)).join(", "),
    hunts.map(({ finding }) => (finding ? sizeOf(finding) : "-")).join(", "),
  );
}

function medianAndWorst(values: readonly number[], digits: number): string {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  const median = (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
  return `median ${median.toFixed(digits)}, worst ${Math.max(...values).toFixed(digits)}`;
}

function printSummary(hunts: readonly Hunt[]): void {
  const found = hunts.flatMap(({ finding, ...effort }) => (finding ? [{ ...effort, size: sizeOf(finding) }] : []));
  console.log(`\n${found.length} of ${hunts.length} hunts found their fault.`);
  if (found.length === 0) return;
  const column = (name: "cases" | "seconds" | "size") => found.map((each) => each[name]);
  console.log(`- Cases until the first failure: ${medianAndWorst(column("cases"), 0)}.`);
  console.log(`- Seconds until the first failure, without shrinking: ${medianAndWorst(column("seconds"), 1)}.`);
  console.log(`- Statements after shrinking: ${medianAndWorst(column("size"), 0)}.`);
}

const { seeds, seconds, show, list, faults } = readArguments();
if (list) {
  printHead("Fault", "What is wrong");
  for (const { name, description } of faults) printRow(name, description);
} else {
  tuneV8();
  const machine = `${availableParallelism()} cores of ${cpus()[0]?.model ?? "an unknown processor"}`;
  console.log(`Node ${process.versions.node} on one of ${machine}. Seeds: ${seeds.join(", ")}.\n`);
  printHead("Fault", "What is wrong", "Found by", "Cases", "Seconds", "Statements");
  const all: Hunt[] = [];
  for (const fault of faults) {
    const hunts = [];
    for (const seed of seeds) hunts.push(await hunt(fault.apply(builtInEngine()), { seed, seconds }));
    printHunts(fault, hunts);
    for (const { finding } of show ? hunts : []) if (finding) console.log(finding);
    all.push(...hunts);
  }
  printSummary(all);
  if (all.some(({ finding }) => !finding)) process.exitCode = 1;
}
