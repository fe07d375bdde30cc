/** The least solution of `x = inflow + x A`, where no weight is negative: for each vertex, the sum over all paths to it. */

import { charge, requireStates } from "../algebra/control/meter.js";
import { Pace } from "../algebra/control/pace.js";
import { type Semiring, total } from "./arithmetic.js";
import { numberedComponents } from "./components.js";
import { Heap } from "./heap.js";

/** Vertices are numbered from 0, which is the source. */
export interface WeightedGraph<Weight> {
  readonly targets: readonly (readonly number[])[];
  /** In the order of `targets`. */
  weightsOf(vertex: number): readonly Weight[];
  /** Whether the weights of the cycles through it are probabilities, and some of their mass gets out. */
  leaks(vertex: number): boolean;
}

export function pathSums<Weight>(graph: WeightedGraph<Weight>, start: Weight, numbers: Semiring<Weight>): Weight[] {
  const { targets } = graph;
  const sums = targets.map(() => numbers.zero);
  // Added up by halves once all have come, which keeps the rounding small.
  const arrivals: (Weight[] | undefined)[] = targets.map((_, vertex) => (vertex === 0 ? [start] : undefined));
  const settle = (vertex: number): Weight => {
    const arrived = arrivals[vertex] ?? [];
    arrivals[vertex] = undefined;
    return numbers.sum?.(arrived) ?? total(numbers, arrived);
  };
  const passOn = (vertex: number, weights: readonly Weight[], inside?: ReadonlyMap<number, number>): void => {
    charge(4 + 2 * weights.length);
    // The outcomes of a uniform draw share their weight, and so their product.
    let weight: Weight | undefined;
    let arriving = numbers.zero;
    for (let index = 0; index < weights.length; index++) {
      const to = targets[vertex][index];
      if (inside?.has(to)) continue;
      if (weights[index] !== weight) {
        weight = weights[index];
        arriving = numbers.multiply(sums[vertex], weight);
      }
      const earlier = arrivals[to];
      if (earlier) earlier.push(arriving);
      else arrivals[to] = [arriving];
    }
  };
  const { order, ends } = numberedComponents(targets);
  for (let index = 0, begin = 0; index < ends.length; begin = ends[index++]) {
    const first = order[begin];
    if (ends[index] === begin + 1 && !targets[first].includes(first)) {
      sums[first] = settle(first);
      passOn(first, graph.weightsOf(first));
      continue;
    }
    const members = [...order.subarray(begin, ends[index])];
    const weights = members.map((vertex) => graph.weightsOf(vertex));
    const inside = new Map(members.map((vertex, index) => [vertex, index]));
    const component = new Component(members.map(settle), numbers);
    members.forEach((vertex, from) => {
      targets[vertex].forEach((target, index) => {
        const to = inside.get(target);
        if (to !== undefined) component.connect(from, to, weights[from][index]);
      });
    });
    for (const [index, sum] of component.solve(graph.leaks(first)).entries()) sums[members[index]] = sum;
    for (const [index, vertex] of members.entries()) passOn(vertex, weights[index], inside);
  }
  return sums;
}

/** Vertices that reach each other. They are eliminated one by one, first those that make the fewest new edges. */
class Component<Weight> {
  private readonly into: Map<number, Weight>[];
  private readonly outOf: Set<number>[];
  private edges = 0;

  constructor(
    private readonly sums: Weight[],
    private readonly numbers: Semiring<Weight>,
  ) {
    this.into = sums.map(() => new Map());
    this.outOf = sums.map(() => new Set());
  }

  connect(from: number, to: number, weight: Weight): void {
    const known = this.into[to].get(from);
    this.into[to].set(from, known === undefined ? weight : this.numbers.add(known, weight));
    if (known !== undefined) return;
    this.outOf[from].add(to);
    this.edges++;
  }

  solve(leaks: boolean): Weight[] {
    const { sums, numbers, into, outOf } = this;
    const costOf = (vertex: number): number => into[vertex].size * outOf[vertex].size;
    const costs = sums.map((_, vertex) => costOf(vertex));
    const waiting = new Heap<[vertex: number, cost: number]>();
    for (const [vertex, cost] of costs.entries()) waiting.push([vertex, cost], -cost);
    const eliminated: number[] = [];
    // Each vertex is met once on the way there and once on the way back, at the price of a sparse one at least.
    const pace = new Pace(2 * sums.length);
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const [vertex, cost] = next;
      if (cost !== costs[vertex]) continue;
      this.eliminate(vertex, leaks);
      pace.note(Math.max(1, cost / 4), 1);
      eliminated.push(vertex);
      costs[vertex] = -1;
      for (const neighbour of [...into[vertex].keys(), ...outOf[vertex]]) {
        if (costs[neighbour] === costOf(neighbour)) continue;
        costs[neighbour] = costOf(neighbour);
        waiting.push([neighbour, costs[neighbour]], -costs[neighbour]);
      }
    }
    for (const vertex of eliminated.reverse()) {
      for (const [from, weight] of into[vertex])
        sums[vertex] = numbers.add(sums[vertex], numbers.multiply(sums[from], weight));
      pace.note(Math.max(1, into[vertex].size), 1);
    }
    return sums;
  }

  /** Afterwards its sum is its own plus those of `into`, each times its weight, and no other vertex leads through it. */
  private eliminate(vertex: number, leaks: boolean): void {
    const { sums, numbers } = this;
    const [sources, targets] = [this.into[vertex], this.outOf[vertex]];
    const loop = sources.get(vertex);
    sources.delete(vertex);
    targets.delete(vertex);
    charge(20 + 4 * (sources.size + targets.size) + sources.size * targets.size);
    requireStates(this.edges / 4);
    if (loop !== undefined) {
      const rounds = numbers.star(loop, leaks);
      sums[vertex] = numbers.multiply(sums[vertex], rounds);
      for (const [from, weight] of sources) sources.set(from, numbers.multiply(weight, rounds));
    }
    for (const from of sources.keys()) this.outOf[from].delete(vertex);
    for (const to of targets) {
      const onward = this.into[to].get(vertex) as Weight;
      this.into[to].delete(vertex);
      sums[to] = numbers.add(sums[to], numbers.multiply(sums[vertex], onward));
      for (const [from, weight] of sources) this.connect(from, to, numbers.multiply(weight, onward));
    }
  }
}
