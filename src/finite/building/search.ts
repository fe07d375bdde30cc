/** Finds the states of a chain breadth first. When the work runs out, it can go on later. */

import { NoClosedForm } from "../../algebra/control/failures.js";
import { charge, remainingWork, tryWithShare } from "../../algebra/control/meter.js";
import { toSafeInteger } from "../../flow/evaluate.js";
import type { Instruction } from "../../flow/flow.js";
import { enumerateFinite } from "../../semantics/operations/enumerate.js";
import { isOpen, marginal, type Piece, UNIT_PIECE } from "../../semantics/pieces/piece.js";
import { priorOf } from "../../semantics/rules/given-series.js";
import { Plan } from "../planning/plan.js";
import type { Fractions } from "../storage/fractions.js";
import { requireBytes } from "../storage/room.js";
import { Rows, withRoom } from "../storage/rows.js";
import { Classes } from "./classes.js";
import { type Reach, reachOf, seemsEndless } from "./growth.js";
import { rationalOf } from "./outcomes.js";
import { Stepper } from "./step.js";

/** State 0 is the source, whose step starts from the prior. The weights of a state that is no end sum to 1. */
export interface Chain {
  readonly plan: Plan;
  /** The number of a stop, and the values that it holds. */
  readonly states: Rows;
  /** State `s` has the transitions from `firstEdges[s]` to before `firstEdges[s + 1]`. */
  readonly firstEdges: Int32Array;
  readonly targets: Int32Array;
  /** By state, where the weights and rewards of its transitions begin. The states of a class share them. */
  readonly firstOutcomes: Int32Array;
  readonly weights: Int32Array;
  readonly fractions: Fractions;
  /** Empty without counters. */
  readonly rewards: Int32Array;
  readonly additions: Rows;
}

/** What solving takes later. */
const BYTES = { state: 16, moment: 24 };
const WORK = { state: 3, transition: 0.7, value: 1 / 40 };
const FIRST_LOOK = 48;
/** A chain with so many transitions, and so many for each state, may be smaller with states at its draws. */
const DENSE = { transitions: 1e6, fanOut: 32 };

export class Search {
  private readonly stepper: Stepper;
  private readonly classes: Classes;
  private readonly states: Rows;
  private readonly row: Float64Array;
  private readonly reach: Reach;
  private firstEdges = new Int32Array(16);
  private firstOutcomes = new Int32Array(16);
  private parents = new Int32Array(16);
  private targets = new Int32Array(16);
  private expanded = 0;
  private paidStates = 0;
  private nextLook = FIRST_LOOK;
  private hasTriedFiner = false;

  constructor(readonly plan: Plan) {
    this.reach = reachOf(plan);
    this.stepper = new Stepper(plan);
    this.classes = new Classes(plan, this.stepper);
    this.states = new Rows(this.stepper.width);
    this.row = new Float64Array(this.stepper.width);
    this.row[0] = plan.stops.length;
    this.states.numberOf(this.row);
  }

  /** Throws `NoClosedForm` where there is no finite chain. */
  close(): Chain {
    const { plan, states, classes, row } = this;
    if (this.expanded === 0) this.start();
    this.hasTriedFiner = false;
    while (this.expanded < states.size) {
      if (this.expanded >= this.nextLook) {
        this.lookAround();
        const finer = this.finerChain();
        if (finer) return finer;
      }
      states.read(this.expanded, row);
      const stop = plan.stops[row[0]];
      const isEnd = stop.instruction.next.length === 0;
      if (!isEnd) classes.select(stop, row);
      this.connect(isEnd ? 0 : classes.count);
    }
    states.seal();
    const { firstEdges, targets, firstOutcomes } = this;
    const { weights, rewards, additions } = classes;
    const { fractions } = this.stepper;
    return { plan, states, firstEdges, targets, firstOutcomes, weights, fractions, rewards, additions };
  }

  /** It gets about a third of the work that the known states still need. */
  private finerChain(): Chain | undefined {
    const { plan, states, expanded } = this;
    const fanOut = (this.firstEdges[expanded] - this.firstEdges[1]) / expanded;
    const ahead = fanOut * (states.size - expanded);
    if (this.hasTriedFiner || fanOut < DENSE.fanOut || ahead < DENSE.transitions || plan.goal.isFine) return undefined;
    this.hasTriedFiner = true;
    const share = Math.min(0.5, (1.5 * ahead) / remainingWork());
    return tryWithShare(share, () => new Search(new Plan({ ...plan.goal, isFine: true }, plan.context)).close());
  }

  private start(): void {
    const { plan, stepper } = this;
    const { flow, goal, context, caps } = plan;
    const { machine, fractions } = stepper;
    const live = context.scope.slotsOf(plan.liveness.before(flow.entry));
    const prior = goal.prior && priorOf(goal.prior, context);
    const follow = (piece: Piece): void => {
      const open = live.filter((slot) => isOpen(piece, slot));
      if (open.length > 0) {
        if (!enumerateFinite(piece, open, context, follow)) throw new NoClosedForm("the prior has no end");
        return;
      }
      for (const register of caps.keys())
        machine.registers[register] = toSafeInteger(piece.state.get(context.scope.slots[register].slot));
      stepper.follow(plan.arrivalAt(flow.entry), fractions.of(rationalOf(piece.form)));
    };
    stepper.begin();
    (prior ? marginal(prior.pieces, (slot) => !live.includes(slot)) : [UNIT_PIECE]).forEach(follow);
    if (prior && !prior.missing.isZero) {
      const divergence = flow.instructions.find(({ kind }) => kind === "divergence") as Instruction;
      stepper.follow(plan.arrivalAt(divergence), fractions.of(rationalOf(prior.missing)));
    }
    stepper.finish();
    this.classes.takeResults();
    this.connect(this.classes.count);
  }

  /** Gives the next state its transitions. Nothing changes if the work runs out. */
  private connect(count: number): void {
    const { states, classes, row, expanded } = this;
    charge(WORK.state * (states.size - this.paidStates) + count * (WORK.transition + row.length * WORK.value));
    this.paidStates = states.size;
    const first = this.firstEdges[expanded];
    if (first + count > this.targets.length || states.size + count >= this.parents.length) this.makeRoom(count);
    const { targets, parents } = this;
    for (let outcome = 0; outcome < count; outcome++) {
      classes.readTarget(outcome, row);
      const { size } = states;
      const target = states.numberOf(row);
      targets[first + outcome] = target;
      if (target === size) parents[target] = expanded;
    }
    this.firstOutcomes[expanded] = classes.firstOutcome;
    this.firstEdges[++this.expanded] = first + count;
  }

  private makeRoom(count: number): void {
    const size = this.states.size + count + 1;
    this.requireRoom();
    this.targets = withRoom(this.targets, this.firstEdges[this.expanded] + count);
    this.parents = withRoom(this.parents, size);
    this.firstEdges = withRoom(this.firstEdges, size);
    this.firstOutcomes = withRoom(this.firstOutcomes, size);
  }

  private requireRoom(): void {
    const { states, plan } = this;
    const perState = 12 + BYTES.state + BYTES.moment * plan.moments.count;
    requireBytes(states.bytes + this.classes.bytes + this.targets.byteLength + states.size * perState);
  }

  private lookAround(): void {
    const { expanded, parents, states, plan } = this;
    this.requireRoom();
    // The state itself may have left its loop.
    for (const state of [expanded, parents[expanded]])
      if (state > 0 && seemsEndless(state, parents, states, plan, this.reach))
        throw new NoClosedForm("a variable keeps growing");
    this.nextLook = Math.ceil(1.15 * expanded);
  }
}
