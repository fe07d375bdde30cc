/** One engine on one case: the context that the laws share, and a record of what they asked. */

import type { InferAnswer, VerdictAnswer } from "../../../src/contract/answers.js";
import type { Case } from "../../cases/case.js";
import { ORIGINAL } from "../../cases/features.js";
import type { CommandName, Engine, EngineDescription, Refusal } from "../../engines/engine.js";
import { excerpt, isRefusal, messageOf, refusal } from "../../engines/refusals.js";
import { givenTrees, takesTicks } from "../../engines/trees.js";
import type { Context, Law, Outcome } from "../../laws/judging/law.js";
import { withTestimony } from "./testimony.js";

export type Answer = InferAnswer | VerdictAnswer | Refusal;

export interface DescribedEngine {
  readonly engine: Engine;
  readonly description: EngineDescription;
  readonly features?: ReadonlySet<string>;
}

/** The description's `features` are those that the engine gets, without what it omits. */
export async function described(engine: Engine): Promise<DescribedEngine> {
  const given = await engine.describe();
  const { omits, input } = given;
  const features = omits ? [...(given.features ?? ORIGINAL)].filter((name) => !omits.includes(name)) : given.features;
  return {
    engine: input === "tree" ? givenTrees(engine, takesTicks(given)) : engine,
    description: { ...given, features },
    features: features && new Set(features),
  };
}

export interface Exchange {
  readonly command: CommandName;
  readonly request: object;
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
      infer: (request) => this.ask("infer", request, (target) => target.infer(request)),
      check: (request) => this.ask("check", request, (target) => target.check(request)),
      equiv: (request) => this.ask("equiv", request, (target) => target.equiv(request)),
    };
    this.context = { engine, tolerance: description.tolerance ?? 0, features };
  }

  async check(law: Law): Promise<Outcome> {
    try {
      const outcome = await law.check(this.testCase, this.context);
      requireOutcome(outcome);
      if (outcome.kind === "fail") {
        return withTestimony(outcome.symptom === "malformed" ? this.withRequest(outcome) : outcome, this.exchanges);
      }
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

  /** Adds the request that the answer belongs to: the one whose answer holds what is at fault, or else the last. */
  private withRequest(failure: Extract<Outcome, { kind: "fail" }>): typeof failure {
    const holdsFault = ({ answer }: Exchange) =>
      isRefusal(answer) ? answer.error.code === "malformed" : JSON.stringify(answer).includes(failure.actual);
    const exchange = this.exchanges.find(holdsFault) ?? this.exchanges.at(-1);
    const request = exchange && excerpt(JSON.stringify({ command: exchange.command, ...exchange.request }), 2000);
    return request ? { ...failure, actual: `${failure.actual}\nto the request ${request}` } : failure;
  }

  async ask<Given extends Answer>(
    command: CommandName,
    request: object,
    send: (engine: Engine) => Promise<Given>,
  ): Promise<Given | Refusal> {
    return (await this.exchange({ command, request, send })).answer as Given | Refusal;
  }

  async exchange({ command, request, send }: Pick<Exchange, "command" | "request" | "send">): Promise<Exchange> {
    if (this.timeout) return { command, request, send, answer: this.timeout, milliseconds: 0 };
    const start = performance.now();
    let answer: Answer;
    try {
      answer = await send(this.subject.engine);
      if (typeof answer !== "object" || answer === null) answer = refusal("malformed", `no answer, but ${answer}`);
    } catch (error) {
      answer = refusal("crash", messageOf(error));
    }
    if (isRefusal(answer) && answer.error.code === "timeout") this.timeout = answer;
    const exchange = { command, request, send, answer, milliseconds: performance.now() - start };
    this.exchanges.push(exchange);
    this.onAnswer?.();
    return exchange;
  }
}

/** A law in plain JavaScript can return anything, and only a pass may count as one. */
function requireOutcome(outcome: Outcome): void {
  const { kind, reason, symptom, expected, actual } = Object(outcome);
  const texts = kind === "pass" ? [] : kind === "skip" ? [reason] : kind === "fail" ? [symptom, expected, actual] : [0];
  if (texts.some((text) => typeof text !== "string"))
    throw new Error(`the law's check gave no outcome, but ${JSON.stringify(outcome)}`);
}
