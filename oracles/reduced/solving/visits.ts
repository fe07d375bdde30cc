/** Certain bounds on the visits to each state of a cycle. An iteration only ever gives a guess, which is then checked. */
import { TINY, UNIT } from "../building/weights.js";
import { type Elimination, eliminate, substitute } from "./elimination.js";
import { type System, sentTo } from "./system.js";

export type Bounds = readonly [lower: Float64Array, upper: Float64Array];

/** Operations on doubles, for all cycles of a chain. */
export interface Allowance {
  work: number;
  readonly onProgress?: () => void;
}

/** More than all that products can lose by underflow. */
const UNDERFLOW = 1e-300;
const SMALL = 64;
const QUICK_SWEEPS = 200;
/** An elimination with a smaller error needs no check. */
const GOOD_ERROR = 1e-12;
/** Up to here, a sum of relative errors is within a thousandth of their true effect. */
const LARGEST_ERROR = 1e-4;

const slackAt = ({ first, error }: System, state: number): number =>
  (error + first[state + 1] - first[state] + 4) * UNIT;

/** Gauss-Seidel from 0. With `roundsDown`, each iterate is a lower bound. */
function iterate(
  system: System,
  inflow: Float64Array,
  tolerance: number,
  sweeps: number,
  allowance: Allowance,
  roundsDown = false,
) {
  const visits = new Float64Array(system.size);
  let hasSettled = false;
  for (let sweep = 0; sweep < sweeps && !hasSettled; sweep++) {
    hasSettled = true;
    for (let state = 0; state < system.size; state++) {
      let arriving = inflow[state] + sentTo(system, state, visits);
      if (arriving < TINY) arriving = 0;
      else if (roundsDown) arriving *= 1 - 2 * slackAt(system, state);
      const value = Math.min(arriving / system.leaving[state], 1 / TINY);
      if (value - visits[state] > tolerance * value) hasSettled = false;
      visits[state] = value;
    }
    allowance.work -= sweepCost(system);
    allowance.onProgress?.();
  }
  return { visits, hasSettled };
}

const sweepCost = ({ size, first }: System): number => 4 * size + first[size];

/**
 * What is at least its own image is above the least fixed point, and what is at most its image is below the only one.
 * The guess is widened by the visits that twice its residual would cause, and then both inequalities are tested.
 */
function checked(
  system: System,
  [least, most]: Bounds,
  guess: Float64Array,
  solve: (inflow: Float64Array) => Float64Array,
): Bounds | undefined {
  const { size, leaving } = system;
  const margin = solve(
    guess.map((visits, state) => {
      const out = visits * leaving[state];
      const residual = Math.abs(most[state] + sentTo(system, state, guess) - out) + (most[state] - least[state]);
      return 2 * residual + 3 * slackAt(system, state) * out + 1e6 * TINY;
    }),
  );
  const lower = guess.map((visits, state) => Math.max(0, visits - margin[state]));
  const upper = guess.map((visits, state) => visits + margin[state]);
  for (let state = 0; state < size; state++) {
    const slack = 2 * slackAt(system, state);
    const isAbove =
      upper[state] * leaving[state] >= (most[state] + sentTo(system, state, upper)) * (1 + slack) + UNDERFLOW;
    const isBelow =
      lower[state] === 0 ||
      lower[state] * leaving[state] <= (least[state] + sentTo(system, state, lower)) * (1 - slack) - UNDERFLOW;
    if (!(isAbove && isBelow && upper[state] < 1 / TINY)) return undefined;
  }
  return [lower, upper];
}

function byElimination(system: System, elimination: Elimination, inflow: Bounds): Bounds | undefined {
  const [low, high] = inflow.map((side) => substitute(elimination, side));
  const error = elimination.error * UNIT * 1.001;
  const proved: Bounds | undefined =
    error < LARGEST_ERROR && low.isAccurate && high.isAccurate
      ? [low.visits.map((visits) => visits * (1 - error)), high.visits.map((visits) => visits * (1 + error))]
      : undefined;
  if (proved && error < GOOD_ERROR) return proved;
  const tested = checked(system, inflow, high.visits, (side) => substitute(elimination, side).visits);
  if (!proved || !tested) return proved ?? tested;
  return [
    proved[0].map((visits, state) => Math.max(visits, tested[0][state])),
    proved[1].map((visits, state) => Math.min(visits, tested[1][state])),
  ];
}

/** Tries what is cheap first. Where nothing closes, the upper bounds are infinite. */
export function visitsIn(system: System, allowance: Allowance): (inflow: Bounds) => Bounds {
  const sweepsOf = (share: number): number => Math.max(1, (allowance.work * share) / sweepCost(system));
  let elimination = system.size <= SMALL ? eliminate(system, { work: Infinity }) : undefined;
  let hasTried = elimination !== undefined;

  function byIteration(inflow: Bounds, sweeps: number, mustSettle: boolean): Bounds | undefined {
    const { visits, hasSettled } = iterate(system, inflow[1], 4 * UNIT, sweeps, allowance);
    if (mustSettle && !hasSettled) return undefined;
    return checked(system, inflow, visits, (side) => iterate(system, side, 1e-7, sweeps, allowance).visits);
  }

  return (inflow) => {
    if (!hasTried) {
      const quick = byIteration(inflow, Math.min(QUICK_SWEEPS, sweepsOf(1 / 4)), true);
      if (quick) return quick;
      const half = { work: allowance.work / 2 };
      allowance.work -= half.work;
      elimination = eliminate(system, half);
      allowance.work += half.work;
      hasTried = true;
    }
    return (
      (elimination ? byElimination(system, elimination, inflow) : byIteration(inflow, sweepsOf(1 / 3), false)) ?? [
        iterate(system, inflow[0], UNIT, Math.min(10 * QUICK_SWEEPS, sweepsOf(1 / 2)), allowance, true).visits,
        new Float64Array(system.size).fill(Infinity),
      ]
    );
  };
}
