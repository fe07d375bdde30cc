/** Any engine, in any language, behind the engine protocol. */

import type { InferAnswer, VerdictAnswer } from "../../src/contract/answers.js";
import type {
  CheckRequest,
  CommandName,
  Engine,
  EngineDescription,
  EquivRequest,
  InferRequest,
  Refusal,
} from "./engine.js";
import { EngineProcess } from "./engine-process.js";
import { readDescription, readInference, readVerdict } from "./messages.js";
import { FLUSH_HINT, isRefusal, refusal } from "./refusals.js";
import { takesTicks, withInferTree, withPairTree } from "./trees.js";

export interface ProtocolOptions {
  /** Seconds for one answer. */
  readonly timeout: number;
  /** Told to the engine in `CREDIP_MAX_WORK`, so that `credip serve` skips what the built-in engine skips. */
  readonly work?: number;
}

/** Starting an interpreter and its libraries may take much longer than an answer. */
export function secondsToStart(timeout: number): number {
  return Math.max(10, 2 * timeout);
}

interface Running {
  readonly process: EngineProcess;
  readonly description: EngineDescription;
}

export class ProtocolEngine implements Engine {
  private running?: Running;
  /** The protocol has one open request at a time. */
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly command: string,
    private readonly options: ProtocolOptions,
  ) {}

  async describe(): Promise<EngineDescription> {
    const running = await this.inTurn(() => this.start());
    if (isRefusal(running)) throw new Error(running.error.message);
    return running.description;
  }

  infer(request: InferRequest): Promise<InferAnswer | Refusal> {
    return this.inTurn(() => this.ask("infer", request, withInferTree, readInference));
  }

  check(request: CheckRequest): Promise<VerdictAnswer | Refusal> {
    return this.inTurn(() => this.ask("check", request, withPairTree, readVerdict));
  }

  equiv(request: EquivRequest): Promise<VerdictAnswer | Refusal> {
    return this.inTurn(() => this.ask("equiv", request, withPairTree, readVerdict));
  }

  async close(): Promise<void> {
    const running = this.running;
    this.running = undefined;
    await running?.process.close();
  }

  private inTurn<Result>(action: () => Promise<Result>): Promise<Result> {
    const result = this.turn.then(action, action);
    this.turn = result;
    return result;
  }

  private async start(): Promise<Running | Refusal> {
    if (this.running) return this.running;
    const { timeout, work } = this.options;
    const child = new EngineProcess(this.command, { ...process.env, CREDIP_MAX_WORK: work?.toString() });
    const reply = await child.ask(JSON.stringify({ command: "describe" }), secondsToStart(timeout));
    const description = typeof reply === "string" ? readDescription(reply) : reply;
    if (isRefusal(description)) {
      child.kill();
      const { code, message } = description.error;
      return refusal(
        code === "timeout" ? code : "crash",
        `the engine \`${this.command}\` did not start and answer {"command": "describe"}: ${message}${code === "timeout" ? `. ${FLUSH_HINT}` : ""}`,
      );
    }
    this.running = { process: child, description };
    return this.running;
  }

  private async ask<Request extends object, Answer extends object>(
    command: CommandName,
    request: Request,
    withTree: (request: Request, keepsTicks: boolean) => Request,
    read: (line: string, floating: boolean) => Answer | Refusal,
  ): Promise<Answer | Refusal> {
    const running = await this.start();
    if (isRefusal(running)) return running;
    const line = JSON.stringify({
      command,
      ...(running.description.input === "tree" ? withTree(request, takesTicks(running.description)) : request),
    });
    const reply = await running.process.ask(line, this.options.timeout);
    const answer = typeof reply === "string" ? read(reply, running.description.tolerance !== undefined) : reply;
    // After a malformed line, later lines may belong to this request, so that engine is replaced too.
    if (typeof reply !== "string" || (isRefusal(answer) && answer.error.code === "malformed")) {
      running.process.kill();
      this.running = undefined;
    }
    return answer;
  }
}
