/** An engine that does whatever the `program` of a request says, so that each way to misbehave can be tried. */
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";

const zero = { exact: "0", decimal: "0" };
const say = (line) => process.stdout.write(`${line}\n`);
const answer = (posterior) =>
  say(JSON.stringify({ status: "exact", posterior, violation: zero, divergence: zero, queries: [] }));
const forever = () => setInterval(() => {}, 1000);

const ACTS = {
  pid: () => answer(`${process.pid}`),
  work: () => answer(process.env.CREDIP_MAX_WORK),
  say: (line) => say(line),
  twice: () => process.stdout.write('{"error": {"code": "limit"}}\nsurplus\n'),
  hang: forever,
  crash: () => process.stderr.write("division by zero\n", () => process.exit(7)),
  chatter: () => process.stderr.write("x".repeat(1_000_000), () => answer("1")),
  endless: function flood() {
    process.stdout.write("x".repeat(2 ** 20), flood);
  },
  grandchild: () => {
    const stubborn = "process.on('SIGTERM', () => {}); setInterval(() => {}, 1000)";
    answer(`${spawn(process.execPath, ["-e", stubborn], { stdio: "inherit" }).pid}`);
  },
};

createInterface({ input: process.stdin }).on("line", (line) => {
  const { command, program, queries } = JSON.parse(line);
  if (command === "describe") say(process.argv[2] ?? '{"protocol": 1, "name": "scripted"}');
  else ACTS[program](...queries);
});
