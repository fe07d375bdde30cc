/** `npm run faults`: hunts each seeded fault on each seed, and prints a table. Exits with 1 if one survives. */
import { parseArgs } from "node:util";
import { hunt } from "../campaign/hunt.js";
import { sizeOf } from "../cases/features.js";
import { builtInEngine } from "../engines/built-in.js";
import { FAULTS } from "./index.js";

const USAGE = "Usage: npm run faults -- [--seed N]... [--time SECONDS] [--show] [FAULT]...";

function readArguments() {
  try {
    const { values, positionals } = parseArgs({
      allowPositionals: true,
      options: {
        seed: { type: "string", multiple: true, default: ["1"] },
        time: { type: "string", default: "30" },
        show: { type: "boolean", default: false },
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
      faults: FAULTS.filter(({ name }) => positionals.length === 0 || positionals.includes(name)),
    };
  } catch (error) {
    console.error(`${error instanceof Error ? error.message : error}\n${USAGE}`);
    return process.exit(2);
  }
}

const { seeds, seconds, show, faults } = readArguments();
console.log("| Fault | Found by | Cases | Seconds | Statements |\n| --- | --- | --- | --- | --- |");
for (const { name, apply } of faults) {
  const hunts = [];
  for (const seed of seeds) hunts.push(await hunt(apply(builtInEngine()), { seed, seconds }));
  const columns = [
    name,
    [...new Set(hunts.map(({ finding }) => finding?.law ?? "SURVIVED"))].join(", "),
    hunts.map(({ cases }) => cases).join(", "),
    hunts.map((result) => result.seconds.toFixed(1)).join(", "),
    hunts.map(({ finding }) => (finding ? sizeOf(finding) : "-")).join(", "),
  ];
  console.log(`| ${columns.join(" | ")} |`);
  for (const { finding } of show ? hunts : []) if (finding) console.log(finding);
  if (hunts.some(({ finding }) => !finding)) process.exitCode = 1;
}
