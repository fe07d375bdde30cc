/** One end's connection to Redis. It rides out a failure, but not for ever, and leaves no key behind for ever. */
import { setTimeout as delay } from "node:timers/promises";
import type { QueueBase } from "bullmq";
import { within } from "../../engines/within.js";
import { ANSWER_MS, answerWithin, type RedisAddress } from "./redis.js";

const RETRY_MS = 100;
const BEAT_MS = 1000;

/** Gives ARGV[1] milliseconds to each key that has fewer than ARGV[2] left. One that would never expire has -1. */
const EXTEND = `
for _, key in ipairs(KEYS) do
  if redis.call("PTTL", key) < tonumber(ARGV[2]) then redis.call("PEXPIRE", key, ARGV[1]) end
end`;

export interface LinkOptions {
  readonly address: RedisAddress;
  /** Seconds for which this end waits for the server, and for which the server keeps this end's keys without it. */
  readonly patience: number;
  readonly note: (message: string) => void;
}

export class RedisLink {
  private readonly milliseconds: number;
  private readonly complaints = new Set<string>();
  private lastComplaint = 0;
  private isReconnecting = false;
  /** Why nothing more is tried. */
  private ending?: Error;

  constructor(
    private readonly end: QueueBase,
    private readonly options: LinkOptions,
  ) {
    this.milliseconds = Math.ceil(1000 * options.patience);
    end.on("error", (error) => this.complain(error));
  }

  /** Tries `step` until it succeeds, or until the patience is used up. */
  async persist<Result>(step: () => Promise<Result>): Promise<Result> {
    // A short patience must still leave time for a new connection.
    const limit = Math.min(ANSWER_MS, Math.max(BEAT_MS, this.milliseconds / 8));
    for (let waited = 0; !this.ending; await delay(RETRY_MS)) {
      const start = performance.now();
      try {
        return await answerWithin(limit, step(), () => this.reconnect());
      } catch (error) {
        // A process that was stopped, or a machine that slept, has not been waiting.
        waited += Math.min(limit, performance.now() - start) + RETRY_MS;
        const { address, patience } = this.options;
        if (waited < this.milliseconds) this.complain(error);
        else this.ending ??= new Error(`gave up after ${patience} s on ${address.explain(error)}`);
      }
    }
    throw this.ending;
  }

  /** Repeats `step`, and rejects when the link is closed or the server stays away. */
  async repeat(step: () => Promise<unknown>): Promise<never> {
    for (;;) {
      await this.persist(step);
      await delay(Math.min(BEAT_MS, this.milliseconds / 4), undefined, { ref: false });
    }
  }

  /** Keeps these keys of the queue for the whole patience from now. Another campaign's longer time is left as it is. */
  renew(names: readonly string[]): Promise<void> {
    return this.extend(names, this.milliseconds);
  }

  /** Lets those of these keys expire that otherwise never would. */
  limit(names: readonly string[]): Promise<void> {
    return this.extend(names, 0);
  }

  /** Closing waits for the server, which may be away. */
  async close(tidy: () => Promise<unknown>): Promise<void> {
    this.ending ??= new Error("the queue was closed");
    await within(BEAT_MS, [tidy()]);
  }

  private async extend(names: readonly string[], below: number): Promise<void> {
    const keys = names.map((name) => this.end.toKey(name));
    await (await this.end.client).runCommand("eval", [EXTEND, keys.length, ...keys, this.milliseconds, below]);
  }

  /** A connection whose other side has vanished stays open for many minutes. */
  private reconnect(): void {
    if (this.isReconnecting) return;
    this.isReconnecting = true;
    this.end.client.then(
      (client) => {
        this.isReconnecting = false;
        if (!this.ending && client.status === "ready") client.disconnect(true);
      },
      (error) => this.complain(error),
    );
  }

  /** Says each thing once, until there has been no trouble for a while. */
  private complain(error: unknown): void {
    if (performance.now() - this.lastComplaint > 2 * ANSWER_MS) this.complaints.clear();
    this.lastComplaint = performance.now();
    const message = `${this.options.address.explain(error)}; trying again`;
    if (!this.complaints.has(message) && !this.ending) this.options.note(message);
    this.complaints.add(message);
  }
}
