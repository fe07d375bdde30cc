import type { Expression, Program } from "../../src/language/written-tree.js";
import { massesOfPrior } from "../series/masses.js";
import type { Monomial } from "../series/series.js";
import { valuesOf } from "../states/evaluate.js";
import type { Start } from "../states/state.js";
import { MISSING, ofGeneratingFunction } from "./distributions/written-out.js";
import { type Effort, explore } from "./explore.js";
import { type Continuation, Graph } from "./graph.js";
import { block } from "./rules.js";
import { branch, type StackScope, slotsOf, stop, type Unfolding } from "./scope.js";
import { type ChainResult, type RewardedChain, solve, solveWithRewards } from "./solve.js";

export interface ChainOptions extends Start {
  /** How many transitions to look at. Without it, the chain is explored only as far as suits a campaign. */
  readonly budget?: number;
}

const DEFAULT_BUDGET = 2000;

function effortOf(budget?: number): Effort {
  if (budget === undefined) return { budget: DEFAULT_BUDGET, negligible: 2 ** -48, patience: 200 };
  return { budget, negligible: 2 ** -100, patience: budget };
}

/** (terminal), (undesired), (sink): a configuration at an end has no transitions. */
function end(graph: Graph, source: "violation" | "divergence"): Continuation {
  const arrive = graph.add({ source, depth: 0 });
  return () => arrive([]);
}

function fromPrior(prior: Expression, scope: StackScope, next: Continuation): Continuation {
  const states: Monomial[] = [];
  const masses = massesOfPrior(prior, scope.variables, scope.unfolding.budget);
  const distribution = ofGeneratingFunction(masses, (state) => states.push(state) - 1);
  return branch(scope, "start", {
    choose: () => distribution,
    follow: (stack, index) => (index === MISSING ? scope.unfolding.diverge(stack) : next([...states[index as number]])),
  });
}

/** The first configuration of the graph is the initial one. With `pending`, costs go to the variable of that index. */
export function graphOf(
  program: Program,
  options: ChainOptions,
  everyStep: boolean,
  isCounted?: Unfolding["isCounted"],
  pending?: number,
): Graph {
  const { variables } = program;
  const { prior, state } = options;
  const effort = effortOf(options.budget);
  const graph = new Graph();
  const unfolding: Unfolding = {
    graph,
    everyStep,
    isCounted,
    budget: effort.budget,
    diverge: end(graph, "divergence"),
    stops: new Set(),
    block,
    calls: 0,
    statements: 0,
  };
  const violate = end(graph, "violation");
  const scope: StackScope = {
    unfolding,
    variables,
    base: 0,
    slots: slotsOf(variables, 0),
    height: variables.length,
    depth: 0,
    violate,
    pending,
  };
  const body = block(program.body, scope, graph.add({ source: "final", depth: 0 }));
  let begin = body;
  const isOne = prior?.kind === "number" && prior.numerator === prior.denominator;
  if (prior && !isOne) begin = fromPrior(prior, scope, body);
  else if (!unfolding.stops.has(body)) begin = stop(scope, "start", body);
  explore(graph, begin(state ? valuesOf(state) : variables.map(() => 0)), effort);
  return graph;
}

export function unfoldChain(program: Program, options: ChainOptions = {}): ChainResult {
  const names = program.variables.map((variable) => variable.name);
  return solve(graphOf(program, options, false), names, effortOf(options.budget).budget);
}

/** Each `tick` that `isCounted` earns its cost. */
export function unfoldWithRewards(
  program: Program,
  options: ChainOptions,
  isCounted: Unfolding["isCounted"],
): RewardedChain {
  const names = program.variables.map((variable) => variable.name);
  return solveWithRewards(graphOf(program, options, false, isCounted), names, effortOf(options.budget).budget);
}
