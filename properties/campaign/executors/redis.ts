/** What both ends of the queue share. BullMQ is optional, so it is loaded only here, on demand. */
import { type } from "arktype";
import type { RedisOptions } from "bullmq";
import { messageOf } from "../../engines/refusals.js";
import { within } from "../../engines/within.js";
import { Engines, Task } from "../records/tasks.js";

export const QUEUE_NAME = "credip";
/** Closing waits for the server, which may be away. */
export const CLOSING_MS = 1000;

/** How a worker's refusal begins, to tell it from a task that went wrong. */
export const REFUSED = "refused: ";

/** A job names the engines that it expects, and never says how to start one. */
export const Job = type({ credip: "string", "engines?": Engines, task: Task, "+": "reject" });
export type Job = typeof Job.infer;

export async function loadBullMQ(): Promise<typeof import("bullmq")> {
  try {
    return await import("bullmq");
  } catch (error) {
    const missing = error instanceof Error && "code" in error && error.code === "ERR_MODULE_NOT_FOUND";
    throw missing ? new Error("--queue needs the optional package bullmq: run `npm install bullmq@5`") : error;
  }
}

/** A server's address. Only `connection` holds the password. */
export class RedisAddress {
  readonly connection: RedisOptions;
  /** Safe to print. */
  readonly name: string;
  private readonly secrets: string[];

  constructor(text: string) {
    try {
      const url = new URL(text);
      if (
        !/^rediss?:$/.test(url.protocol) ||
        !url.hostname ||
        !/^(\/\d*)?$/.test(url.pathname) ||
        url.search ||
        url.hash
      ) {
        throw new TypeError("not a Redis URL");
      }
      const password = decodeURIComponent(url.password);
      this.secrets = [password, url.password].filter(Boolean);
      this.name = `${url.protocol}//${url.host}${url.pathname}`;
      this.connection = {
        host: url.hostname.replace(/^\[|\]$/g, ""),
        port: Number(url.port || 6379),
        db: Number(url.pathname.slice(1)),
        username: decodeURIComponent(url.username) || undefined,
        password: password || undefined,
        ...(url.protocol === "rediss:" && { tls: {} }),
        retryStrategy: (attempt: number) => Math.min(100 * attempt, 2000),
      };
    } catch {
      // The text is not repeated: it may hold a password.
      throw new Error(
        "--queue takes a URL such as redis://:password@host:6379/0; percent-encode special characters in the password",
      );
    }
  }

  /** What went wrong with the server, fit for a log. */
  private explain(error: unknown): string {
    const cause = messageOf(error instanceof AggregateError ? error.errors[0] : error);
    return `the queue at ${this.name}: ${this.secrets.reduce((text, secret) => text.replaceAll(secret, "***"), cause)}`;
  }

  /** Fails at once if the server cannot be used: at the start, that is a wrong call. Later, clients reconnect. */
  async reach(): Promise<void> {
    const { Queue } = await loadBullMQ();
    const probe = new Queue(QUEUE_NAME, { connection: { ...this.connection, retryStrategy: () => null } });
    let cause: unknown;
    probe.on("error", (error) => {
      cause ??= error;
    });
    try {
      await probe.waitUntilReady();
    } catch (error) {
      throw new Error(`cannot use ${this.explain(cause ?? error)}`);
    } finally {
      await within(CLOSING_MS, [probe.close()]);
    }
  }

  /** A listener for a client's errors, which does not repeat itself while the server is away. */
  complainer(note: (message: string) => void): (error: unknown) => void {
    let last = "";
    return (error) => {
      const message = `${this.explain(error)}; trying again`;
      if (message !== last) note(message);
      last = message;
    };
  }
}
