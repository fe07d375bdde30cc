/** Certifies a guess at the visits of a cycle, however it was made. */

import { NoClosedForm } from "../../algebra/control/failures.js";
import { charge } from "../../algebra/control/meter.js";
import { above, SLACK_PER_ROUNDING } from "../../tables/numbers/rounding.js";
import { LEAST_DOUBLE } from "../storage/fractions.js";
import { CarefulSums, type Cycle, type CycleSolver, EXIT_ROUNDINGS } from "./cycle.js";

/** Each true value is at most its radius from its centre. */
export interface Balls {
  readonly centres: readonly number[];
  readonly radii: readonly number[];
}

/** Covers the roundings in a radius itself, which is a sum of fewer than 2^28 terms. */
export const INFLATION = 1 + 2 ** -24;

/** An elimination with no more roundings is not worth checking. */
const FEW_ROUNDINGS = 400;
const TOLERANCES = { guess: 1e-11, correction: 1e-5, radii: [1e-5, 1e-9] };
/** The radii are sought for a residual this much larger, so that the error of that search does not fail the check. */
const MARGIN = 1 + 1 / 16;
/** Of one state. Each may have a weight that is given as 0. */
const MOST_EXITS = 2 ** 28;

export function enclose(cycle: Cycle, solver: CycleSolver, inflow: Balls): Balls {
  const guess = solver.solve(inflow.centres, TOLERANCES.guess);
  const checked = solver.roundings > FEW_ROUNDINGS ? byResidual(cycle, solver, inflow, guess) : undefined;
  const counted = solver.roundings < 1e12 ? byRoundings(solver, inflow, guess) : undefined;
  const totalOf = (balls?: Balls): number => balls?.radii.reduce((sum, radius) => sum + radius, 0) ?? Number.NaN;
  const best = !counted || totalOf(checked) < totalOf(counted) ? checked : counted;
  if (!best || !Number.isFinite(totalOf(best))) throw new NoClosedForm("doubles cannot bound the visits of a cycle");
  return best;
}

/** The visits are linear in the inflow, so the radii obey the same system. What underflows is far below `LEAST_DOUBLE`. */
function byRoundings(solver: CycleSolver, { radii }: Balls, centres: number[]): Balls {
  const error = above(solver.roundings) - 1;
  const spread = solver.solve(
    radii.map((radius) => radius + LEAST_DOUBLE),
    0,
  );
  return {
    centres,
    radii: centres.map((centre, state) => (centre * error + spread[state]) * (1 + 2 * error) * INFLATION),
  };
}

/**
 * The error of the guess solves the system with its residual as the inflow. No entry of the inverse is negative, so any
 * vector whose outflow covers both that residual and its own inflow bounds the error.
 */
function byResidual(cycle: Cycle, solver: CycleSolver, inflow: Balls, guess: readonly number[]): Balls | undefined {
  const correction = solver.solve(residualOf(cycle, inflow.centres, guess).centres, TOLERANCES.correction);
  const centres = guess.map((visits, state) => Math.max(0, visits + correction[state]));
  const residual = residualOf(cycle, inflow.centres, centres);
  const doubts = residual.centres.map(
    (centre, state) => (Math.abs(centre) + residual.radii[state] + inflow.radii[state]) * INFLATION,
  );
  let aims = doubts.map((doubt) => MARGIN * doubt);
  for (const tolerance of TOLERANCES.radii) {
    const radii = solver.solve(aims, tolerance);
    const left = residualOf(cycle, doubts, radii);
    if (radii.every((radius, state) => radius >= 0 && left.centres[state] + left.radii[state] < 0))
      return { centres, radii };
    aims = aims.map((aim, state) => aim + 4 * (Math.max(0, left.centres[state]) + left.radii[state]));
  }
  return undefined;
}

/** By state, what flows in less what flows out, under the true weights. */
function residualOf(cycle: Cycle, inflow: readonly number[], visits: readonly number[]): Balls {
  const { size, firstEdges, targets, weights, exits } = cycle;
  const balance = new CarefulSums(size);
  const [turnover, underflow] = [new Float64Array(size), new Float64Array(size)];
  charge(4 + size / 2 + targets.length / 10);
  for (let state = 0; state < size; state++) {
    const own = visits[state];
    const lost = LEAST_DOUBLE * (1 + own);
    balance.add(state, inflow[state]);
    balance.add(state, -own * exits[state]);
    turnover[state] += own * exits[state] * EXIT_ROUNDINGS;
    underflow[state] += lost * MOST_EXITS;
    for (let edge = firstEdges[state]; edge < firstEdges[state + 1]; edge++) {
      const target = targets[edge];
      const flow = own * weights[edge];
      balance.add(state, -flow);
      balance.add(target, flow);
      turnover[state] += flow;
      turnover[target] += flow;
      underflow[state] += lost;
      underflow[target] += lost;
    }
  }
  const centres = inflow.map((_, state) => balance.at(state));
  // A flow has the rounding of its weight and its own. The careful sum errs by a share of its terms that is far smaller.
  const ofSum = (2 * (targets.length + 2) * SLACK_PER_ROUNDING) ** 2;
  const radii = centres.map((centre, state) => {
    const rounded = (2 * turnover[state] + Math.abs(centre)) * SLACK_PER_ROUNDING;
    return (rounded + ofSum * (turnover[state] + Math.abs(inflow[state])) + underflow[state]) * INFLATION;
  });
  return { centres, radii };
}
