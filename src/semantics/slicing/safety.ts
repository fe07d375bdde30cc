/** Follows the ranges of the variables through a block, to find the statements that cannot fail. */
import { Rational } from "../../algebra/numbers/rational.js";
import type { VariableSet } from "../pieces/scope.js";
import type { RunContext } from "../run/context.js";
import { COUNT, exactly, type Facts } from "../validity/facts.js";
import { HazardSearch } from "../validity/hazards.js";
import type { Footprint } from "./footprint.js";

/** Its role is `fixed` wherever an error is not ruled out. */
export interface Inspected extends Footprint {
  /** By slot, how many values each variable that it writes can have afterwards. */
  readonly sizes: ReadonlyMap<number, number>;
}

/**
 * A statement is judged only by what earlier ones wrote, and not by what they observed. So the verdict holds in any
 * order that gives it the same values. The `given` variables may start with any value, and the others at 0.
 */
export function inspected(footprints: readonly Footprint[], given: VariableSet, context: RunContext): Inspected[] {
  const search = new HazardSearch(context);
  const known = new Map<number, Facts>();
  return footprints.map((footprint) => {
    const { statement, reads, writes, role } = footprint;
    const before = context.scope
      .members(reads | writes)
      .map(({ slot, bit, variable }): [string, Facts] => [
        variable.name,
        known.get(slot) ?? (given & bit ? COUNT : exactly(Rational.ZERO)),
      ]);
    search.hazards.clear();
    search.isReporting = role !== "fixed";
    const after = search.after([statement], new Map(before));
    const sizes = new Map<number, number>();
    for (const { slot, variable } of context.scope.members(writes)) {
      const facts = after?.get(variable.name) ?? COUNT;
      known.set(slot, facts);
      sizes.set(slot, sizeOf(facts));
    }
    return { ...footprint, role: search.hazards.size > 0 ? "fixed" : role, sizes };
  });
}

const sizeOf = ({ low = Rational.ZERO, high }: Facts): number =>
  high ? Math.max(1, high.subtract(low).toNumber() + 1) : Infinity;
