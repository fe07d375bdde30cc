/** Chooses how each cycle is solved in doubles. */

import { remainingWork, tryWithShare } from "../../algebra/control/meter.js";
import { type Cycle, type CycleSolver, cycleOf } from "./cycle.js";
import { Elimination } from "./elimination.js";
import type { Layout } from "./layout.js";
import { Sweeps } from "./sweeps.js";

const ALWAYS_ELIMINATED = 32;
const MOST_FOR_ELIMINATION = 0.6;

export class Solvers {
  /** By weight. */
  readonly doubles: Float64Array;
  /** An exact solution most often fails at the cycle that was prepared last, and the rounded one then needs that too. */
  private kept: { component: number; cycle: Cycle; solver: CycleSolver } | undefined;

  constructor(private readonly layout: Layout) {
    this.doubles = layout.chain.fractions.doubles();
  }

  for(component: number): { cycle: Cycle; solver: CycleSolver } {
    if (this.kept?.component === component) return this.kept;
    const cycle = cycleOf(this.layout, component, this.doubles);
    const prepared = { component, cycle, solver: solverFor(cycle) };
    if (prepared.solver instanceof Elimination && !(this.kept && this.kept.component > component)) this.kept = prepared;
    return prepared;
  }
}

/** Elimination gets a third of the work that sweeps would take. */
function solverFor(cycle: Cycle): CycleSolver {
  if (cycle.size <= ALWAYS_ELIMINATED) return new Elimination(cycle);
  const sweeps = new Sweeps(cycle);
  const share = Math.min(MOST_FOR_ELIMINATION, sweeps.expectedWork() / remainingWork() / 3);
  return tryWithShare(share, () => new Elimination(cycle)) ?? sweeps;
}
