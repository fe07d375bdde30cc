import { execFileSync, spawn } from "node:child_process";
import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { COMMAND } from "./command.js";

/** A shell command that runs `words` with this Node. */
export function nodeCommand(...words: string[]): string {
  return [process.execPath, ...words].map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" ");
}

/** Waits for a condition, however busy the machine is. */
export function until<T>(condition: () => T) {
  return vi.waitUntil(condition, { timeout: 100_000, interval: 25 });
}

/** A process that has ended but was not yet collected does not run. */
export function isRunning(pid: number): boolean {
  try {
    return !execFileSync("ps", ["-o", "stat=", "-p", `${pid}`], { encoding: "utf8" }).includes("Z");
  } catch (error) {
    if (error.status === 1) return false;
    throw error;
  }
}

/** Starts a program, which is killed at the end of the test if it still runs. */
export function start(file: string, words: string[], cwd?: string) {
  const child = spawn(file, words, { cwd });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  const ended = new Promise<typeof output & { status: number | null }>((resolve) =>
    child.on("close", (status) => resolve({ ...output, status })),
  ).then((result) => ({ ...result, json: () => JSON.parse(result.stdout) }));
  const kill = (signal: NodeJS.Signals = "SIGKILL") => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(async () => void (await kill()));
  return { output, ended, kill };
}

export function startCredip(words: string[], cwd: string) {
  return start(process.execPath, [COMMAND, ...words], cwd);
}

/** The path of the first of these programs that is installed. Its absence is said aloud, and is an error in CI. */
export function optionalProgram(...names: string[]): string | undefined {
  const paths = names.flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)));
  const found = paths.find(isExecutable);
  if (found === undefined && process.env.CI === "true")
    throw new Error(`CI needs ${names[0]}, which is not installed.`);
  if (found === undefined) process.stderr.write(`Skipping the tests that need ${names[0]}: it is not installed.\n`);
  return found;
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
