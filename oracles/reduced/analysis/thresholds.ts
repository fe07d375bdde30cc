/**
 * A step that only adds to a variable and compares it with constants cannot tell its large values apart: as long as
 * the variable stays above a threshold, a start that is higher by `d` gives the same outcomes, each higher by `d`.
 */
import type { Expression } from "../../../src/language/written-tree.js";
import { COMPARISONS, changeOf, constantOf, onlyGrows, partsOf, rootsOf, statementsIn } from "./facts.js";
import { COST, hasRange } from "./goal.js";
import type { Layout, Place } from "./places.js";

/** The places that a step from `origin` can run. */
function regionOf(origin: Place): Set<Place> {
  const region = new Set([origin]);
  for (const { next, taken } of region) for (const own of [next, taken]) if (own && !own.hasStates) region.add(own);
  return region;
}

/** For each variable. It is -1 if the step is the same for all values, and infinite if each value may differ. */
export function thresholdsOf({ variables }: Layout, origin: Place): number[] {
  if (origin.source === "start") return variables.map(() => Infinity);
  const countsCost = variables.some(({ name }) => name === COST);
  const ranged = new Set(variables.filter(hasRange).map(({ name }) => name));
  const thresholds = new Map<string, number>();
  const raise = (name: string, to: number): void => {
    thresholds.set(name, Math.max(thresholds.get(name) ?? -1, to));
  };

  function read(expression: Expression): void {
    if (expression.kind === "variable") raise(expression.name, Infinity);
    if (expression.kind === "binary" && COMPARISONS.has(expression.operator)) {
      const { left, right } = expression;
      const [variable, other] = left.kind === "variable" ? [left, right] : [right, left];
      const constant = constantOf(other);
      if (variable.kind === "variable" && typeof constant === "number") {
        raise(variable.name, constant);
        return;
      }
    }
    partsOf(expression).forEach(read);
  }

  for (const { statement } of regionOf(origin)) {
    for (const own of statementsIn(statement)) {
      // Inside a `query` block, nothing watches whether a value falls to its threshold.
      const change = own === statement ? changeOf(own) : undefined;
      if (own.kind === "assign") {
        if (!change || ranged.has(own.target)) raise(own.target, Infinity);
        else if (!onlyGrows(change)) raise(own.target, 0);
      }
      (change?.map(({ value }) => value) ?? rootsOf(own, countsCost)).forEach(read);
    }
  }
  return variables.map(({ name }) => thresholds.get(name) ?? -1);
}
