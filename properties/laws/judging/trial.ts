/** One program with its prior: the chain, and the answers that several laws look at. */

import type { ChainMoments, ChainResult, State } from "../../../oracles/index.js";
import { momentsOf, ReducedChains } from "../../../oracles/index.js";
import type { Expression, Program, Query } from "../../../src/language/index.js";
import type { Case } from "../../cases/case.js";
import { REDUCED_WORK, shortChainOf, unfoldCase } from "../../cases/chain.js";
import type { Feature } from "../../cases/features.js";
import { hasFeature, sizeOf } from "../../cases/features.js";
import { spell } from "../../cases/spellings.js";
import { readCase, readConcrete, readValues, type Subject } from "../../cases/subject.js";
import type { InferRequest } from "../../engines/engine.js";
import { openShare } from "./chain-bounds.js";
import type { StateSet } from "./events.js";
import { singleton } from "./events.js";
import { type Asker, type Inference, infer } from "./inference.js";
import type { Context } from "./law.js";
import { once, shared } from "./memo.js";

/** The likeliest final states are asked for by queries, which every engine answers. */
const ASKED_STATES = 3;

/** For a short chain that has left more than this share open. */
const SECOND_LOOK = { share: 0.01, budget: 2500 };
/** A short chain that leaves less open is most often infinite. */
const WORTH_REDUCING = 1e-4;
const FIRST_BUDGET = 500;
const LAST_BUDGET = 10_000;
/** A program of this many statements may need that budget with few states. */
const LONG = 12;

/** A query on final states. */
export type Question = Exclude<Extract<Query, { expression: Expression }>, { kind: "reach" }>;

export const TOTAL_MASS = "Pr[true]";

export function askerOf(subject: Subject, context: Context): Asker {
  const values = readValues(subject.settings);
  return {
    context,
    values,
    variables: subject.programs[0].variables.map(({ name }) => name),
    isThorough: Number(subject.settings.budget) > 0,
  };
}

export class Trial {
  readonly subject: Subject;
  /** The same, with each parameter replaced by its value. */
  readonly concrete: Subject;
  readonly asker: Asker;
  /** The plain one, or else the reduced one with all variables, if that closes. */
  readonly chain: () => ChainResult;
  readonly reduced: ReducedChains;
  /** With the posterior, `Pr` of each of `states()`, and `Pr[true]`. */
  readonly unnormalized: () => Promise<Inference>;
  readonly normalized: () => Promise<Inference>;
  private readonly unfolded = new Map<number, ChainResult>();
  private readonly moments = new Map<ChainResult, ChainMoments>();

  constructor(
    readonly testCase: Case,
    context: Context,
  ) {
    this.subject = readCase(testCase);
    this.asker = askerOf(this.subject, context);
    this.concrete = readConcrete(testCase);
    const budget = Number(this.subject.settings.budget);
    const { programs, prior } = this.concrete;
    this.reduced = new ReducedChains(programs[0], { prior, work: Math.max(REDUCED_WORK, budget || 0) });
    const plain = once(() => (this.isThorough ? this.unfold(budget) : this.unfoldEnough()));
    this.chain = once(() => {
      const first = this.isThorough ? plain() : shortChainOf(testCase);
      const reduced = openShare(first) > WORTH_REDUCING ? this.reduced.resultFor() : undefined;
      return reduced && openShare(reduced) < WORTH_REDUCING ? reduced : plain();
    });
    this.unnormalized = once(() => this.ask({}));
    this.normalized = once(() => this.ask({ normalize: true }));
  }

  get program(): Program {
    return this.subject.programs[0];
  }

  get isThorough(): boolean {
    return this.asker.isThorough;
  }

  /** For whatever a law chooses at random. */
  get seed(): string {
    return `${this.testCase.programs[0]}\n${this.testCase.prior}`;
  }

  allows(feature: Feature): boolean {
    return hasFeature(this.asker.context.features, feature);
  }

  /** A chain that sees further than a short one. */
  deepChain(): ChainResult {
    const chain = this.chain();
    if (chain.exact || this.isThorough || this.unfolded.has(LAST_BUDGET)) return chain;
    const deeper = this.unfold(SECOND_LOOK.budget);
    return deeper.unexplored.gt(chain.unexplored) ? chain : deeper;
  }

  /** Ever longer ones, for a value that needs them. */
  *chains(): Iterable<ChainResult> {
    yield this.chain();
    if (this.isThorough) return;
    yield this.deepChain();
    yield this.unfold(LAST_BUDGET);
  }

  /** Ever larger ones, for a value that needs a chain of its own. */
  budgets(): number[] {
    return this.isThorough ? [Number(this.subject.settings.budget)] : [FIRST_BUDGET, SECOND_LOOK.budget, LAST_BUDGET];
  }

  momentsOf(chain: ChainResult): ChainMoments {
    const { programs, prior } = this.concrete;
    const moments = this.moments.get(chain) ?? momentsOf(programs[0], { prior }, chain);
    this.moments.set(chain, moments);
    return moments;
  }

  unfold(budget: number): ChainResult {
    const chain = this.unfolded.get(budget) ?? unfoldCase(this.testCase, budget);
    this.unfolded.set(budget, chain);
    return chain;
  }

  private unfoldEnough(): ChainResult {
    const budgets = [SECOND_LOOK.budget, ...(sizeOf(this.testCase) >= LONG ? [LAST_BUDGET] : [])];
    return budgets.reduce(
      (chain, budget) => (openShare(chain) > SECOND_LOOK.share ? this.unfold(budget) : chain),
      shortChainOf(this.testCase),
    );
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

  askedSets(): StateSet[] {
    return this.states().map((state) => singleton(this.asker.variables, state));
  }

  usualQueries(): string[] {
    return [...this.askedSets().map(({ query }) => query), TOTAL_MASS];
  }

  /** Asks as `unnormalized` does, apart from `changes`. Run a chain first, so that an invalid case is skipped. */
  ask(changes: Partial<InferRequest>): Promise<Inference> {
    const { programs, prior } = this.testCase;
    return infer(this.asker, {
      program: programs[0],
      prior,
      queries: changes.queries ?? this.usualQueries(),
      normalize: false,
      posterior: true,
      ...changes,
    });
  }

  /** Asks the same about another body. */
  askWith(body: (program: Program) => Program, changes: Partial<InferRequest> = {}): Promise<Inference> {
    return this.ask({ ...changes, program: spell(body(this.program)) });
  }
}

export const trialOf = shared((testCase, context) => new Trial(testCase, context));
