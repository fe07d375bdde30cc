/** A chain's strongly connected components in their order, as both of its solvers walk them. */

import { NoClosedForm } from "../../algebra/control/failures.js";
import { charge } from "../../algebra/control/meter.js";
import type { Quantity } from "../../flow/evaluate.js";
import { packedComponents } from "../../numeric/components.js";
import type { ValueBounds } from "../../semantics/queries/values.js";
import type { Chain } from "../building/search.js";

/** Of multiples of what arrives at the states where runs end. */
export interface Sum {
  add(state: number, moment: number, coefficient: Quantity): void;
  bounds(): ValueBounds;
}

export interface Solution {
  newSum(): Sum;
  /** The mass that arrives at such a state. It is not certified. */
  roughMassAt(state: number): number;
}

export const PASSAGE = 0;
/** One state with a transition to itself. */
export const WAIT = 1;
export const CYCLE = 2;
/** An end, or a set of states that no run leaves. */
export const SINK = 3;

export class Layout {
  readonly order: Int32Array;
  readonly ends: Int32Array;
  /** By state, its index in `order`. */
  readonly places: Int32Array;
  /** By component. */
  readonly kinds: Uint8Array;
  /** The states of the sinks, by how their runs end. */
  readonly sinks: Record<"end" | "violation" | "divergence", number[]> = { end: [], violation: [], divergence: [] };
  /** By reward. See `Moments.factorsFor`. */
  readonly factors: bigint[][][];

  constructor(readonly chain: Chain) {
    const { states, additions, plan } = chain;
    charge(states.size + this.transitions / 4);
    ({ order: this.order, ends: this.ends } = packedComponents(chain, states.size, states.size - 1));
    // In the order in which they were found, neighbours lie near each other, and a sweep follows the runs.
    for (let component = 0; component < this.ends.length; component++) {
      const [begin, end] = [this.beginOf(component), this.ends[component]];
      if (end - begin > 2) this.order.subarray(begin, end).sort();
    }
    this.places = new Int32Array(states.size);
    for (let place = 0; place < states.size; place++) this.places[this.order[place]] = place;
    this.kinds = new Uint8Array(this.ends.length);
    for (let component = 0; component < this.ends.length; component++) this.kinds[component] = this.classify(component);
    charge(additions.size * plan.moments.count ** 2);
    this.factors = Array.from({ length: additions.size }, (_, reward) =>
      plan.moments.factorsFor(plan.counters.map((_, counter) => additions.at(reward, counter))),
    );
  }

  get transitions(): number {
    return this.chain.firstEdges[this.chain.states.size];
  }

  beginOf(component: number): number {
    return component === 0 ? 0 : this.ends[component - 1];
  }

  private classify(component: number): number {
    const { order, places, chain } = this;
    const { firstEdges, targets, plan, states } = chain;
    const [begin, end] = [this.beginOf(component), this.ends[component]];
    let [stays, leaves] = [false, false];
    for (let place = begin; place < end; place++) {
      for (let edge = firstEdges[order[place]]; edge < firstEdges[order[place] + 1]; edge++) {
        if (places[targets[edge]] < end) stays = true;
        else leaves = true;
      }
    }
    if (leaves) return !stays ? PASSAGE : end - begin === 1 ? WAIT : CYCLE;
    // A `query` block that starts again for ever is a violation, and looks the same.
    if (stays && plan.flow.retries) throw new NoClosedForm("runs are trapped beside a `query` block");
    const kind = stays ? "divergence" : plan.stops[states.at(order[begin], 0)].instruction.kind;
    for (let place = begin; place < end; place++) this.sinks[kind as keyof Layout["sinks"]].push(order[place]);
    return SINK;
  }
}
