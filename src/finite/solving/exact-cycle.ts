/** The exact visits of a component with a cycle, for each moment in turn. */

import { charge, tryWithShare } from "../../algebra/control/meter.js";
import { lcm, productCost, words } from "../../algebra/numbers/integers.js";
import type { Rational } from "../../algebra/numbers/rational.js";
import type { CycleSolver } from "./cycle.js";
import type { Layout } from "./layout.js";
import { byLifting } from "./lifting.js";
import type { Solvers } from "./solvers.js";
import { byFractions, type WholeSystem, type WholeVector } from "./whole-system.js";

export interface Weights {
  readonly solvers: Solvers;
  exactly(weight: number): Rational;
}

/** Eliminating so few states in fractions is quicker. */
const FEW_STATES = 8;

/** `arrivals` are by moment and member. They become the visits, times the number that this returns. */
export function circulateExactly(layout: Layout, component: number, weights: Weights, arrivals: bigint[][]): bigint {
  const { system, rewards } = systemOf(layout, component, weights);
  const solve = exactSolverFor(system, () => weights.solvers.for(component).solver);
  let scale = 1n;
  for (const moment of arrivals.keys()) {
    const inflow = arrivals[moment].map((own) => own * scale * system.denominator);
    for (const [state, targets] of moment === 0 ? [] : system.targets.entries()) {
      charge(targets.length * moment * productCost(words(arrivals[0][state]), 1));
      for (const [index, target] of targets.entries()) {
        const factors = layout.factors[rewards[state][index]][moment];
        for (let lower = 0; lower < moment; lower++)
          inflow[target] += system.numerators[state][index] * factors[lower] * arrivals[lower][state];
      }
    }
    const { numerators, denominator } = solve(inflow);
    charge((moment + 1) * inflow.length * productCost(words(numerators[0]), words(denominator)));
    for (let lower = 0; lower < moment; lower++) arrivals[lower] = arrivals[lower].map((own) => own * denominator);
    arrivals[moment] = [...numerators];
    scale *= denominator;
  }
  return scale;
}

function exactSolverFor(system: WholeSystem, inDoubles: () => CycleSolver): (inflow: readonly bigint[]) => WholeVector {
  const { targets, numerators, denominator } = system;
  if (targets.length === 1) {
    const leaving = numerators[0].reduce((rest, staying) => rest - staying, denominator);
    return (inflow) => ({ numerators: inflow, denominator: leaving });
  }
  if (targets.length <= FEW_STATES) return (inflow) => byFractions(system, inflow);
  // Along a line, elimination makes no new transitions, whereas lifting needs more rounds the longer the line is.
  const isLine = targets.every((own, state) => new Set(own).add(state).size <= 3);
  return (inflow) =>
    (isLine ? tryWithShare(0.8, () => byFractions(system, inflow)) : undefined) ??
    byLifting(system, inDoubles, inflow) ??
    byFractions(system, inflow);
}

function systemOf(layout: Layout, component: number, weights: Weights): { system: WholeSystem; rewards: number[][] } {
  const { chain, order, places } = layout;
  const [begin, end] = [layout.beginOf(component), layout.ends[component]];
  const [targets, outcomes]: number[][][] = [[], []];
  const used = new Set<number>();
  for (const state of order.subarray(begin, end)) {
    const [first, last] = [chain.firstEdges[state], chain.firstEdges[state + 1]];
    const [own, inside]: number[][] = [[], []];
    charge(8 + 2 * (last - first));
    for (let edge = first, outcome = chain.firstOutcomes[state]; edge < last; edge++, outcome++) {
      if (places[chain.targets[edge]] >= end) continue;
      own.push(places[chain.targets[edge]] - begin);
      inside.push(outcome);
      used.add(chain.weights[outcome]);
    }
    targets.push(own);
    outcomes.push(inside);
  }
  const denominator = [...used].reduce((all, weight) => lcm(all, weights.exactly(weight).denominator), 1n);
  charge(used.size * words(denominator));
  const whole = new Map(
    [...used].map((weight) => {
      const own = weights.exactly(weight);
      return [weight, own.numerator * (denominator / own.denominator)];
    }),
  );
  const numerators = outcomes.map((own) => own.map((outcome) => whole.get(chain.weights[outcome]) as bigint));
  return {
    system: { targets, numerators, denominator },
    rewards: outcomes.map((own) => own.map((outcome) => chain.rewards[outcome])),
  };
}
