/** One program with its prior: the chain, and the answers that several laws look at. */
import type { ChainResult, State } from "../../../oracles/index.js";
import { type Program, printExpression } from "../../../src/language/index.js";
import type { Case } from "../../cases/case.js";
import { shortChainOf, unfoldCase } from "../../cases/chain.js";
import { isInState } from "../../cases/nodes.js";
import { spell } from "../../cases/spellings.js";
import { readCase, readConcrete, readValues, type Subject } from "../../cases/subject.js";
import type { InferRequest } from "../../engines/engine.js";
import { type Asker, type Inference, infer } from "./inference.js";
import type { Context } from "./law.js";
import { once, shared } from "./memo.js";
import { skip } from "./outcome.js";

/** The likeliest final states are asked for by queries, which every engine answers. */
const ASKED_STATES = 3;

/** For a chain that has left most of its mass unexplored. */
const SECOND_BUDGET = 2500;

export function askerOf(subject: Subject, context: Context): Asker {
  const values = readValues(subject.settings);
  return { context, values, variables: subject.programs[0].variables.map(({ name }) => name) };
}

export class Trial {
  readonly subject: Subject;
  /** The same, with each parameter replaced by its value. */
  readonly concrete: Subject;
  readonly asker: Asker;
  readonly chain: () => ChainResult;
  /** With the posterior, `Pr` of each of `states()`, and `Pr[true]`. */
  readonly unnormalized: () => Promise<Inference>;
  readonly normalized: () => Promise<Inference>;

  constructor(
    readonly testCase: Case,
    context: Context,
  ) {
    this.subject = readCase(testCase);
    this.asker = askerOf(this.subject, context);
    const { budget } = this.subject.settings;
    this.concrete = readConcrete(testCase);
    this.chain = once(() => (Number(budget) > 0 ? this.unfold(Number(budget)) : this.unfoldEnough()));
    this.unnormalized = once(() => this.ask({}));
    this.normalized = once(() => this.ask({ normalize: true }));
  }

  get program(): Program {
    return this.subject.programs[0];
  }

  unfold(budget: number): ChainResult {
    return unfoldCase(this.testCase, budget);
  }

  private unfoldEnough(): ChainResult {
    const chain = shortChainOf(this.testCase);
    return chain.unexplored.mul(2).gt(1) ? this.unfold(SECOND_BUDGET) : chain;
  }

  /** A generated case names one kind, since two programs find more than two questions on one. */
  async answers(): Promise<Inference[]> {
    const { command } = this.subject.settings;
    return [
      ...(command === "infer" ? [] : [await this.unnormalized()]),
      ...(command === "infer --no-normalize" ? [] : [await this.normalized()]),
    ];
  }

  states(): State[] {
    const { finals } = this.chain();
    const last = finals.length > ASKED_STATES ? [finals[Math.min(finals.length - 1, 12)]] : [];
    return [...finals.slice(0, ASKED_STATES - last.length), ...last].map(({ state }) => state);
  }

  /** Asks as `unnormalized` does, apart from `changes`. The chain runs first, so that an invalid case is skipped. */
  ask(changes: Partial<InferRequest>): Promise<Inference> {
    const events = [...this.states().map((state) => this.eventOf(state)), "Pr[true]"];
    const { programs, prior } = this.testCase;
    return infer(this.asker, {
      program: programs[0],
      prior,
      queries: events,
      normalize: false,
      posterior: true,
      ...changes,
    });
  }

  /** Asks the same about another body. */
  askWith(body: (program: Program) => Program, changes: Partial<InferRequest> = {}): Promise<Inference> {
    return this.ask({ ...changes, program: spell(body(this.program)) });
  }

  eventOf(state: State): string {
    return `Pr[${printExpression(isInState(this.asker.variables, state))}]`;
  }

  /** A chain that has explored next to nothing would let any answer pass. */
  expectExplored(chain = this.chain()): void {
    if (chain.unexplored.mul(20).gt(19)) skip("the chain explored too little");
  }
}

export const trialOf = shared((testCase, context) => new Trial(testCase, context));
