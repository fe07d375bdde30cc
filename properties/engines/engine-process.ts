/** One run of an engine's command: a line in, a line out, and no process left behind. */
import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from "node:child_process";
import type { Refusal } from "./engine.js";
import { LineSplitter } from "./lines.js";
import { excerpt, refusal } from "./refusals.js";
import { within } from "./within.js";

export const LINE_LIMIT = 32 * 2 ** 20;
const STDERR_KEPT = 2000;
/** How long a process has for its last output, or to leave by itself. */
const GRACE_MS = 500;

/**
 * Runs the command, `$1`, beside a guard that waits for descriptor 3 to close and then ends their process group.
 * The system closes that descriptor however we end, so not even `kill -9` leaves an engine running.
 */
const GUARDED = '{ read _ <&3; kill -s KILL 0; } </dev/null >/dev/null 2>&1 & exec /bin/sh -c "$1" 3<&-';

function start(command: string, env: NodeJS.ProcessEnv): ChildProcessWithoutNullStreams {
  if (process.platform === "win32") return spawn(command, { shell: true, env, windowsHide: true });
  const stdio = ["pipe", "pipe", "pipe", "pipe"] as const;
  return spawn("/bin/sh", ["-c", GUARDED, "sh", command], { env, detached: true, stdio: [...stdio] });
}

export class EngineProcess {
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly exited: Promise<void>;
  private readonly lines = new LineSplitter(LINE_LIMIT);
  private stderr = "";
  private waiting?: (reply: string | Refusal) => void;
  /** Why the process can answer no more. */
  private failure?: Refusal;

  constructor(command: string, env: NodeJS.ProcessEnv) {
    this.child = start(command, env);
    const { stdin, stdout, stderr } = this.child;
    // A broken pipe is reported once, as the exit that caused it.
    for (const stream of this.child.stdio) stream?.on("error", () => {});
    stdout.on("data", (chunk: Buffer) => {
      for (const line of this.lines.push(chunk)) this.receive(line);
    });
    stderr.setEncoding("utf8").on("data", (text: string) => {
      this.stderr = (this.stderr + text).slice(-STDERR_KEPT);
    });
    this.child.on("error", (error) => this.fail(refusal("crash", error.message)));
    this.exited = new Promise((resolve) => this.child.on("exit", resolve).on("error", resolve));
    const drained = [stdout, stderr].map((stream) => new Promise((done) => stream.on("close", done)));
    void this.exited.then(async () => {
      await within(GRACE_MS, drained);
      stdin.destroy();
      for (const line of this.lines.flush()) this.receive(line);
      this.fail(refusal("crash", this.describeExit()));
    });
  }

  /** After a refusal the process is gone. */
  ask(line: string, seconds: number): Promise<string | Refusal> {
    if (this.failure) return Promise.resolve(this.failure);
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.fail(refusal("timeout", `no answer within ${seconds} s`)), seconds * 1000);
      this.waiting = (reply) => {
        clearTimeout(timer);
        this.waiting = undefined;
        resolve(reply);
      };
      this.stderr = "";
      this.child.stdin.write(`${line}\n`);
    });
  }

  /** Lets the engine see the end of its input, and then ends whatever is left of it. */
  async close(): Promise<void> {
    this.child.stdin.end();
    await within(GRACE_MS, [this.exited]);
    this.kill();
    await this.exited;
  }

  kill(): void {
    this.fail(refusal("crash", "the engine was stopped"));
  }

  private receive(line: string | undefined): void {
    if (line === undefined) this.fail(refusal("malformed", `a line of more than ${LINE_LIMIT} bytes`));
    else if (this.waiting) this.waiting(line);
    else this.fail(refusal("malformed", `a line that answers no request: ${excerpt(line)}`));
  }

  private fail(failure: Refusal): void {
    if (this.failure) return;
    this.failure = failure;
    killTree(this.child.pid);
    for (const stream of this.child.stdio) stream?.destroy();
    this.waiting?.(failure);
  }

  private describeExit(): string {
    const { exitCode, signalCode } = this.child;
    const cause = signalCode ? `was ended by ${signalCode}` : `exited with code ${exitCode}`;
    return [`the engine ${cause}`, this.stderr.trim()].filter(Boolean).join(": ");
  }
}

function killTree(pid: number | undefined): void {
  if (pid === undefined) return;
  try {
    if (process.platform === "win32") spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"]);
    else process.kill(-pid, "SIGKILL");
  } catch {
    // The group has already gone.
  }
}
