/**
 * Some engines would run for ever on a program that they are not made for. The chain tells such a program beforehand.
 * It decides only what is skipped: no value comes from it.
 */

import { unfoldChain } from "../../oracles/chain/unfold.js";
import { assign, binary, nodesOf, number, variable } from "../../properties/cases/nodes.js";
import { CredipError, findLoop, mapStatements, type Program } from "../../src/language/index.js";
import { limit, unsupported } from "./adapter.js";
import { flatten, programOf } from "./flatten.js";
import { flatFor } from "./flow.js";

const BUDGET = 5000;
const MOST_ROUNDS = 60n;

export function requireFiniteStates(program: Program): void {
  if (findLoop(program.body) && !unfoldChain(program, { budget: BUDGET }).exact) {
    limit("the program has infinitely many states, or too many to count");
  }
}

export function requireBoundedLoops(program: Program): void {
  if (!findLoop(program.body)) return;
  const flat = flatten(program, () => true);
  const rounds = flat.names.fresh("rounds");
  const count = assign(rounds, binary(variable(rounds), "+", number(1)));
  const body = mapStatements(flat.body, (node) =>
    node.kind === "while" ? { ...node, body: [count, ...node.body] } : node,
  );
  const counting = programOf({ ...flat, body });
  const variables = [...counting.variables, { name: rounds, type: "nat", lower: 0n, upper: MOST_ROUNDS } as const];
  try {
    if (!unfoldChain({ ...counting, variables }, { budget: BUDGET }).exact)
      limit("too many runs to count their rounds");
  } catch (error) {
    if (!(error instanceof CredipError)) throw error;
    unsupported(`the engine needs bounded loops, and a run takes more than ${MOST_ROUNDS} rounds`);
  }
}

const INFINITE = ["geometric", "negbinomial", "poisson", "logdist"];

/** Saves the time-outs of a slow engine. An infinite draw has no size, so its program is let through. */
export function requireSmall(program: Program, budget: number): void {
  if (nodesOf(program).some((node) => node.kind === "draw" && INFINITE.includes(node.distribution))) return;
  if (!unfoldChain(programOf(flatFor(program)), { budget }).exact) limit(`more than ${budget} transitions`);
}
