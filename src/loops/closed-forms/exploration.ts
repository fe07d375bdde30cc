/** Builds the finite graph of a loop's control states, by running one iteration from each. */

import { charge, requireStates } from "../../algebra/control/meter.js";
import { cancel } from "../../algebra/forms/cancel.js";
import { Form } from "../../algebra/forms/form.js";
import type { Expression } from "../../language/tree.js";
import { enumerateFinite } from "../../semantics/operations/enumerate.js";
import { byResidue, readBelow } from "../../semantics/operations/restrict.js";
import { NotUniform, type Probe, probe, Refinement, type Transition } from "../../semantics/operations/uniformity.js";
import { AffineValue } from "../../semantics/pieces/affine.js";
import { formOf, isOpen, marginal, massOf, type Piece, type Sink } from "../../semantics/pieces/piece.js";
import { State } from "../../semantics/pieces/state.js";
import { runPlan, splitByGuard } from "../../semantics/rules/statements.js";
import type { RunContext } from "../../semantics/run/context.js";
import type { Step } from "../../semantics/run/plan.js";
import { type Fold, type Folding, Unsolved } from "./folding.js";
import type { Edge, LoopGraph, LoopNode } from "./graph.js";

/** A loop, with the parts that its variables play. */
export interface LoopShape {
  readonly guard: Expression;
  readonly step: Step;
  readonly control: readonly number[];
  readonly counters: readonly number[];
  /** The slots that no later iteration reads before it writes them. */
  readonly scratch: readonly number[];
  readonly violates: boolean;
}

const NO_PERIODS: ReadonlyMap<number, number> = new Map();

export class Exploration {
  private readonly nodes = new Map<string, LoopNode>();
  private readonly source: LoopNode = { kind: "control", state: State.EMPTY, periods: NO_PERIODS, edges: [] };
  private level: number | undefined;
  private bodyDiverges = false;

  constructor(
    private readonly loop: LoopShape,
    private readonly folding: Folding,
    private readonly context: RunContext,
  ) {}

  /** The input satisfies the guard. */
  from(input: readonly Piece[]): LoopGraph {
    for (const piece of input) this.route(this.source, { piece, resets: [] });
    for (const node of this.nodes.values()) if (node.kind === "control") this.expand(node);
    const { source, bodyDiverges, level: slot } = this;
    const level =
      slot === undefined ? undefined : { slot, period: this.foldOf(slot).period, name: this.folding.nameOf(slot) };
    return { source, nodes: [source, ...this.nodes.values()], level, bodyDiverges };
  }

  private expand(node: LoopNode): void {
    const { results, divergence } = this.iterate(node);
    const [continuing, leaving] = results;
    for (const transition of continuing) this.route(node, transition);
    for (const { piece, resets } of leaving) {
      const isCounter = (slot: number): boolean => this.loop.counters.includes(slot);
      const weight = formOf({ state: piece.state.without((slot) => !isCounter(slot)), form: piece.form });
      node.edges.push({ to: this.nodeFor("exit", piece.state.without(isCounter)), weight, resets });
    }
    if (!divergence.isZero) this.bodyDiverges = true;
    if (!this.loop.violates) return;
    const weight = cancel(Form.ONE.subtract(divergence).subtract(massOf(results.flat().map(({ piece }) => piece))));
    if (!weight.isZero) node.edges.push({ to: this.nodeFor("violation", State.EMPTY), weight, resets: [] });
  }

  /** The body and then the guard, so that what matters only after the last iteration makes no control state. */
  private iterate({ state, periods }: LoopNode): Probe {
    const { guard, step, scratch } = this.loop;
    const iteration = (pieces: Piece[], context: RunContext): Piece[][] => {
      const [inside, outside] = splitByGuard(guard, step, runPlan(step.blocks[0], pieces, context), context);
      return [
        marginal(inside, (slot) => scratch.includes(slot)),
        marginal(outside, (slot) => step.dead.includes(slot)),
      ];
    };
    try {
      const result = probe(state, periods, this.context, iteration);
      if (!(result instanceof Refinement)) return result;
      const { threshold, period } = this.foldOf(result.slot);
      const raised = result.steps > 0n ? state.get(result.slot) + (result.steps - 1n) * BigInt(period) + 1n : threshold;
      return this.folding.refine(result.slot, raised, result.stride);
    } catch (error) {
      if (!(error instanceof NotUniform)) throw error;
      throw new Unsolved(
        `${this.folding.nameOf(error.slot)} is unbounded, and an iteration does more than add to it`,
        error.slot,
      );
    }
  }

  /** Splits a piece until it lies in one control state, from the control variable at `index` on. */
  private route(from: LoopNode, { piece, resets }: Transition, index: number = 0): void {
    const { folding, context } = this;
    const slot = this.loop.control[index];
    const next: Sink = (part) => this.route(from, { piece: part, resets }, index + 1);
    if (slot === undefined) {
      from.edges.push(this.edgeFor(from, { piece, resets }));
      return;
    }
    const fold = folding.of(slot);
    if (fold) {
      readBelow(piece, slot, fold.threshold, next, (part) =>
        byResidue(part, AffineValue.slot(slot), BigInt(fold.period), context, next),
      );
    } else if (isOpen(piece, slot)) {
      folding.tryToFold(slot);
      const again: Sink = (part) => this.route(from, { piece: part, resets }, index);
      if (!enumerateFinite(piece, [slot], context, again)) throw new Unsolved(folding.whyUnfolded(slot), slot, true);
    } else {
      folding.notice(slot, piece.state.get(slot), from === this.source, this.nodes.size);
      next(piece);
    }
  }

  private edgeFor(from: LoopNode, { piece, resets }: Transition): Edge {
    const { control } = this.loop;
    let state = piece.state.without((slot) => !control.includes(slot));
    let carried = piece.state.without((slot) => control.includes(slot));
    const periods = new Map<number, number>();
    let falls = false;
    for (const slot of control) {
      const fold = this.folding.of(slot);
      if (!fold) continue;
      const excess = state.get(slot) - fold.threshold;
      if (excess >= 0n) {
        const wholePeriods = excess - (excess % BigInt(fold.period));
        state = state.plus(slot, -wholePeriods);
        carried = carried.with(slot, wholePeriods);
        periods.set(slot, fold.period);
      } else if (from.periods.has(slot) && !resets.includes(slot)) {
        this.noteFall(slot, -excess, fold);
        falls = true;
      }
    }
    const weight = formOf({ state: carried, form: piece.form });
    const reached = this.nodeFor("control", state, periods);
    if (!falls) return { to: reached, weight, resets };
    const slot = this.level as number;
    const { period } = this.foldOf(slot);
    const above = this.nodeFor("control", state.plus(slot, period), new Map([...periods, [slot, period]]));
    return { to: above, landing: reached, weight, resets };
  }

  private noteFall(slot: number, depth: bigint, { threshold, period }: Fold): void {
    if (this.level !== undefined && this.level !== slot) {
      throw new Unsolved(
        `both ${this.folding.nameOf(this.level)} and ${this.folding.nameOf(slot)} are unbounded and fall`,
        slot,
      );
    }
    // With a period as long as the deepest fall, no iteration skips a level.
    if (depth > period) this.folding.refine(slot, threshold, Math.ceil(Number(depth) / period));
    this.level = slot;
  }

  private foldOf(slot: number): Fold {
    return this.folding.of(slot) as Fold;
  }

  private nodeFor(kind: LoopNode["kind"], state: State, periods: ReadonlyMap<number, number> = NO_PERIODS): LoopNode {
    charge(8);
    const key = `${kind[0]}${state.key}|${[...periods.keys()].sort()}`;
    const node = this.nodes.get(key) ?? { kind, state, periods, edges: [] };
    requireStates(this.nodes.set(key, node).size);
    return node;
  }
}
