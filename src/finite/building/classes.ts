/**
 * Runs a step once for all states that it cannot tell apart. They agree on what it reads or overwrites. Each variable
 * that it only shifts lies in the same cell: an interval in which no comparison, and no cutting off, comes out differently.
 */

import type { Plan, Stop } from "../planning/plan.js";
import { CERTAIN } from "../storage/fractions.js";
import { Rows, withRoom } from "../storage/rows.js";
import type { Stepper } from "./step.js";

interface Cells {
  /** For each shifted variable: its column in a state, and the rising lower ends of its cells. */
  readonly columns: readonly number[];
  readonly lowerEnds: readonly number[][];
  /** By register: the value in the current state of a shifted variable, and else 0. */
  readonly offsets: Float64Array;
}

/** Beyond this, steps are seldom reused, and no more of them are kept. */
const MAX_KEPT_VALUES = 4_000_000;

export class Classes {
  /** By outcome, for all steps that were run. The transitions of a state are outcomes in a row. */
  weights = new Int32Array(16);
  rewards = new Int32Array(16);
  /** By reward, what it adds to each counter. */
  readonly additions: Rows;
  /** Of the selected state. */
  firstOutcome = 0;
  count = 0;
  private firstValue = 0;
  private offsets: Float64Array;
  /** For each outcome of a step that is kept: the state that it leads to, less the offsets. */
  private values = new Float64Array(64);
  private keptValues = 0;
  private outcomes = 0;
  private readonly known: Rows;
  /** For each class: `firstOutcome`, `count` and `firstValue`. Each has an outcome, once it is learnt. */
  private entries = new Int32Array(24);
  private readonly cells: (Cells | undefined)[];
  private readonly key: Float64Array;
  private readonly result: Float64Array;
  private readonly noOffsets: Float64Array;

  constructor(
    private readonly plan: Plan,
    private readonly stepper: Stepper,
  ) {
    this.known = new Rows(stepper.width);
    this.additions = new Rows(plan.counters.length);
    this.cells = plan.stops.map(() => undefined);
    this.key = new Float64Array(stepper.width);
    this.result = new Float64Array(stepper.results.rows.width);
    this.noOffsets = new Float64Array(plan.caps.length);
    this.offsets = this.noOffsets;
  }

  get bytes(): number {
    const arrays = [this.weights, this.rewards, this.values, this.entries];
    return arrays.reduce((sum, { byteLength }) => sum + byteLength, this.known.bytes + this.stepper.bytes);
  }

  select(stop: Stop, state: Float64Array): void {
    if (stop.shifted.length === 0) {
      this.run(stop, state);
      this.takeResults();
      return;
    }
    const cells = this.cells[stop.number] ?? this.newCells(stop);
    const mayKeep = this.keptValues < MAX_KEPT_VALUES;
    const entry = 3 * this.classOf(stop, cells, state, mayKeep);
    this.offsets = cells.offsets;
    if (entry >= 0 && entry < this.entries.length && this.entries[entry + 1] > 0) {
      this.firstOutcome = this.entries[entry];
      this.count = this.entries[entry + 1];
      this.firstValue = this.entries[entry + 2];
      return;
    }
    this.run(stop, state);
    this.takeResults(cells.offsets);
    if (mayKeep) this.keep(stop, cells, state);
  }

  /** Selects the step that the stepper has just finished. */
  takeResults(offsets: Float64Array = this.noOffsets): void {
    const { result, plan, outcomes } = this;
    const { results, width } = this.stepper;
    const count = results.rows.size;
    const added = plan.counters.length > 0 ? result.subarray(width) : undefined;
    this.weights = withRoom(this.weights, outcomes + count);
    if (added) this.rewards = withRoom(this.rewards, outcomes + count);
    this.values = withRoom(this.values, this.keptValues + count * width);
    const { values } = this;
    for (let number = 0, value = this.keptValues; number < count; number++, value += width) {
      results.rows.read(number, result);
      const { held } = plan.stops[result[0]];
      values[value] = result[0];
      for (let index = 0; index < held.length; index++)
        values[value + index + 1] = result[index + 1] - offsets[held[index]];
      this.weights[outcomes + number] = results.weightOf(number);
      if (added) this.rewards[outcomes + number] = this.additions.numberOf(added);
    }
    this.offsets = offsets;
    this.firstValue = this.keptValues;
    this.firstOutcome = outcomes;
    this.count = count;
    this.outcomes += count;
  }

  /** Where an outcome of the selected state leads. */
  readTarget(outcome: number, state: Float64Array): void {
    const { values, offsets } = this;
    const value = this.firstValue + outcome * state.length;
    const { held } = this.plan.stops[values[value]];
    state[0] = values[value];
    for (let index = 1; index < state.length; index++)
      state[index] = index <= held.length ? values[value + index] + offsets[held[index - 1]] : 0;
  }

  private run(stop: Stop, state: Float64Array): void {
    const { stepper } = this;
    const { machine } = stepper;
    const { held, counters } = stop;
    for (let index = 0; index < held.length; index++) machine.registers[held[index]] = state[index + 1];
    for (const counter of counters) if (counter >= 0) machine.registers[counter] = 0;
    machine.watch(stop.shifted);
    stepper.begin();
    stepper.follow(this.plan.stepFrom(stop), CERTAIN);
    stepper.finish();
  }

  /** A class is known by the lower ends of its cells. When a cell is split, its step still holds for the lowest part. */
  private classOf({ shifted }: Stop, cells: Cells, state: Float64Array, mayAdd: boolean): number {
    const { key } = this;
    const { columns, lowerEnds, offsets } = cells;
    for (let column = 0; column < key.length; column++) key[column] = state[column];
    for (let index = 0; index < columns.length; index++) {
      const value = state[columns[index]];
      offsets[shifted[index]] = value;
      key[columns[index]] = lowerEnds[index][cellOf(value, lowerEnds[index])];
    }
    return mayAdd ? this.known.numberOf(key) : this.known.find(key);
  }

  private keep(stop: Stop, cells: Cells, state: Float64Array): void {
    const { roomBelow, roomAbove } = this.stepper.machine;
    for (const [index, register] of stop.shifted.entries()) {
      const value = state[cells.columns[index]];
      split(cells.lowerEnds[index], value - roomBelow[register]);
      split(cells.lowerEnds[index], value + roomAbove[register] + 1);
    }
    const entry = 3 * this.classOf(stop, cells, state, true);
    this.entries = withRoom(this.entries, entry + 3);
    this.entries.set([this.firstOutcome, this.count, this.firstValue], entry);
    this.keptValues += this.count * state.length;
  }

  private newCells({ number, held, shifted }: Stop): Cells {
    const cells = {
      columns: shifted.map((register) => held.indexOf(register) + 1),
      lowerEnds: shifted.map(() => [0]),
      offsets: new Float64Array(this.noOffsets.length),
    };
    this.cells[number] = cells;
    return cells;
  }
}

function cellOf(value: number, lowerEnds: readonly number[]): number {
  let low = 0;
  for (let high = lowerEnds.length; high - low > 1; ) {
    const middle = (low + high) >> 1;
    if (lowerEnds[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}

function split(lowerEnds: number[], at: number): void {
  if (!(at > 0 && at < Infinity)) return;
  const cell = cellOf(at, lowerEnds);
  if (lowerEnds[cell] !== at) lowerEnds.splice(cell + 1, 0, at);
}
