/** Guesses that a chain has no end, so that the search does not fill the memory to find out. No answer rests on it. */

import { charge } from "../../algebra/control/meter.js";
import type { Expression } from "../../language/tree.js";
import { childrenOf, hasDraw } from "../../language/walk.js";
import type { Plan } from "../planning/plan.js";
import type { Rows } from "../storage/rows.js";

const beyond = (bound: number): number => 16 + 2 * bound;

/** How large a value the program may compute with, given the largest that it holds. */
export type Reach = (held: number) => number;

export function reachOf({ flow, compiler, context: { scope } }: Plan): Reach {
  let [largest, power] = [0, 1];
  const visit = (node: Expression): void => {
    charge(2);
    if (node.kind === "pgf") return;
    if (!hasDraw(node) && scope.reads(node) === 0n)
      largest = Math.max(largest, Math.abs(compiler.constantOf(node) ?? 0));
    else childrenOf(node).forEach(visit);
    if (node.kind === "binary" && node.operator === "*" && scope.reads(node.left) && scope.reads(node.right)) power = 2;
    if (node.kind === "binary" && node.operator === "^" && scope.reads(node)) power = 2;
  };
  for (const instruction of flow.instructions) if ("value" in instruction) visit(instruction.value);
  return (held) => Math.max(largest, held ** power);
}

/**
 * True if a state on the way to this one differs from it only in smaller values, and those are now far beyond all that
 * they could be compared with. The way between the two can then be taken again and again.
 */
export function seemsEndless(state: number, parents: Int32Array, states: Rows, plan: Plan, reach: Reach): boolean {
  const { compiler, usage, context, goal } = plan;
  const [own, earlier] = [new Float64Array(states.width), new Float64Array(states.width)];
  states.read(state, own);
  const { held } = plan.stops[own[0]];
  const hasOutgrown = (): boolean => {
    const kept = own.reduce(
      (most, value, column) => Math.max(most, column > 0 && value === earlier[column] ? value : 0),
      0,
    );
    return held.every((register, index) => {
      const value = own[index + 1];
      if (value <= earlier[index + 1]) return value === earlier[index + 1];
      const { bit, variable } = context.scope.slots[register];
      const bound = usage.read & bit ? reach(kept) : (compiler.bounds.get(register) ?? 0);
      return value > beyond(bound) && !(goal.checks && variable.upper !== undefined);
    });
  };
  for (let other = parents[state]; other > 0; other = parents[other]) {
    charge(1 / 4);
    states.read(other, earlier);
    let column = earlier[0] === own[0] ? 1 : 0;
    while (column > 0 && column <= held.length && earlier[column] <= own[column]) column++;
    if (column > held.length && hasOutgrown()) return true;
  }
  return false;
}
