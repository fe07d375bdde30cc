/** Gauss-Seidel's method: each state in turn passes on what has come to it. It suits a dense cycle that leaks quickly. */

import { charge } from "../../algebra/control/meter.js";
import { type Cycle, type CycleSolver, sumOf } from "./cycle.js";

const TRIAL_SWEEPS = 6;
/** All that one certified solution takes. */
const DIGITS = 21;

export class Sweeps implements CycleSolver {
  /** That the iterates have stopped changing proves nothing. */
  readonly roundings = Infinity;
  /** Copies in less room, since memory sets the pace. */
  private readonly firstEdges: Int32Array;
  private readonly targets: Int32Array;
  private readonly outflows: number[];
  private readonly workPerSweep: number;

  constructor(private readonly cycle: Cycle) {
    const { exits, weights, firstEdges, size } = cycle;
    this.firstEdges = new Int32Array(firstEdges);
    this.targets = new Int32Array(cycle.targets);
    this.outflows = exits.map((exit, state) => sumOf(exit, weights, firstEdges[state], firstEdges[state + 1]));
    this.workPerSweep = 2 + size / 15 + weights.length / 70;
  }

  /** By how fast mass leaks in a few sweeps. */
  expectedWork(): number {
    const waiting = new Float64Array(this.cycle.size).fill(1);
    const [visits, sizes] = [waiting.slice(), waiting.slice()];
    const left = Array.from({ length: TRIAL_SWEEPS }, () => {
      this.sweep(waiting, visits, sizes, 0);
      return waiting.reduce((sum, mass) => sum + mass, 0);
    });
    const digitsPerSweep = Math.log10(left[TRIAL_SWEEPS - 2] / left[TRIAL_SWEEPS - 1]);
    return digitsPerSweep > 0 ? (TRIAL_SWEEPS + DIGITS / digitsPerSweep) * this.workPerSweep : Infinity;
  }

  solve(inflow: readonly number[], tolerance: number): number[] {
    const waiting = Float64Array.from(inflow);
    const [visits, sizes] = [new Float64Array(inflow.length), new Float64Array(inflow.length)];
    while (this.sweep(waiting, visits, sizes, tolerance));
    return Array.from(visits);
  }

  /** True if some state has changed by more than `tolerance` of all its changes so far. */
  private sweep(waiting: Float64Array, visits: Float64Array, sizes: Float64Array, tolerance: number): boolean {
    const { size, weights } = this.cycle;
    const { firstEdges, targets, outflows } = this;
    let hasChanged = false;
    charge(this.workPerSweep);
    for (let state = 0; state < size; state++) {
      const change = waiting[state] / outflows[state];
      if (!(Math.abs(change) > tolerance * sizes[state])) continue;
      hasChanged = true;
      waiting[state] = 0;
      visits[state] += change;
      sizes[state] += Math.abs(change);
      for (let edge = firstEdges[state], end = firstEdges[state + 1]; edge < end; edge++)
        waiting[targets[edge]] += change * weights[edge];
    }
    return hasChanged;
  }
}
