/** Starts an engine, never through a shell. A time-out is the harness's job: it ends the adapter with its children. */

import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { limit } from "./adapter.js";

const MOST_OUTPUT = 2 ** 25;
const STDERR_KEPT = 2000;

export interface Run {
  readonly stdout: string;
  readonly stderr: string;
  /** How it ended, unless that was well. */
  readonly failure?: string;
}

export function run(command: string, words: readonly string[], cwd?: string): Run {
  const { error, stdout, stderr, status, signal } = spawnSync(command, words, {
    cwd,
    encoding: "utf8",
    maxBuffer: MOST_OUTPUT,
  });
  if (error && Object(error).code === "ENOBUFS") limit(`an answer of more than ${MOST_OUTPUT} bytes`);
  if (error) throw new Error(`cannot run \`${command}\`: ${error.message}`);
  return { stdout, stderr, ...(status !== 0 && { failure: signal ?? `exit code ${status}` }) };
}

/** The file's name is the last word of the command. */
export function runOnFile(command: string, flags: readonly string[], file: string, text: string): Run {
  const folder = mkdtempSync(join(tmpdir(), "credip-"));
  try {
    writeFileSync(join(folder, file), text);
    return run(command, [...flags, file], folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** A file under `adapters/`. The build puts this code in `dist/lib/`, which is as deep as its source. */
export const shippedFile = (path: string) => fileURLToPath(new URL(`../../adapters/${path}`, import.meta.url));

/** An engine that is slow to start. A small driver keeps it running, and answers one line of JSON with another. */
export class Driver {
  private running?: { child: ChildProcessWithoutNullStreams; lines: AsyncIterator<string>; ended: Promise<string> };

  constructor(
    private readonly command: string,
    private readonly words: readonly string[],
    private readonly env = process.env,
  ) {}

  /** Throws if the driver ends. The next call starts it again. */
  async ask<Reply>(request: object): Promise<Reply> {
    this.running ??= this.start();
    const { child, lines, ended } = this.running;
    child.stdin.write(`${JSON.stringify(request)}\n`);
    const { done, value } = await lines.next();
    if (!done) return JSON.parse(value);
    this.running = undefined;
    throw new Error(`\`${this.command}\` ended: ${await ended}`);
  }

  close(): void {
    this.running?.child.stdin.end();
  }

  private start() {
    const child = spawn(this.command, this.words, { env: this.env });
    let stderr = "";
    child.stderr.setEncoding("utf8").on("data", (text: string) => {
      stderr = (stderr + text).slice(-STDERR_KEPT);
    });
    child.stdin.on("error", () => {});
    const ended = new Promise<string>((resolve) => {
      child.on("error", ({ message }) => resolve(message));
      child.on("close", (code, signal) => resolve(stderr.trim() || (signal ?? `exit code ${code}`)));
    });
    return { child, ended, lines: createInterface({ input: child.stdout })[Symbol.asyncIterator]() };
  }
}
