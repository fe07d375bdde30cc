/** Solves the explored part of a moment system: how much of each moment arrives at each end, and at the frontier. */

import { NoClosedForm } from "../../algebra/control/failures.js";
import { charge } from "../../algebra/control/meter.js";
import { Form } from "../../algebra/forms/form.js";
import { signOf } from "../../algebra/forms/numeric.js";
import { type Arithmetic, total } from "../../numeric/arithmetic.js";
import { pathSums } from "../../numeric/paths.js";
import type { Edge, StateGraph, Vertex } from "./graph.js";
import { type Combination, MASS, type Moment } from "./system.js";

export interface Solution<Weight> {
  /** For each quantity, the sums of its positive and of its negative terms. */
  readonly rewards: readonly (readonly [gain: Weight, loss: Weight])[];
  readonly final: Weight;
  readonly violation: Weight;
  readonly aborted: Weight;
  /** The mass that enters states from which no end and no frontier can be reached. */
  readonly trapped: Weight;
  readonly frontier: readonly (readonly [vertex: Vertex, moment: Moment, arriving: Weight])[];
}

/** One for each vertex and moment that something is asked of, or that feeds such a one. */
class Unknowns {
  readonly targets: number[][] = [[]];
  readonly factors: Form[][] = [[]];
  readonly moments: Moment[] = [MASS];
  private readonly numbers: (number[] | undefined)[];
  private readonly vertices: Vertex[];
  private readonly incoming: Edge[][];
  private connected = 1;

  constructor({ vertices }: StateGraph) {
    this.vertices = [vertices[0]];
    this.numbers = vertices.map(({ id }) => (id === 0 ? [0] : undefined));
    this.incoming = vertices.map(() => []);
    for (const vertex of vertices) for (const edge of vertex.edges ?? []) this.incoming[edge.to.id].push(edge);
  }

  has({ id }: Vertex): boolean {
    return this.numbers[id]?.[MASS] !== undefined;
  }

  of(vertex: Vertex, moment: Moment): number {
    const numbers = this.numbers[vertex.id] ?? [];
    this.numbers[vertex.id] = numbers;
    if (numbers[moment] === undefined) {
      numbers[moment] = this.vertices.push(vertex) - 1;
      this.moments.push(moment);
      this.targets.push([]);
      this.factors.push([]);
    }
    return numbers[moment];
  }

  /** Adds all that feeds the unknowns so far. */
  connect(): void {
    for (; this.connected < this.vertices.length; this.connected++) {
      const to = this.connected;
      const incoming = this.incoming[this.vertices[to].id];
      charge(8 + 3 * incoming.length);
      for (const { from: vertex, weight, passage } of incoming) {
        for (const entry of passage.rowOf(this.moments[to])) {
          const from = this.of(vertex, entry[0]);
          this.targets[from].push(to);
          this.factors[from].push(weight, entry[1]);
        }
      }
    }
  }
}

/** Remembers the rewards of the final states, which stay the same as the graph grows. */
export class Solver {
  private readonly rewards = new Map<Vertex, readonly Combination[]>();

  constructor(private readonly graph: StateGraph) {}

  solve<Weight>(numbers: Arithmetic<Weight>): Solution<Weight> {
    const { graph } = this;
    const unknowns = new Unknowns(graph);
    const ends = graph.vertices.filter(({ isEnd }) => isEnd);
    const finals = ends.filter(({ instruction }) => instruction.kind === "end");
    const frontier = graph.vertices
      .filter(({ isFrontier }) => isFrontier)
      .flatMap((vertex) => [...graph.momentsAt(vertex)].map((moment) => [vertex, moment] as const));
    for (const vertex of ends) unknowns.of(vertex, MASS);
    for (const vertex of finals) for (const [moment] of this.rewardsAt(vertex).flat()) unknowns.of(vertex, moment);
    for (const [vertex, moment] of frontier) unknowns.of(vertex, moment);
    unknowns.connect();

    const product = (left: Form, right: Form): Weight => numbers.multiply(numbers.of(left), numbers.of(right));
    const { targets, factors, moments } = unknowns;
    const weightsOf = (from: number): Weight[] =>
      targets[from].map((_, index) => product(factors[from][2 * index], factors[from][2 * index + 1]));
    const sums = pathSums({ targets, weightsOf, leaks: (own) => moments[own] === MASS }, numbers.of(Form.ONE), numbers);
    const arriving = (vertex: Vertex, moment: Moment = MASS): Weight => sums[unknowns.of(vertex, moment)];
    const massAt = (kind: string): Weight =>
      total(
        numbers,
        ends.filter(({ instruction }) => instruction.kind === kind).map((vertex) => arriving(vertex)),
      );
    const hasTraps = graph.vertices.some((vertex) => !unknowns.has(vertex));
    const intoTraps = (hasTraps ? graph.vertices : [])
      .filter((vertex) => unknowns.has(vertex))
      .flatMap((vertex) =>
        (vertex.edges ?? [])
          .filter(({ to }) => !unknowns.has(to))
          .flatMap(({ weight, passage }) =>
            passage.rowOf(MASS).map(([, mass]) => numbers.multiply(arriving(vertex), product(weight, mass))),
          ),
      );
    const rewardOf = (index: number): [Weight, Weight] => {
      const [gains, losses]: Weight[][] = [[], []];
      for (const vertex of finals) {
        for (const [moment, coefficient] of this.rewardsAt(vertex)[index]) {
          const sum = arriving(vertex, moment);
          if (!coefficient.isNumber && numbers.bounds(sum).high === "oo") {
            throw new NoClosedForm("the sign of an infinite moment depends on a parameter");
          }
          const isLoss = coefficient.isNumber && signOf(coefficient) === -1;
          (isLoss ? losses : gains).push(
            numbers.multiply(sum, numbers.of(isLoss ? coefficient.negate() : coefficient)),
          );
        }
      }
      return [total(numbers, gains), total(numbers, losses)];
    };
    return {
      rewards: graph.system.rewards.map((_, index) => rewardOf(index)),
      final: massAt("end"),
      violation: massAt("violation"),
      aborted: massAt("divergence"),
      trapped: total(numbers, intoTraps),
      frontier: frontier.map(([vertex, moment]) => [vertex, moment, arriving(vertex, moment)]),
    };
  }

  private rewardsAt(vertex: Vertex): readonly Combination[] {
    const { system, weights } = this.graph;
    const rewards = this.rewards.get(vertex) ?? system.rewards.map((reward) => weights.at(reward, vertex.values));
    this.rewards.set(vertex, rewards);
    return rewards;
  }
}
