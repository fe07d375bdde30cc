/** One engine on one case: the context that the laws share, and a record of what they asked. */

import type { InferAnswer, VerdictAnswer } from "../../../src/contract/answers.js";
import type { Case } from "../../cases/case.js";
import type { CommandName, Engine, EngineDescription, Refusal } from "../../engines/engine.js";
import { isRefusal, messageOf, refusal } from "../../engines/refusals.js";
import type { Context, Law, Outcome } from "../../laws/judging/law.js";

export type Answer = InferAnswer | VerdictAnswer | Refusal;

export interface DescribedEngine {
  readonly engine: Engine;
  readonly description: EngineDescription;
  readonly features?: ReadonlySet<string>;
}

export async function described(engine: Engine): Promise<DescribedEngine> {
  const description = await engine.describe();
  return { engine, description, features: description.features && new Set(description.features) };
}

export interface Exchange {
  readonly command: CommandName;
  /** Sends the same request to any engine. */
  readonly send: (engine: Engine) => Promise<Answer>;
  readonly answer: Answer;
  readonly milliseconds: number;
}

export class Interview {
  readonly exchanges: Exchange[] = [];
  readonly context: Context;
  /** After one time-out the case asks no more: it would only wait again. */
  timeout?: Refusal;

  constructor(
    readonly subject: DescribedEngine,
    readonly testCase: Case,
    private readonly onAnswer?: () => void,
  ) {
    const { description, features } = subject;
    const engine: Engine = {
      describe: async () => description,
      infer: (request) => this.ask("infer", (target) => target.infer(request)),
      check: (request) => this.ask("check", (target) => target.check(request)),
      equiv: (request) => this.ask("equiv", (target) => target.equiv(request)),
    };
    this.context = { engine, tolerance: description.tolerance ?? 0, features };
  }

  async check(law: Law): Promise<Outcome> {
    try {
      const outcome = await law.check(this.testCase, this.context);
      return outcome.kind === "skip" && this.timeout ? { kind: "skip", reason: "timeout" } : outcome;
    } catch (error) {
      return {
        kind: "fail",
        symptom: "exception",
        expected: "an answer that the law can read",
        actual: messageOf(error),
      };
    }
  }

  async ask<Given extends Answer>(
    command: CommandName,
    send: (engine: Engine) => Promise<Given>,
  ): Promise<Given | Refusal> {
    return (await this.exchange({ command, send })).answer as Given | Refusal;
  }

  async exchange({ command, send }: Pick<Exchange, "command" | "send">): Promise<Exchange> {
    if (this.timeout) return { command, send, answer: this.timeout, milliseconds: 0 };
    const start = performance.now();
    let answer: Answer;
    try {
      answer = await send(this.subject.engine);
      if (typeof answer !== "object" || answer === null) answer = refusal("malformed", `no answer, but ${answer}`);
    } catch (error) {
      answer = refusal("crash", messageOf(error));
    }
    if (isRefusal(answer) && answer.error.code === "timeout") this.timeout = answer;
    const exchange = { command, send, answer, milliseconds: performance.now() - start };
    this.exchanges.push(exchange);
    this.onAnswer?.();
    return exchange;
  }
}
