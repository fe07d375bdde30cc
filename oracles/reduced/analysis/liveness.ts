/** A variable is live where a guard, an `observe`, the query or an expression that can fail may still read it. */
import type { Statement } from "../../../src/language/written-tree.js";
import { cannotFail, readBy, rootsOf, statementsIn } from "./facts.js";
import { COST, type Goal, hasRange } from "./goal.js";
import { type Layout, SKIP } from "./places.js";

/** For each place, the indices of its live variables. An assignment that nothing needs is replaced by `skip`. */
export function forgetDead({ variables, places, ends }: Layout, goal: Goal): number[][] {
  const bits = new Map(variables.map(({ name }, slot) => [name, 1n << BigInt(slot)]));
  const setOf = (names: readonly string[]): bigint => names.reduce((set, name) => set | (bits.get(name) ?? 0n), 0n);
  const ranged = setOf(variables.filter(hasRange).map(({ name }) => name));
  const readIn = (statement: Statement): string[] => rootsOf(statement, bits.has(COST)).flatMap(readBy);
  const effects = places.map(({ statement }) => {
    const writes = statement.kind === "assign" ? setOf([statement.target]) : 0n;
    const isOptional = statement.kind === "assign" && (writes & ranged) === 0n && cannotFail(statement.value);
    return { reads: setOf(statementsIn(statement).flatMap(readIn)), writes, isOptional };
  });
  const live = places.map(() => setOf(goal.flags));
  live[ends.final.id] |= setOf([...goal.kept, ...goal.counters.keys()]);
  const after = (id: number): bigint => {
    const { next, taken } = places[id];
    return (next ? live[next.id] : 0n) | (taken ? live[taken.id] : 0n);
  };
  const isNeedless = (id: number): boolean => effects[id].isOptional && (after(id) & effects[id].writes) === 0n;
  for (let hasGrown = true; hasGrown; ) {
    hasGrown = false;
    for (const [id, { reads, writes }] of effects.entries()) {
      const needed = live[id] | (after(id) & ~writes) | (isNeedless(id) ? 0n : reads);
      hasGrown ||= needed !== live[id];
      live[id] = needed;
    }
  }
  for (const place of places) if (isNeedless(place.id)) place.statement = SKIP;
  const slots = new Map<bigint, number[]>();
  return live.map((set) => {
    const own = slots.get(set) ?? [...variables.keys()].filter((slot) => (set >> BigInt(slot)) & 1n);
    slots.set(set, own);
    return own;
  });
}
