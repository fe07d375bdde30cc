/**
 * A campaign spreads its time over thousands of functions. By default V8 optimizes each of them early, with many others
 * inlined, and that compiling takes more time than the cases do. So it should optimize later, and inline less.
 */
import { setFlagsFromString } from "node:v8";

const LESS_INLINING = ["--max-inlined-bytecode-size=80", "--max-inlined-bytecode-size-cumulative=150"];

/** For the V8 of Node 20, 22 and 24. V8 renames its flags and complains of unknown ones, so any other gets none. */
const SETTINGS: Readonly<Record<string, readonly string[]>> = {
  "11.3": ["--interrupt-budget=600000", ...LESS_INLINING],
  "12.4": ["--invocation-count-for-turbofan=20000", ...LESS_INLINING],
  "13.6": ["--invocation-count-for-turbofan=20000", ...LESS_INLINING],
};

export function settingsFor(v8: string): readonly string[] {
  return SETTINGS[v8.split(".", 2).join(".")] ?? [];
}

/** It holds for the whole process, so call it before any thread starts. A flag on Node's command line is kept. */
export function tuneV8(): void {
  const nameOf = (flag: string) => flag.split("=")[0].replaceAll("_", "-");
  const given = process.execArgv.map(nameOf);
  for (const flag of settingsFor(process.versions.v8)) if (!given.includes(nameOf(flag))) setFlagsFromString(flag);
}
