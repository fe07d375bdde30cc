/** The flow of mass and reward through a chain in fractions. Cycles go to the plain chain's elimination. */
import type Fraction from "fraction.js";
import type { Exact } from "../../chain/arithmetic.js";
import { countVisits } from "../../chain/cycles.js";
import { listed } from "../../chain/distributions/possibilities.js";
import { Configuration } from "../../chain/graph.js";
import { ONE, ZERO } from "../../numbers/fractions.js";
import type { ReducedChain } from "../building/chain.js";
import { componentsOf, forEachComponent } from "./components.js";
import type { Arrival } from "./endings.js";

export function flowExactly(chain: ReducedChain<Fraction>, numbers: Exact): Arrival[] {
  const { firstEdge, firstOutcome, targets, weights, rewards } = chain;
  const components = componentsOf(chain);
  const { members, positions } = components;
  // By power and position: the sum over all arrivals of mass times reward to that power.
  const flows = Array.from({ length: chain.plan.goal.degree + 1 }, () => Array.from(members, () => ZERO));
  flows[0][0] = ONE;

  function edgesOf(position: number): { target: number; outcome: number }[] {
    const state = members[position];
    return Array.from(targets.subarray(firstEdge[state], firstEdge[state + 1]), (target, index) => ({
      target: positions[target],
      outcome: firstOutcome[state] + index,
    }));
  }

  /** What a transition's reward adds to the sum of this power. */
  function gain(power: number, position: number, outcome: number): Fraction {
    if (power === 0) return ZERO;
    const reward = numbers.ofInteger(BigInt(rewards[outcome]));
    const once = numbers.times(flows[0][position], reward);
    return power === 1 ? once : numbers.times(numbers.total([once, flows[1][position], flows[1][position]]), reward);
  }

  function send(power: number, from: number, to: number, isInner: boolean): void {
    const flow = flows[power];
    for (let position = from; position < to; position++) {
      for (const { target, outcome } of edgesOf(position)) {
        if (target < to !== isInner) continue;
        const carried = numbers.plus(isInner ? ZERO : flow[position], gain(power, position, outcome));
        flow[target] = numbers.plus(flow[target], numbers.times(carried, weights.at(outcome)));
      }
    }
  }

  function configurationsOf(from: number, to: number): Configuration[] {
    const point = { source: "start", depth: 0 } as const;
    const cycle = Array.from(
      { length: to - from },
      (_, index) => new Configuration(from + index, point, 0, [], undefined),
    );
    for (const own of cycle) {
      const edges = edgesOf(own.id);
      own.targets = edges.map(({ target }) => cycle[target - from]);
      own.distribution = listed(edges.map(({ outcome }) => [0, weights.at(outcome)]));
      for (const index of edges.keys()) own.distribution.at(index);
    }
    return cycle;
  }

  const arrivals: Arrival[] = [];
  forEachComponent(chain, components, (shape, from, to) => {
    if (shape === "sink") {
      const sums = flows.map((flow) => numbers.total(flow.slice(from, to)));
      arrivals.push({ state: members[from], moments: () => sums.map((sum) => ({ lower: sum, upper: sum })) });
      return;
    }
    const cycle = shape === "cycle" ? configurationsOf(from, to) : undefined;
    for (const [power, flow] of flows.entries()) {
      if (cycle && power > 0) send(power, from, to, true);
      if (cycle) countVisits(cycle, flow, numbers);
      send(power, from, to, false);
    }
  });
  return arrivals;
}
