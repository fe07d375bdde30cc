import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const COMMAND = join(ROOT, "dist", "credip.js");

/** Runs the built command to its end. `json` parses its standard output. */
export function credip(words: string[], options: { input?: string | Uint8Array; cwd?: string; env?: object } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...words], {
    cwd: options.cwd ?? ROOT,
    input: options.input ?? "",
    env: { ...process.env, ...options.env },
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    timeout: 100_000,
  });
  return { status, stdout, stderr, json: () => JSON.parse(stdout) };
}

/** An empty folder, with a space in its path, that is removed after the current test. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "credip test "));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
