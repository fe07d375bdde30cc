/** A reduced chain as plain data, in the form that the exports take. */
import type Fraction from "fraction.js";
import { CredipError } from "../../src/language/errors.js";
import { printExpression } from "../../src/language/print-expression.js";
import type { Program } from "../../src/language/written-tree.js";
import { Exact } from "../chain/arithmetic.js";
import { type ChainDescription, type ConfigurationDescription, headingOf } from "../chain/describe.js";
import type { Start } from "../states/state.js";
import { readBy } from "./analysis/facts.js";
import { type Goal, keeping, withReach, withTicks } from "./analysis/goal.js";
import type { End } from "./analysis/places.js";
import { build, type Capacity, planOf, type ReducedChain, readState } from "./building/chain.js";
import { Irreducible } from "./building/limits.js";
import { fractionsIn } from "./building/weights.js";
import { componentsOf, forEachComponent } from "./solving/components.js";

function exactChain(goal: Goal, options: Start & Capacity): ReducedChain<Fraction> {
  try {
    return build(planOf(goal, options.prior), options.state, fractionsIn(new Exact(Infinity)), options);
  } catch (error) {
    if (!(error instanceof Irreducible)) throw error;
    throw new CredipError("unsupported", `This chain cannot be reduced. ${error.message} Export it without --reduced.`);
  }
}

/** One chain serves all queries of the program. Without any, its final states hold every variable. */
export function describeReduced(program: Program, options: Start & Capacity): ChainDescription {
  const variables = program.variables.map(({ name }) => name);
  const queries = program.queries.filter(({ kind }) => kind !== "print" && kind !== "plot");
  const ticks = queries.some(({ kind }) => kind === "ticks");
  const conditions = queries.flatMap((query) => (query.kind === "reach" ? [query.expression] : []));
  const read = queries.flatMap((query) =>
    "expression" in query && query.kind !== "reach" ? readBy(query.expression) : [],
  );
  const watched = conditions.reduce(withReach, keeping(program, queries.length > 0 ? read : variables));
  const chain = exactChain(ticks ? withTicks(watched) : watched, options);
  const { firstEdge, firstOutcome, targets, weights, rewards, states, plan } = chain;
  const components = componentsOf(chain);
  const sunk = new Set<number>();
  forEachComponent(chain, components, (shape, from, to) => {
    if (shape === "sink") for (const state of components.members.subarray(from, to)) sunk.add(state);
  });
  const row = new Float64Array(plan.variables.length + 1);
  // The formats charge for a visit, so a transition with a cost passes through a configuration of its own.
  const payments: ConfigurationDescription[] = [];
  const configurations = Array.from({ length: states.size }, (_, state): ConfigurationDescription => {
    const [place, all] = readState(chain, state, row);
    const values = all.slice(0, variables.length).map(String);
    const holds = conditions.length > 0 && {
      holds: [...conditions.keys()].filter((index) => all[variables.length + index] === 1),
    };
    const transitions = Array.from(targets.subarray(firstEdge[state], firstEdge[state + 1]), (to, index) => {
      const outcome = firstOutcome[state] + index;
      const probability = weights.at(outcome).toFraction();
      if (!ticks || rewards[outcome] === 0) return { to, probability };
      const kind = sunk.has(state) ? "divergence" : "running";
      payments.push({
        kind,
        next: "tick",
        values,
        cost: String(rewards[outcome]),
        ...holds,
        transitions: [{ to, probability: "1" }],
      });
      return { to: states.size + payments.length - 1, probability };
    });
    let kind: ConfigurationDescription["kind"] = sunk.has(state) ? "divergence" : "running";
    if (transitions.length === 0) kind = place.next ? "unexplored" : (place.source as End);
    return { kind, ...(transitions.length > 0 && headingOf(place.source)), values, ...holds, transitions };
  });
  return {
    version: 1,
    variables,
    ...(conditions.length > 0 && { reach: conditions.map((own) => printExpression(own)) }),
    ...(ticks && { ticks }),
    configurations: [...configurations, ...payments],
  };
}
