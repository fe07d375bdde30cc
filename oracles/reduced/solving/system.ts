/** The equations of a component that runs can leave: `leaving[i] * visits[i] = inflow[i] + what the others send`. */
import type { ReducedChain } from "../building/chain.js";
import { DoubleSums } from "../building/weights.js";
import type { Components } from "./components.js";

/** A transition from a state to itself appears nowhere, so nothing is ever subtracted from 1. */
export interface System {
  readonly size: number;
  /** The transitions into `i` are those from `first[i]` to before `first[i + 1]`. */
  readonly first: Int32Array;
  readonly sources: Int32Array;
  readonly weights: Float64Array;
  /** The probability of going to any other state, and to one outside the component. */
  readonly leaving: Float64Array;
  readonly exits: Float64Array;
  /** The relative error of each of these, in units. */
  readonly error: number;
}

export function systemOf(
  chain: ReducedChain<number>,
  { members, positions }: Components,
  from: number,
  to: number,
): System {
  const { firstEdge, firstOutcome, targets } = chain;
  const size = to - from;
  const first = new Int32Array(size + 2);
  for (let own = 0; own < size; own++) {
    const state = members[from + own];
    for (let edge = firstEdge[state]; edge < firstEdge[state + 1]; edge++) {
      const target = positions[targets[edge]] - from;
      if (target < size && target !== own) first[target + 2]++;
    }
  }
  for (let index = 2; index < first.length; index++) first[index] += first[index - 1];
  const [sources, weights] = [new Int32Array(first[size + 1]), new Float64Array(first[size + 1])];
  const [leaving, exits, sums] = [new Float64Array(size), new Float64Array(size), new DoubleSums(2)];
  for (let own = 0; own < size; own++) {
    const state = members[from + own];
    for (let edge = firstEdge[state], outcome = firstOutcome[state]; edge < firstEdge[state + 1]; edge++, outcome++) {
      const [target, weight] = [positions[targets[edge]] - from, chain.weights.at(outcome)];
      if (target === own) continue;
      sums.add(0, weight);
      if (target >= size) sums.add(1, weight);
      else {
        sources[first[target + 1]] = own;
        weights[first[target + 1]++] = weight;
      }
    }
    leaving[own] = sums.at(0);
    exits[own] = sums.at(1);
    sums.clear(2);
  }
  return { size, first, sources, weights, leaving, exits, error: chain.error + 2 };
}

export function sentTo({ first, sources, weights }: System, state: number, visits: Float64Array): number {
  let sum = 0;
  for (let edge = first[state], end = first[state + 1]; edge < end; edge++)
    sum += visits[sources[edge]] * weights[edge];
  return sum;
}
