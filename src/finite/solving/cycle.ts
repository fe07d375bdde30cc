/** One component in doubles. Its visits `x` solve `x[v] * outflow[v] = inflow[v] + sum of x[u] * weight(u, v)`. */

import { charge } from "../../algebra/control/meter.js";
import type { Layout } from "./layout.js";

/** Its states are numbered from 0. A transition from a state to itself is left out, so that no outflow needs `1 - p`. */
export interface Cycle {
  readonly size: number;
  readonly firstEdges: readonly number[];
  readonly targets: readonly number[];
  readonly weights: readonly number[];
  /** By state, the weight of its transitions out of the component. */
  readonly exits: readonly number[];
  /** Whether a weight is too small for a double, and is given as 0. */
  readonly hasUnderflow: boolean;
}

/** A guess at the visits. Its inflow may have either sign, and `tolerance` is relative. */
export interface CycleSolver {
  solve(inflow: readonly number[], tolerance: number): number[];
  /** If no inflow is negative, the most roundings by which any visit is off. It may be infinite. */
  readonly roundings: number;
}

/** A weight is rounded once, and a sum of weights counts as three more. */
export const EXIT_ROUNDINGS = 4;

/** Sums that keep what each addition loses. However many terms they have, they are rounded about once. */
export class CarefulSums {
  readonly sums: Float64Array;
  private readonly losses: Float64Array;

  constructor(count: number) {
    this.sums = new Float64Array(count);
    this.losses = new Float64Array(count);
  }

  add(index: number, term: number): void {
    const known = this.sums[index];
    const sum = known + term;
    const part = sum - known;
    this.losses[index] += known - (sum - part) + (term - part);
    this.sums[index] = sum;
  }

  at(index: number): number {
    return this.sums[index] + this.losses[index];
  }

  set(index: number, value: number): void {
    this.sums[index] = value;
    this.losses[index] = 0;
  }
}

const scratch = new CarefulSums(1);

export function sumOf(first: number, terms: readonly number[], from = 0, to = terms.length): number {
  scratch.set(0, first);
  for (let index = from; index < to; index++) scratch.add(0, terms[index]);
  return scratch.at(0);
}

export function cycleOf(layout: Layout, component: number, doubles: Float64Array): Cycle {
  const { chain, order, places } = layout;
  const [begin, end] = [layout.beginOf(component), layout.ends[component]];
  const [firstEdges, targets, weights, exits]: number[][] = [[0], [], [], []];
  let hasUnderflow = false;
  for (let place = begin; place < end; place++) {
    const state = order[place];
    const [first, last] = [chain.firstEdges[state], chain.firstEdges[state + 1]];
    charge(1 + (last - first) / 6);
    scratch.set(0, 0);
    for (let edge = first, outcome = chain.firstOutcomes[state]; edge < last; edge++, outcome++) {
      const to = places[chain.targets[edge]];
      const weight = doubles[chain.weights[outcome]];
      hasUnderflow ||= weight === 0;
      if (to >= end) scratch.add(0, weight);
      else if (to !== place) {
        targets.push(to - begin);
        weights.push(weight);
      }
    }
    exits.push(scratch.at(0));
    firstEdges.push(targets.length);
  }
  return { size: end - begin, firstEdges, targets, weights, exits, hasUnderflow };
}
