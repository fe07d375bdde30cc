/** What both ends of the queue share. BullMQ is optional, so it is loaded only here, on demand. */
import { isIP } from "node:net";
import { type } from "arktype";
import type { RedisOptions } from "bullmq";
import { excerpt, messageOf } from "../../engines/refusals.js";
import { within } from "../../engines/within.js";
import { Engines, Task } from "../records/tasks.js";

export const QUEUE_NAME = "credip";
/** A server that is silent for this long counts as away. */
export const ANSWER_MS = 10_000;
const CLOSING_MS = 1000;
const OLDEST_REDIS = 5;
/** The keys of BullMQ that a worker writes, and that no open job depends on. */
export const RECORD_KEYS = ["completed", "failed", "events", "meta", "marker"];

/** How a worker's refusal begins, to tell it from a task that went wrong. */
export const REFUSED = "refused: ";

/** A job names the engines that it expects, and never says how to start one. */
export const Job = type({ credip: "string", "engines?": Engines, task: Task, "+": "reject" });
export type Job = typeof Job.infer;

/** The flags of the worker that described the engines. They go into the commands of a report, and are never run. */
export const WorkerFlags = type({
  "engine?": "string",
  "baseline?": "string",
  timeout: "number > 0",
  maxWork: "number.integer > 0",
  "+": "delete",
});
export type WorkerFlags = typeof WorkerFlags.infer;

export async function answerWithin<Result>(limit: number, answer: Promise<Result>, onSilence?: () => void) {
  let timer: NodeJS.Timeout | undefined;
  const silence = new Promise<never>((_, reject) => {
    timer = setTimeout(() => {
      onSilence?.();
      reject(new Error(`no answer within ${limit / 1000} s`));
    }, limit);
  });
  return Promise.race([answer, silence]).finally(() => clearTimeout(timer));
}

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
      const host = url.hostname.replace(/^\[|\]$/g, "");
      // ioredis sends no server name by itself. TLS allows neither an address there, nor a final dot.
      const tls = isIP(host) ? {} : { servername: host.replace(/\.$/, "") };
      this.connection = {
        host,
        port: Number(url.port || 6379),
        db: Number(url.pathname.slice(1)),
        username: decodeURIComponent(url.username) || undefined,
        password: password || undefined,
        ...(url.protocol === "rediss:" && { tls }),
        // `reach` looks at the server once. BullMQ would, for each connection, and write to the console.
        skipVersionCheck: true,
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
  explain(error: unknown): string {
    const cause = messageOf(error instanceof AggregateError ? error.errors[0] : error);
    return `the queue at ${this.name}: ${this.secrets.reduce((text, secret) => text.replaceAll(secret, "***"), cause)}`;
  }

  /** Fails at once if the server cannot be used: at the start, that is a wrong call. Later, clients reconnect. */
  async reach(patience: number, note: (message: string) => void): Promise<void> {
    const info = await this.info(Math.min(ANSWER_MS, 1000 * patience));
    const field = (name: string) => new RegExp(`^${name}:(\\S+)`, "m").exec(info)?.[1];
    const refuse = (reason: string) => new Error(`cannot use ${this.explain(reason)}`);
    if (Number.parseInt(field("redis_version") ?? "", 10) < OLDEST_REDIS)
      throw refuse(`BullMQ needs Redis ${OLDEST_REDIS} or later`);
    if (field("role") === "slave") throw refuse("it is a replica; give the address of its primary");
    if (field("cluster_enabled") === "1") throw refuse("it is part of a cluster; give the address of a single server");
    const policy = field("maxmemory_policy") ?? "noeviction";
    if (policy === "noeviction") return;
    const advice = "so it may drop jobs, which then run again. Set it to noeviction";
    note(`warning: ${this.explain(`its maxmemory-policy is ${excerpt(policy, 40)}, ${advice}`)}.`);
  }

  /** A client is also "ready" when the server has hung up, or has refused its database. Only an answer counts. */
  private async info(limit: number): Promise<string> {
    const { Queue } = await loadBullMQ();
    const connection = { ...this.connection, retryStrategy: () => null, disconnectTimeout: 0 };
    const probe = new Queue(QUEUE_NAME, { connection, skipMetasUpdate: true });
    const errors: unknown[] = [];
    probe.on("error", (error) => errors.push(error));
    try {
      const info = await answerWithin(
        limit,
        probe.client.then((client) => client.info()),
      );
      if (errors.length > 0) throw errors[0];
      return info;
    } catch (last) {
      const error = errors[0] ?? last;
      const hasHungUp = /Connection is closed|ECONNRESET|EPIPE/.test(messageOf(error));
      const hint = this.connection.tls ? "Is it Redis, with TLS?" : "Is it Redis? If it needs TLS, write rediss://";
      throw new Error(`cannot use ${this.explain(hasHungUp ? `it closed the connection. ${hint}` : error)}`);
    } finally {
      await within(CLOSING_MS, [probe.close()]);
    }
  }
}
