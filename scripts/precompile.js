/** Saves V8's compiled code for the engine's commands. V8 compiles a function when it first runs, so some calls run first. */
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { setImmediate } from "node:timers/promises";
import { Script } from "node:vm";

const CALLS = [
  ...["two-dice", "test-result", "switchboard", "odd-heads"].map((name) => ["infer", `examples/${name}.pgcl`]),
  ["infer", "examples/hidden-markov.pgcl", "--numeric", "--precision", "1e-3"],
  ["infer", "bench/programs/lost-mail.pgcl", "--numeric"],
  ["check", "examples/retries.pgcl", "examples/retries.template.pgcl", "--json"],
];

const precompiled = JSON.parse(readFileSync("cli/precompiled.json", "utf8"));
const script = new Script(readFileSync(`dist/${precompiled.script}`, "utf8"));
for (const call of CALLS) {
  process.argv.splice(2, Number.POSITIVE_INFINITY, ...call);
  script.runInThisContext()(createRequire(import.meta.url));
  await setImmediate();
}
writeFileSync(`dist/${precompiled.code}`, script.createCachedData());
// Whether the answers were right is for the tests to say.
process.exitCode = 0;
