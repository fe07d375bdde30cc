/** Runs the built command in a process of its own. */
import { spawnSync } from "node:child_process";
import { availableParallelism } from "node:os";
import { type Summary, summarize } from "./statistics.js";

/** Loaded before the command. It writes the resident kilobytes each second, and their peak at the end. */
const MEMORY_PROBE = `data:text/javascript,${encodeURIComponent(`
  import { writeSync } from "node:fs";
  import { isMainThread } from "node:worker_threads";
  if (isMainThread) {
    setInterval(() => writeSync(3, process.memoryUsage.rss() / 1024 + " "), 1000).unref();
    process.on("exit", () => writeSync(3, String(process.resourceUsage().maxRSS)));
  }`)}`;

export interface Run {
  readonly output: string;
  readonly milliseconds: number;
  /** With `probed`: the resident megabytes of each second, and then their peak. */
  readonly megabytes: readonly number[];
}

const pinning = (cores: number): string[] => ["taskset", "-c", `0-${cores - 1}`];

export function canPin(cores: number): boolean {
  const [program, ...words] = pinning(cores);
  return cores <= availableParallelism() && spawnSync(program, [...words, process.execPath, "-e", "0"]).status === 0;
}

/** With `cores`, the process stays on that many, and so do Node's helper threads. */
export function runNode(words: readonly string[], { probed, cores }: { probed?: boolean; cores?: number } = {}): Run {
  const [program, ...rest] = [
    ...(cores === undefined ? [] : pinning(cores)),
    process.execPath,
    ...(probed ? ["--import", MEMORY_PROBE] : []),
    ...words,
  ];
  const start = performance.now();
  const result = spawnSync(program, rest, {
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    encoding: "utf8",
    maxBuffer: 2 ** 29,
  });
  const milliseconds = performance.now() - start;
  if (result.error) throw result.error;
  if (result.signal) throw new Error(`ended by ${result.signal}`);
  const megabytes = (result.output[3] ?? "").split(" ").map((kilobytes) => Number(kilobytes) / 1024);
  return { output: result.stdout || result.stderr, milliseconds, megabytes };
}

export function peakOf({ megabytes }: Run): number {
  return megabytes[megabytes.length - 1];
}

/** Each run is paired with one of `node -e 0`, so that a change in the machine's load meets both. */
export function timeProcess(words: readonly string[], repetitions: number): { time: Summary; ratio: Summary } {
  const pairs = Array.from({ length: repetitions }, () => [
    runNode(words).milliseconds,
    runNode(["-e", "0"]).milliseconds,
  ]);
  return { time: summarize(pairs.map(([time]) => time)), ratio: summarize(pairs.map(([time, empty]) => time / empty)) };
}
