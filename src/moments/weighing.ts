/** The sums of some quantities over the final states of a program: exactly if its control is finite, and else bounded. */

import { tryWithShare } from "../algebra/control/meter.js";
import { Form } from "../algebra/forms/form.js";
import type { Head } from "../flow/flow.js";
import { isNeverNegative } from "../flow/numbers.js";
import type { Block, Expression } from "../language/tree.js";
import { type Arithmetic, DOUBLES, type Doubles, exactArithmetic, longArithmetic, up } from "../numeric/arithmetic.js";
import { mayDiverge, mayViolate } from "../semantics/analysis/effects.js";
import type { Piece } from "../semantics/pieces/piece.js";
import type { VariableSet } from "../semantics/pieces/scope.js";
import type { RunContext } from "../semantics/run/context.js";
import { Ceiling, Coverings } from "./ceilings/ceiling.js";
import { type Estimate, estimateOf, type Remainder, sumUp, type Traits } from "./estimate.js";
import { close, grow } from "./explore.js";
import { Finiteness } from "./finiteness.js";
import { StateGraph, type Vertex } from "./system/graph.js";
import { type Solution, Solver } from "./system/solution.js";
import { MASS, MomentSystem } from "./system/system.js";

/** How many times wider than is wanted the answers from this estimate are. One that has no bound does not count. */
export type Excess = (estimate: Estimate) => number;

export interface Start {
  readonly pieces: readonly Piece[];
  /** The mass that has diverged before. */
  readonly missing: Form;
}

const FIRST_SIZE = 60;
const FIRST_THRESHOLD = 1e-3;
/** The frontier moves on as it is expanded, so a round aims lower than it needs to. */
const OVERSHOOT = 0.03;
const MAX_ROUNDS = 60;
/** Rounds that hardly narrow anything, after which a graph of this size is given up. */
const PATIENCE = { rounds: 4, size: 20_000 };

export class Weighing {
  private readonly graph: StateGraph;
  private readonly solver: Solver;
  private readonly traits: Traits;
  private ceilings: Ceiling[] = [];

  /** The block must be `inlined`. `startOf` gives the initial distribution of the variables that are asked for. */
  constructor(
    block: Block,
    quantities: readonly Expression[],
    context: RunContext,
    startOf: (live: VariableSet) => Start,
  ) {
    const system = MomentSystem.of(block, quantities, context);
    const { pieces, missing } = startOf(system.liveAtEntry);
    this.graph = new StateGraph(system, pieces);
    this.solver = new Solver(this.graph);
    this.traits = {
      neverNegative: quantities.map(isNeverNegative),
      mayViolate: mayViolate(block),
      mayDiverge: mayDiverge(block),
      retries: system.flow.retries,
      missing,
    };
  }

  /** Why a quantity has no finite bound. */
  get reason(): string | undefined {
    return this.ceilings.find(({ reason }) => reason)?.reason;
  }

  /** True if all control states are found with this share of the work. */
  closes(share: number): boolean {
    const { parameters } = this.graph.system.context.run;
    return !(this.traits.retries && parameters.size > 0) && close(this.graph, share);
  }

  /** The graph must be closed. */
  exactly(): Estimate {
    const finiteness = new Finiteness(this.graph.system.context);
    const numbers = exactArithmetic((gap, leaks) => finiteness.isPositive(gap, leaks));
    const nothing = { sums: this.traits.neverNegative.map(() => 0), ending: 0, mass: 0 };
    const estimate = estimateOf(this.solver.solve(numbers), numbers, nothing, this.traits);
    finiteness.assume();
    return estimate;
  }

  /** Grows the graph until the excess is at most 1, or the work or the progress runs out. There must be no parameter. */
  approximately(excessOf: Excess, precision: number): Estimate | undefined {
    const { graph } = this;
    const coverings = new Coverings(graph);
    const ending = new Ceiling(coverings, [[MASS, Form.ONE]], true);
    this.ceilings = graph.system.rewards.map((reward) => new Ceiling(coverings, reward));
    const dampingOf = (vertex: Vertex): number | undefined => {
      const decay = ending.decayAt(vertex, MASS);
      return decay < Infinity ? decay : undefined;
    };
    let mattering = new Map([[graph.vertices[0], 1]]);
    let [threshold, lastOpen, stalls] = [FIRST_THRESHOLD, Infinity, 0];
    let best: Round | undefined;
    for (let count = 0; count < MAX_ROUNDS; count++) {
      const size = graph.size;
      const round = tryWithShare(0.9, () => {
        grow(graph, mattering, dampingOf, threshold, 2.5 * size + FIRST_SIZE);
        return this.roundOf(ending, excessOf);
      });
      if (!round) break;
      best = round;
      if (round.excess <= 1 || round.cutExcess <= 0.3) break;
      const isSlow = count >= 2 && round.remainder.ending > 0.8 * lastOpen;
      if (isSlow) tryWithShare(0.3, () => this.seekDecay(round.solution, ending));
      stalls = round.remainder.ending > 0.9 * lastOpen ? stalls + 1 : 0;
      if (stalls >= (graph.size > PATIENCE.size ? 1 : 3) * PATIENCE.rounds) break;
      lastOpen = round.remainder.ending;
      mattering = tryWithShare(0.5, () => this.matteringIn(round.solution, ending)) ?? new Map();
      const most = [...mattering].reduce((all, [{ isStuck }, own]) => Math.max(all, isStuck ? 0 : own), 0);
      if (most === 0) break;
      threshold = Math.min(most, most / round.cutExcess) * OVERSHOOT;
    }
    if (!best) return undefined;
    const { estimate, excess, cutExcess } = best;
    if (excess <= Math.max(1, 2 * cutExcess)) return estimate;
    const longer = longArithmetic(96 - Math.floor(Math.log2(precision)));
    return tryWithShare(1, () => this.estimateIn(longer, ending)) ?? estimate;
  }

  private estimateIn<Weight>(numbers: Arithmetic<Weight>, ending: Ceiling): Estimate {
    const remainder = this.remainderOf(this.solver.solve(DOUBLES), ending);
    return estimateOf(this.solver.solve(numbers), numbers, remainder, this.traits);
  }

  private roundOf(ending: Ceiling, excessOf: Excess): Round {
    const solution = this.solver.solve(DOUBLES);
    const remainder = this.remainderOf(solution, ending);
    const estimate = estimateOf(solution, DOUBLES, remainder, this.traits);
    const excess = excessOf(estimate);
    const finite = remainder.sums.map((sum) => (sum < Infinity ? 0 : sum));
    const ofRounding = excessOf(
      estimateOf(solution, DOUBLES, { sums: finite, ending: 0, mass: remainder.mass }, this.traits),
    );
    return { solution, remainder, estimate, excess, cutExcess: excess < Infinity ? excess - ofRounding : excess };
  }

  private remainderOf({ frontier }: Solution<Doubles>, ending: Ceiling): Remainder {
    const through = (ceiling: Ceiling): number =>
      sumUp(
        frontier.map(([vertex, moment, { high }]) => (high === 0 ? 0 : productUp(high, ceiling.at(vertex, moment)))),
      );
    const masses = frontier.map(([vertex, moment, { high }]) =>
      moment === MASS ? productUp(high, this.graph.massOf(vertex)) : 0,
    );
    return { sums: this.ceilings.map(through), ending: through(ending), mass: sumUp(masses) };
  }

  private seekDecay({ frontier }: Solution<Doubles>, ending: Ceiling): void {
    if (this.traits.retries) return;
    const heads = new Set(
      frontier.map(([{ instruction }]) => instruction).filter((own): own is Head => own.kind === "head"),
    );
    for (const head of heads) if (ending.seekDecay(head)) for (const ceiling of this.ceilings) ceiling.seekDecay(head);
  }

  /** What each vertex of the frontier may add, to the mass that ends or as a share of a quantity. */
  private matteringIn({ frontier, rewards }: Solution<Doubles>, ending: Ceiling): Map<Vertex, number> {
    const mattering = new Map<Vertex, number>();
    for (const [vertex, moment, { high }] of frontier) {
      const shares = this.ceilings.map((ceiling, index) => {
        const [gain, loss] = rewards[index];
        return ceiling.at(vertex, moment) / Math.max(gain.low + loss.low, 1);
      });
      const share = Math.max(ending.at(vertex, moment), ...shares.filter(Number.isFinite));
      mattering.set(vertex, (mattering.get(vertex) ?? 0) + productUp(Math.min(high, Number.MAX_VALUE), share));
    }
    return mattering;
  }
}

interface Round {
  readonly solution: Solution<Doubles>;
  readonly remainder: Remainder;
  readonly estimate: Estimate;
  readonly excess: number;
  /** The part of the excess that is not due to rounding. */
  readonly cutExcess: number;
}

const productUp = (left: number, right: number): number => (left === 0 || right === 0 ? 0 : up(left * right));
