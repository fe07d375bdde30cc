/** The probability of reaching each end of an explored chain. */
import type Fraction from "fraction.js";
import { approximate, difference, ONE, total } from "../numbers/fractions.js";
import type { State } from "../states/state.js";
import type { Quantity } from "../states/values.js";
import { type Arithmetic, Exact, RoundedDown, TooLong } from "./arithmetic.js";
import { type Component, isCyclic, isTrap, settledComponents } from "./components.js";
import { countVisits } from "./cycles.js";
import type { Possibilities } from "./distributions/possibilities.js";
import type { Graph } from "./graph.js";

export interface FinalState {
  readonly state: State;
  readonly mass: Fraction;
}

/** Nothing is normalized. The masses sum to 1, and each true value lies between its mass and that plus `unexplored`. */
export interface ChainResult {
  readonly variables: readonly string[];
  /** The likeliest first. */
  readonly finals: readonly FinalState[];
  readonly violation: Fraction;
  /** `abort`, the mass that the prior lacks, and runs that are proved never to end. */
  readonly divergence: Fraction;
  readonly unexplored: Fraction;
  /** True if `unexplored` is 0. */
  readonly exact: boolean;
}

/** What the explored runs earn, by how they end. What `paid` has beyond those three is not accounted for. */
export interface Rewards {
  readonly paid: Fraction;
  readonly final: Fraction;
  readonly violation: Fraction;
  readonly divergence: Fraction;
}

export interface RewardedChain {
  readonly chain: ChainResult;
  readonly rewards: Rewards;
}

/** Operations on probabilities, for each transition of the budget. */
const EXACT_WORK = 24;
const ROUNDED_WORK = 8;

interface Flow<Mass> {
  /** What arrives at each configuration, by id. */
  readonly masses: Mass[];
  /** These have many parts, which are cheaper to add at once. */
  readonly violation: Mass[];
  readonly divergence: Mass[];
}

/** It takes over `masses`, which start with what enters each configuration from outside. */
function flow<Mass>(masses: Mass[], components: readonly Component[], numbers: Arithmetic<Mass>): Flow<Mass> {
  const result: Flow<Mass> = { masses, violation: [], divergence: [] };
  for (const component of components) {
    if (isTrap(component)) {
      for (const { id } of component) result.divergence.push(masses[id]);
      continue;
    }
    const members = isCyclic(component) ? new Set(component) : undefined;
    if (members) countVisits(component, masses, numbers);
    for (const { id, targets, distribution } of component) {
      for (let index = 0; index < targets.length; index++) {
        const target = targets[index];
        if (!target || members?.has(target)) continue;
        const moved = numbers.times(masses[id], numbers.of((distribution as Possibilities).outcomes[index]));
        const { source } = target.point;
        if (source === "violation" || source === "divergence") result[source].push(moved);
        else masses[target.id] = numbers.plus(masses[target.id], moved);
      }
    }
  }
  return result;
}

const SMALL_INTEGERS = Array.from({ length: 256 }, (_, integer) => BigInt(integer));

function stateOf(stack: readonly Quantity[]): State {
  return stack.map((value) => (typeof value === "number" ? (SMALL_INTEGERS[value] ?? BigInt(value)) : value.n));
}

function visitsOf<Mass>(graph: Graph, components: readonly Component[], numbers: Arithmetic<Mass>): Flow<Mass> {
  const start = graph.configurations.map(({ id }) => (id === 0 ? numbers.one : numbers.zero));
  return flow(start, components, numbers);
}

function endsOf<Mass>(
  graph: Graph,
  { masses, ...parts }: Flow<Mass>,
  numbers: Arithmetic<Mass>,
): Omit<ChainResult, "variables"> {
  const sumOf = (list: readonly Mass[]): Fraction => numbers.toFraction(numbers.total(list));
  const ends = graph.configurations.filter(({ id, point }) => point.source === "final" && masses[id] !== numbers.zero);
  const finals = ends
    .map(({ id, stack }) => {
      const mass = numbers.toFraction(masses[id]);
      return { size: approximate(mass), final: { state: stateOf(stack), mass } };
    })
    .sort((a, b) => b.size - a.size)
    .map(({ final }) => final);
  const [violation, divergence] = [sumOf(parts.violation), sumOf(parts.divergence)];
  const unexplored = difference(ONE, total([violation, divergence, sumOf(ends.map(({ id }) => masses[id]))]));
  return { finals, violation, divergence, unexplored, exact: unexplored.n === 0n };
}

/** A reward travels on with its run, so it flows like a mass that enters where it is earned. */
function rewardsOf<Mass>(
  graph: Graph,
  components: readonly Component[],
  visits: readonly Mass[],
  numbers: Arithmetic<Mass>,
): Rewards {
  // Nothing that is earned in a trap gets to a final state, and its visits are not counted.
  const trapped = new Set(components.filter(isTrap).flat());
  const earned = graph.configurations.map((own) =>
    own.point.rule?.pays && !trapped.has(own)
      ? numbers.times(visits[own.id], numbers.ofInteger(stateOf(own.stack.slice(-1))[0]))
      : numbers.zero,
  );
  const sumOf = (list: readonly Mass[]): Fraction => numbers.toFraction(numbers.total(list));
  const paid = sumOf(earned);
  const { masses, violation, divergence } = flow(earned, components, numbers);
  const finals = graph.configurations.filter(({ point }) => point.source === "final").map(({ id }) => masses[id]);
  return { paid, final: sumOf(finals), violation: sumOf(violation), divergence: sumOf(divergence) };
}

type Solver<Result> = <Mass>(components: readonly Component[], numbers: Arithmetic<Mass>) => Result;

/** Exactly if every transition is known and the fractions stay affordable, else rounded down. */
function inBestArithmetic<Result>(graph: Graph, budget: number, solver: Solver<Result>): Result {
  const components = settledComponents(graph);
  if (components.every((component) => component.every((member) => member.whole))) {
    try {
      return solver(components, new Exact(budget * EXACT_WORK));
    } catch (error) {
      if (!(error instanceof TooLong)) throw error;
    }
  }
  return solver(components, new RoundedDown(budget * ROUNDED_WORK));
}

export function solve(graph: Graph, variables: readonly string[], budget: number): ChainResult {
  return inBestArithmetic(graph, budget, (components, numbers) => ({
    variables,
    ...endsOf(graph, visitsOf(graph, components, numbers), numbers),
  }));
}

export function solveWithRewards(graph: Graph, variables: readonly string[], budget: number): RewardedChain {
  return inBestArithmetic(graph, budget, (components, numbers) => {
    const { allowance } = numbers;
    const visits = visitsOf(graph, components, numbers);
    const ends = endsOf(graph, visits, numbers);
    // With the same allowance, the second flow eliminates as much as the first.
    numbers.allowance = allowance;
    return { chain: { variables, ...ends }, rewards: rewardsOf(graph, components, visits.masses, numbers) };
  });
}
