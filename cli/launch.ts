#!/usr/bin/env node
/**
 * The `credip` executable. A small `infer` would spend most of its time loading and compiling, so the engine's commands
 * run from one script with V8's compiled code beside it. Another version of Node rejects that code and compiles anew.
 */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import PRECOMPILED from "./precompiled.json" with { type: "json" };

if (PRECOMPILED.commands.includes(process.argv[2])) {
  const filename = join(__dirname, PRECOMPILED.script);
  // Loading compiled code takes time too, and the numeric path shares little with the algebra.
  const code = process.argv.includes("--numeric") ? PRECOMPILED.numericCode : PRECOMPILED.code;
  const cachedData = readFileSync(join(__dirname, code));
  // The script is ASCII, which this copies without decoding.
  new Script(readFileSync(filename, "latin1"), { filename, cachedData }).runInThisContext()(require);
} else {
  import("./main.js");
}
