/**
 * Eliminates the states of a cycle one by one, first those that make the fewest new transitions. It never subtracts
 * (Grassmann, Taksar and Heyman), so its error does not depend on how slowly the cycle leaks.
 */

import { charge } from "../../algebra/control/meter.js";
import { Heap } from "../../numeric/heap.js";
import { powerOfTwo } from "../../tables/numbers/rounding.js";
import { requireBytes } from "../storage/room.js";
import { type Cycle, type CycleSolver, EXIT_ROUNDINGS, sumOf } from "./cycle.js";

interface Row {
  readonly targets: number[];
  readonly weights: number[];
  exit: number;
  /** Those that are not eliminated. When the state is, also what each passes to it for one visit, over `outflow`. */
  readonly sources: number[];
  readonly shares: number[];
  outflow: number;
}

/**
 * By the matrix-tree theorem, a visit is a quotient of sums of products that have at most one factor from each row.
 * So rounding a row `r` times moves it by at most `2r`. A row that takes over another is rounded this often.
 */
const ROW_ROUNDINGS = 6;

/** A product of two such numbers keeps all its digits. */
const SMALLEST = powerOfTwo(-440);
const BYTES_PER_ENTRY = 48;
const NONE = -1;

export class Elimination implements CycleSolver {
  roundings = 0;
  private readonly rows: Row[];
  private readonly order: number[] = [];
  /** By state, its place in the row at hand. */
  private readonly columns: Int32Array;
  /** By such a place, the latest `takeOver` that has found it. */
  private readonly marks: Int32Array;
  private mark = 0;
  private entries = 0;
  private least = 1;

  constructor(cycle: Cycle) {
    charge(20 + 4 * cycle.size + cycle.targets.length / 2);
    requireBytes(BYTES_PER_ENTRY * cycle.targets.length);
    this.columns = new Int32Array(cycle.size).fill(NONE);
    this.marks = new Int32Array(cycle.size);
    this.rows = cycle.exits.map((exit) => ({ targets: [], weights: [], exit, sources: [], shares: [], outflow: 0 }));
    for (const state of this.rows.keys()) this.roundings += 2 * (EXIT_ROUNDINGS + this.fill(state, cycle));
    this.eliminateAll();
    if (this.least < SMALLEST || cycle.hasUnderflow) this.roundings = Infinity;
  }

  solve(inflow: readonly number[]): number[] {
    const { rows, order } = this;
    const visits = inflow.slice();
    charge(order.length + this.entries / 20);
    for (const state of order) {
      const { targets, weights, outflow } = rows[state];
      const own = visits[state] / outflow;
      visits[state] = own;
      for (let index = 0; index < targets.length; index++) visits[targets[index]] += own * weights[index];
    }
    for (let step = order.length - 1; step >= 0; step--) {
      const { sources, shares } = rows[order[step]];
      let sum = visits[order[step]];
      for (let index = 0; index < sources.length; index++) sum += visits[sources[index]] * shares[index];
      visits[order[step]] = sum;
    }
    return visits;
  }

  private eliminateAll(): void {
    const { rows, order } = this;
    const costOf = (state: number): number => rows[state].sources.length * rows[state].targets.length;
    // A state's latest entry in the heap may be too cheap. It is renewed when it comes up.
    const listed = rows.map(() => 0);
    const waiting = new Heap<[state: number, cost: number]>();
    const list = (state: number): void => {
      listed[state] = costOf(state);
      waiting.push([state, listed[state]], -listed[state]);
    };
    for (const state of rows.keys()) list(state);
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const [state, cost] = next;
      if (cost !== listed[state]) continue;
      if (costOf(state) > cost) list(state);
      else {
        listed[state] = -1;
        order.push(state);
        this.eliminate(state);
        for (const others of [rows[state].sources, rows[state].targets])
          for (const other of others) if (costOf(other) < listed[other]) list(other);
      }
    }
  }

  private eliminate(state: number): void {
    const { rows, columns } = this;
    const row = rows[state];
    const { targets, weights, sources, shares } = row;
    row.outflow = sumOf(row.exit, weights);
    this.least = weights.reduce((least, weight) => Math.min(least, weight), Math.min(this.least, row.exit || 1));
    for (const [column, target] of targets.entries()) {
      removeAt(rows[target].sources, rows[target].sources.indexOf(state));
      columns[target] = column;
    }
    let work = 0;
    for (const source of sources) {
      const other = rows[source];
      const column = other.targets.indexOf(state);
      const share = other.weights[column] / row.outflow;
      this.least = Math.min(this.least, other.weights[column], share);
      removeAt(other.targets, column);
      removeAt(other.weights, column);
      shares.push(share);
      other.exit += share * row.exit;
      this.takeOver(source, row, share);
      work += 10 + other.targets.length;
    }
    for (const target of targets) columns[target] = NONE;
    // The inflow is one more row, and the way back adds a term for each source.
    this.roundings += 2 * ROW_ROUNDINGS * (sources.length + 1) + sources.length + ROW_ROUNDINGS;
    charge(8 + work / 30);
    requireBytes(BYTES_PER_ENTRY * this.entries);
  }

  /** Adds a share of the row, whose targets are in `columns`, to that of the source. */
  private takeOver(source: number, { targets, weights }: Row, share: number): void {
    const { columns, marks } = this;
    const { targets: own, weights: sums } = this.rows[source];
    const mark = ++this.mark;
    let missing = targets.length - Number(columns[source] !== NONE);
    for (let index = 0; index < own.length; index++) {
      const column = columns[own[index]];
      if (column === NONE) continue;
      sums[index] += share * weights[column];
      marks[column] = mark;
      missing--;
    }
    for (let column = 0; missing > 0; column++) {
      if (marks[column] === mark || targets[column] === source) continue;
      this.connect(source, targets[column], share * weights[column]);
      missing--;
    }
  }

  private connect(source: number, target: number, weight: number): void {
    this.rows[source].targets.push(target);
    this.rows[source].weights.push(weight);
    this.rows[target].sources.push(source);
    this.entries++;
  }

  /** Transitions that differ only in their reward are added up. Gives the number of those sums. */
  private fill(state: number, { firstEdges, targets, weights }: Cycle): number {
    const { columns } = this;
    const row = this.rows[state];
    for (let edge = firstEdges[state]; edge < firstEdges[state + 1]; edge++) {
      const target = targets[edge];
      if (columns[target] !== NONE) row.weights[columns[target]] += weights[edge];
      else {
        columns[target] = row.targets.length;
        this.connect(state, target, weights[edge]);
      }
    }
    for (const target of row.targets) columns[target] = NONE;
    return firstEdges[state + 1] - firstEdges[state] - row.targets.length;
  }
}

function removeAt(list: number[], index: number): void {
  const last = list.pop() as number;
  if (index < list.length) list[index] = last;
}
