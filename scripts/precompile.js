/** Saves V8's compiled code for the engine's commands. V8 compiles a function when it first runs, so some calls run first. */
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { setImmediate } from "node:timers/promises";
import { Script } from "node:vm";

const precompiled = JSON.parse(readFileSync("cli/precompiled.json", "utf8"));

const CALLS = {
  code: [
    ...["two-dice", "test-result", "switchboard", "odd-heads"].map((name) => ["infer", `examples/${name}.pgcl`]),
    ["check", "examples/retries.pgcl", "examples/retries.template.pgcl", "--json"],
  ],
  numericCode: [
    ["infer", "scripts/warm-up/counts.pgcl", "--numeric", "--precision", "1e-9", "--json"],
    ["infer", "examples/survey.pgcl", "--numeric", "--precision", "1e-9"],
  ],
};

// V8 would reuse the compiled functions of the same text, so each kind of call needs a process of its own.
const [, , kind] = process.argv;
const script = new Script(readFileSync(`dist/${precompiled.script}`, "utf8"));
// The command ends the process when it has answered.
process.exit = () => undefined;
// V8 rejects code that was saved under other settings, and the command changes them only after loading it.
process.getBuiltinModule = () => undefined;
for (const call of CALLS[kind]) {
  process.argv.splice(2, Number.POSITIVE_INFINITY, ...call);
  script.runInThisContext()(createRequire(import.meta.url));
  await setImmediate();
}
writeFileSync(`dist/${precompiled[kind]}`, script.createCachedData());
// Whether the answers were right is for the tests to say.
process.exitCode = 0;
