/** The real engine behind the protocol, with whatever flaws its flags ask for. */
import { appendFileSync, existsSync, readdirSync, writeFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { parseArgs } from "node:util";
import { builtInEngine } from "credip/testing";
import { plant } from "./planted.js";

const text = { type: "string" };
const { values: flags } = parseArgs({
  options: {
    fault: { ...text, multiple: true, default: [] },
    // Each of these takes the word in a program that sets it off.
    crash: text,
    hang: text,
    refuse: text,
    message: text,
    features: text,
    // It gives an error that names the word as its cause.
    panic: { ...text, multiple: true, default: [] },
    native: { type: "boolean" },
    float: { type: "boolean" },
    // The commands that it calls unsupported, and the file to which it appends each request.
    lacks: text,
    log: text,
    // It writes its process id to the file `stalled` and hangs: at this request, or at this unshrunk entry.
    stall: text,
    "stall-at-entry": text,
  },
});

const engine = plant(builtInEngine(), ...flags.fault);
const forever = () => new Promise(() => setInterval(() => {}, 1000));
const rounded = (_, value) =>
  flags.float && value?.decimal
    ? { decimal: value.decimal === "oo" ? "oo" : Number(value.decimal).toPrecision(12) }
    : value;
const unshrunk = new Set();
function unshrunkSoFar() {
  for (const name of existsSync("corpus") ? readdirSync("corpus") : [])
    if (/^[^.].*unshrunk.*json$/.test(name)) unshrunk.add(name);
  return unshrunk.size;
}
const isAtEntry = (number) => number && unshrunkSoFar() >= Number(number);
let requests = 0;

async function answer({ command, ...request }) {
  if (command === "describe") {
    return { protocol: 1, name: "test engine", features: flags.features?.split(","), tolerance: flags.float && 1e-9 };
  }
  if (flags.log) appendFileSync(flags.log, `${JSON.stringify(request)}\n`);
  if (flags.lacks?.includes(command)) return { error: { code: "unsupported", message: "no such command" } };
  const holds = (word) => word !== undefined && (request.program ?? request.programs.join()).includes(word);
  if (++requests === Number(flags.stall) || isAtEntry(flags["stall-at-entry"])) {
    writeFileSync("stalled", `${process.pid}`);
    await forever();
  }
  if (holds(flags.hang)) await forever();
  if (holds(flags.crash)) await new Promise(() => process.stderr.write(flags.message ?? "oops", () => process.exit(1)));
  if (holds(flags.refuse)) return { error: { code: "unsupported", message: "not here" } };
  const cause = flags.panic.find(holds);
  const reply = cause ? { error: { code: "crash", message: `at ${requests}`, cause } } : await engine[command](request);
  return flags.native ? { ...reply, native: `<own> ${request.program}` } : reply;
}

for await (const line of createInterface({ input: process.stdin })) {
  process.stdout.write(`${JSON.stringify(await answer(JSON.parse(line)), rounded)}\n`);
}
