/** Whether an edited case is one that an engine must answer, as far as short chains can tell. */
import { findLoop, type Program } from "../../../src/language/index.js";
import type { Case } from "../../cases/case.js";
import { shortChainOf } from "../../cases/chain.js";
import { monomial } from "../../cases/nodes.js";
import { readConcrete } from "../../cases/subject.js";
import { claimsIn } from "../../cases/transforms/loops.js";
import { glance, isPlausible } from "../../shrinking/validity.js";

/** How far above their lower ends the variables start, where every state counts. */
const OFFSETS = [0n, 1n, 2n, 5n];
const BUDGET_PER_STATE = 60;

/** False, or a `CredipError`, if it is not. */
export function seemsValid(testCase: Case): boolean {
  const subject = readConcrete(testCase);
  const { programs, otherPrior, settings } = subject;
  if (!isPlausible(subject)) return false;
  if (programs.length > 1) {
    const hasLoopInInvariant = settings.command === "check" && findLoop(programs[1].body) !== undefined;
    return !hasLoopInInvariant && programs.every(runsFromSmallStates);
  }
  // An invariant is checked from every state, not only from those that the program reaches.
  if (!claimsIn(programs[0]).flat().every(runsFromSmallStates)) return false;
  // The laws share this chain, so it costs nothing.
  shortChainOf(testCase);
  return !otherPrior || glance(programs[0], programs[0].body, otherPrior, BUDGET_PER_STATE) !== undefined;
}

function runsFromSmallStates(program: Program): boolean {
  const names = program.variables.map(({ name }) => name);
  return OFFSETS.every((offset) => {
    const state = program.variables.map(({ lower, upper }) =>
      upper !== undefined && lower + offset > upper ? upper : lower + offset,
    );
    return glance(program, program.body, monomial(names, state), BUDGET_PER_STATE) !== undefined;
  });
}
