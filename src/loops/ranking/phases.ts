import { isFeasible } from "../../algebra/solving/simplex.js";
import type { IterationCase } from "./cases.js";
import type { DriftRule } from "./drift.js";
import { pathsOf } from "./tree.js";

const MAX_CASES = 40;

/** The groups of cases that can follow each other in a cycle. An endless run stays in one of them from some time on. */
export function phasesOf(cases: readonly IterationCase[], rule: DriftRule): (readonly IterationCase[])[] {
  if (cases.length > MAX_CASES) return [cases];
  const entries = cases.map(({ facts }) => facts.filter((fact) => rule.isOfState(fact)));
  const reaches = cases.map(({ facts, tree }) => {
    const paths = pathsOf(tree);
    return entries.map((entry) =>
      paths.some((path) => isFeasible([...facts, ...entry.map((fact) => rule.after(fact, path))])),
    );
  });
  for (const [via, onward] of reaches.entries()) {
    for (const row of reaches) if (row[via]) for (const [to, isReached] of onward.entries()) row[to] ||= isReached;
  }
  const groups = cases.map((_, i) => cases.filter((_, j) => reaches[i][j] && reaches[j][i]));
  return groups.filter((group, i) => group[0] === cases[i]);
}
