/** Solves `visits = inflow + visits * weights` over closed forms, by eliminating one state at a time. */

import { charge } from "../../algebra/control/meter.js";
import { Pace } from "../../algebra/control/pace.js";
import { cancel } from "../../algebra/forms/cancel.js";
import { Form } from "../../algebra/forms/form.js";
import { componentsOf } from "../../algebra/solving/components.js";

export type Vector<Key> = Map<Key, Form>;
/** A key without a row is a sink. */
export type Matrix<Key> = ReadonlyMap<Key, ReadonlyMap<Key, Form>>;

export function addTo<Key>(vector: Vector<Key>, key: Key, value: Form): void {
  if (value.isZero) return;
  const sum = cancel(vector.get(key)?.add(value) ?? value);
  if (sum.isZero) vector.delete(key);
  else vector.set(key, sum);
}

class Row<Key> {
  readonly weights: Vector<Row<Key>> = new Map();
  readonly predecessors = new Set<Row<Key>>();

  constructor(readonly key?: Key) {}

  add(target: Row<Key>, weight: Form): void {
    charge(6);
    addTo(this.weights, target, weight);
    if (target !== this) target.predecessors.add(this);
  }

  /** How many entries eliminating it would touch. */
  get cost(): number {
    return this.predecessors.size * this.weights.size;
  }

  /** Sends all that enters the state straight on to its successors, through the geometric series of its self-loop. */
  eliminate(): Row<Key>[] {
    const loop = this.weights.get(this);
    this.weights.delete(this);
    const stays = loop ? cancel(Form.ONE.subtract(loop)) : Form.ONE;
    for (const successor of this.weights.keys()) successor.predecessors.delete(this);
    for (const predecessor of this.predecessors) {
      const entering = cancel((predecessor.weights.get(this) ?? Form.ZERO).divide(stays));
      predecessor.weights.delete(this);
      for (const [successor, weight] of this.weights) predecessor.add(successor, cancel(entering.multiply(weight)));
    }
    const neighbours = [...this.predecessors, ...this.weights.keys()];
    this.predecessors.clear();
    this.weights.clear();
    return neighbours;
  }
}

/** The total flow through each of the `wanted` keys. Every state must be able to lose mass. */
export function solveFlow<Key>(
  inflow: ReadonlyMap<Key, Form>,
  matrix: Matrix<Key>,
  wanted: Iterable<Key>,
): Vector<Key> {
  const successors = (key: Key): Key[] => [...(matrix.get(key)?.keys() ?? [])];
  const components = componentsOf(inflow.keys(), successors);
  const rows = new Map(components.flat().map((key) => [key, new Row<Key>()]));
  const rowOf = (key: Key): Row<Key> => rows.get(key) as Row<Key>;
  const source = new Row<Key>();
  for (const [key, weight] of inflow) source.add(rowOf(key), weight);
  for (const [key, row] of rows) for (const [target, weight] of matrix.get(key) ?? []) row.add(rowOf(target), weight);
  // A tap is a sink that receives a copy of all that passes through its state.
  for (const key of new Set(wanted)) rows.get(key)?.add(new Row(key), Form.ONE);
  const planned = new Map([...rows.values()].map((row) => [row, row.weights.size]));
  const pace = new Pace([...planned.values()].reduce((sum, entries) => sum + entries, 0));
  const eliminate = (row: Row<Key>): Row<Key>[] => {
    const { cost } = row;
    const neighbours = row.eliminate();
    pace.note(cost, planned.get(row));
    return neighbours;
  };
  for (const component of components) eliminateSparsely(new Set(component.map(rowOf)), eliminate);
  return new Map([...source.weights].map(([tap, flow]) => [tap.key as Key, flow]));
}

/** Cheapest first, which keeps the system sparse. */
function eliminateSparsely<Key>(rows: Set<Row<Key>>, eliminate: (row: Row<Key>) => Row<Key>[]): void {
  while (rows.size > 0) {
    charge(rows.size);
    const candidates = [...rows];
    const cheapest = candidates.reduce((least, row) => Math.min(least, row.cost), Infinity);
    for (let row = candidates.pop(); row; row = candidates.pop()) {
      if (row.cost <= cheapest && rows.delete(row)) for (const neighbour of eliminate(row)) candidates.push(neighbour);
    }
  }
}
