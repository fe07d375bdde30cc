/** The reduced chain: its states, breadth first, and their transitions. */
import { CredipError } from "../../../src/language/errors.js";
import { valuesOf } from "../../states/evaluate.js";
import type { Start } from "../../states/state.js";
import type { Goal } from "../analysis/goal.js";
import { forgetDead } from "../analysis/liveness.js";
import { layoutOf, type Place } from "../analysis/places.js";
import { Classes } from "./classes.js";
import { Irreducible, Meter, OutOfWork } from "./limits.js";
import { withRoom } from "./room.js";
import { RowTable } from "./row-table.js";
import { type Plan, wholeNumber } from "./step.js";
import type { Sums, Weights } from "./weights.js";

export interface Capacity {
  /** For the chain and for solving it. */
  readonly bytes: number;
  /** Statements that are run, and transitions that are stored. */
  readonly work: number;
  readonly transitions?: number;
  readonly onProgress?: (states: number) => void;
}

/** State 0 is the initial one. A state without transitions is an end, or is unexplored. */
export interface ReducedChain<Weight> {
  readonly plan: Plan;
  readonly states: RowTable;
  /** The transitions of state `s` are those from `firstEdge[s]` to before `firstEdge[s + 1]`. */
  readonly firstEdge: Int32Array;
  readonly targets: Int32Array;
  /** The weight and reward of its first transition have this index, and the others follow. States share them. */
  readonly firstOutcome: Int32Array;
  readonly weights: Sums<Weight>;
  readonly rewards: Float64Array;
  /** In floating point, the relative error of any weight, in units. */
  readonly error: number;
  /** No state is unexplored. */
  readonly isClosed: boolean;
  readonly work: number;
}

/** With what the solver needs. */
const BYTES = { state: 28, moment: 32, transition: 8, outcome: 24 };

export function planOf(goal: Goal, prior: Start["prior"]): Plan {
  const layout = layoutOf(goal);
  const live = forgetDead(layout, goal);
  const isHeld = (slot: number): boolean => !goal.counters.has(layout.variables[slot].name);
  const held = layout.places.map((place) =>
    place.hasStates && place !== layout.start ? live[place.id].filter(isHeld) : live[place.id],
  );
  const isOne = prior?.kind === "number" && prior.numerator === prior.denominator;
  return { ...layout, goal, prior: isOne ? undefined : prior, live, held };
}

export function build<Weight>(
  plan: Plan,
  initial: Start["state"],
  numbers: Weights<Weight>,
  capacity: Capacity,
): ReducedChain<Weight> {
  const states = new RowTable();
  const meter = new Meter(capacity.work, () => capacity.onProgress?.(states.size));
  const classes = new Classes(plan, numbers, meter);
  const row = new Float64Array(plan.variables.length + 1);
  const given = valuesOf(initial ?? []);
  row.set([plan.start.id, ...plan.held[plan.start.id].map((slot) => wholeNumber(given[slot] ?? 0))]);
  states.numberOf(row, plan.held[plan.start.id].length + 1);
  const perState = BYTES.state + BYTES.moment * (plan.goal.degree + 1);
  let [firstEdge, firstOutcome, targets] = [new Int32Array(16), new Int32Array(16), new Int32Array(16)];
  let [state, edges] = [0, 0];
  try {
    for (; state < states.size; state++) {
      firstEdge = withRoom(firstEdge, state + 2);
      firstEdge[state] = edges;
      states.read(state, row);
      if (!plan.places[row[0]].next) continue;
      const bytes = states.bytes + states.size * perState + edges * BYTES.transition + classes.outcomes * BYTES.outcome;
      if (bytes > capacity.bytes || edges >= (capacity.transitions ?? Infinity)) break;
      classes.select(row);
      const { count, values, shifts } = classes;
      meter.charge(2 * count);
      firstOutcome = withRoom(firstOutcome, state + 1);
      firstOutcome[state] = classes.firstOutcome;
      targets = withRoom(targets, edges + count);
      for (let outcome = 0, at = classes.firstValue; outcome < count; outcome++) {
        row[0] = values[at++];
        const held = plan.held[row[0]];
        for (let index = 0; index < held.length; index++)
          row[index + 1] = wholeNumber(values[at++] + shifts[held[index]]);
        targets[edges++] = states.numberOf(row, held.length + 1);
      }
    }
  } catch (error) {
    if (error instanceof CredipError && error.code === "limit") throw new Irreducible(error.message);
    if (!(error instanceof OutOfWork)) throw error;
  }
  firstEdge = withRoom(firstEdge, states.size + 1).fill(edges, state, states.size + 1);
  const { weights, rewards, stepper } = classes;
  const isClosed = state === states.size;
  return {
    plan,
    states,
    firstEdge,
    targets,
    firstOutcome,
    weights,
    rewards,
    error: stepper.error,
    isClosed,
    work: meter.spent,
  };
}

/** The place of a state, and a value for each variable of the plan: 0 for those that it has forgotten. */
export function readState(
  { plan, states }: ReducedChain<unknown>,
  state: number,
  row: Float64Array,
): [Place, number[]] {
  states.read(state, row);
  const values = plan.variables.map(() => 0);
  for (const [index, slot] of plan.held[row[0]].entries()) values[slot] = row[index + 1];
  return [plan.places[row[0]], values];
}
