/**
 * State elimination without subtraction (Grassmann, Taksar and Heyman). By the matrix-tree theorem, visits are quotients
 * of sums of products with at most one factor from each row. So a relative error `e` in one row moves them by at most
 * `2e`, however slowly the cycle leaks, and the errors of all rows that are ever changed add up.
 */
import { DoubleSums, TINY } from "../building/weights.js";
import type { System } from "./system.js";

interface Row {
  readonly states: number[];
  readonly weights: number[];
}

/** A state as it was when it was eliminated. The weights of `to` are divided by `leaving`. */
interface Pivot {
  readonly state: number;
  readonly leaving: number;
  readonly from: Row;
  readonly to: Row;
}

export interface Elimination {
  readonly pivots: readonly Pivot[];
  /** The relative error of a solution, in units. It is infinite after an underflow. */
  readonly error: number;
}

/** A changed row errs by a sum, a quotient, a product and a sum: 3 units, twice. Substituting adds one. */
const UNITS_PER_ROW = 7;
const UNITS_PER_PIVOT = 8;
const MOST_ENTRIES = 6_000_000;
const ENTRIES_PER_STATE = 14;

function takeOut({ states, weights }: Row, index: number): number {
  const weight = weights[index];
  states[index] = states[states.length - 1];
  weights[index] = weights[weights.length - 1];
  states.pop();
  weights.pop();
  return weight;
}

/** Nothing if it needs too much memory, or more operations than the allowance has, from which it takes them. */
export function eliminate(system: System, allowance: { work: number }): Elimination | undefined {
  const { size, first } = system;
  let entries = size * ENTRIES_PER_STATE + first[size];
  if (entries > MOST_ENTRIES) return undefined;
  const rows = Array.from({ length: size }, (): Row => ({ states: [], weights: [] }));
  const senders = rows.map((): number[] => []);
  for (let state = 0; state < size; state++) {
    for (let edge = first[state]; edge < first[state + 1]; edge++) {
      const { states, weights } = rows[system.sources[edge]];
      if (states[states.length - 1] === state) weights[weights.length - 1] += system.weights[edge];
      else {
        states.push(state);
        weights.push(system.weights[edge]);
        senders[state].push(system.sources[edge]);
      }
    }
  }
  const repeated = first[size] - senders.reduce((count, { length }) => count + length, 0);
  const [exits, indices, sum] = [system.exits.slice(), new Int32Array(size), new DoubleSums(1)];
  const pivots: Pivot[] = [];
  let error = 2 * (size * system.error + repeated);

  function remove(state: number): void {
    const to = rows[state];
    sum.clear(1);
    sum.add(0, exits[state]);
    for (const weight of to.weights) sum.add(0, weight);
    const leaving = sum.at(0);
    const exit = exits[state] / leaving;
    let least = exit > 0 ? exit : 1;
    for (const [index, target] of to.states.entries()) {
      to.weights[index] /= leaving;
      least = Math.min(least, to.weights[index]);
      const others = senders[target];
      others[others.indexOf(state)] = others[others.length - 1];
      others.pop();
    }
    const from: Row = { states: senders[state], weights: [] };
    for (const sender of from.states) {
      const { states, weights } = rows[sender];
      const share = takeOut(rows[sender], states.indexOf(state));
      from.weights.push(share);
      if (!(share * least >= TINY)) error = Infinity;
      exits[sender] += share * exit;
      for (let index = 0; index < states.length; index++) indices[states[index]] = index;
      for (let index = 0; index < to.states.length; index++) {
        const target = to.states[index];
        const known = indices[target];
        if (known < states.length && states[known] === target) weights[known] += share * to.weights[index];
        else if (target !== sender) {
          states.push(target);
          weights.push(share * to.weights[index]);
          senders[target].push(sender);
          entries++;
        }
      }
      allowance.work -= states.length + to.states.length;
    }
    error += UNITS_PER_ROW * from.states.length + UNITS_PER_PIVOT;
    pivots.push({ state, leaving, from, to });
  }

  // Those that add the fewest new entries go first, which keeps the system sparse.
  let left = [...rows.keys()];
  for (let fill = 1; left.length > 0; fill *= 1.25) {
    const later: number[] = [];
    for (const state of left) {
      if (rows[state].states.length * senders[state].length > fill) later.push(state);
      else remove(state);
      if (allowance.work < 0 || entries > MOST_ENTRIES) return undefined;
    }
    left = later;
  }
  return { pivots, error };
}

/** `isAccurate` unless something has left the range in which the elimination's `error` holds. */
export function substitute(
  { pivots }: Elimination,
  inflow: Float64Array,
): { visits: Float64Array; isAccurate: boolean } {
  const visits = inflow.slice();
  let isAccurate = true;
  const times = (mass: number, weight: number): number => {
    isAccurate &&= mass === 0 || (mass * weight >= TINY && mass * weight < Infinity);
    return mass * weight;
  };
  for (const { state, to } of pivots) {
    for (let index = 0; index < to.states.length; index++)
      visits[to.states[index]] += times(visits[state], to.weights[index]);
  }
  for (let number = pivots.length - 1; number >= 0; number--) {
    const { state, leaving, from } = pivots[number];
    for (let index = 0; index < from.states.length; index++)
      visits[state] += times(visits[from.states[index]], from.weights[index]);
    visits[state] = times(visits[state], 1 / leaving);
  }
  return { visits, isAccurate };
}
