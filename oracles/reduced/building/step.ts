/** Runs the statements from one place with states to the next, and merges equal states before each draw. */
import type { Expression } from "../../../src/language/written-tree.js";
import type { Stack } from "../../chain/graph.js";
import type { Goal } from "../analysis/goal.js";
import { type Layout, type Place, TAKEN } from "../analysis/places.js";
import { type Action, Actions, VIOLATED } from "./actions.js";
import { Irreducible, type Meter, OutOfWork } from "./limits.js";
import { RowTable } from "./row-table.js";
import { type Sums, UNIT, type Weights } from "./weights.js";

/** A layout, with the indices of the variables that matter at each place. */
export interface Plan extends Layout {
  readonly goal: Goal;
  readonly prior?: Expression;
  readonly live: readonly (readonly number[])[];
  /** The live ones without the counters: what a state at that place holds. */
  readonly held: readonly (readonly number[])[];
}

export interface Table<Weight> {
  readonly rows: RowTable;
  readonly sums: Sums<Weight>;
}

/** The variable of this index has fallen to its floor. */
export class Fallen {
  constructor(readonly slot: number) {}
}

const MOST_WAITING_BYTES = 200e6;

/** Each factor is rounded and multiplied in, and the outcomes are added up once. */
const errorOf = ({ factors }: { readonly factors: number }): number => 2 * factors + 1 / 2;

export function wholeNumber(value: Stack[number]): number {
  if (typeof value === "number" && value <= Number.MAX_SAFE_INTEGER) return value;
  throw new Irreducible("A value is above 2^53 - 1.");
}

export class Stepper<Weight> {
  /** In floating point, no weight so far errs by more units than this. */
  error = 0;
  /** Each row is a place, a reward, and the values that the place holds. */
  private readonly outcomes: Table<Weight>;
  private readonly waiting = new Map<Place, Table<Weight>>();
  private readonly spare: Table<Weight>[] = [];
  private readonly actions: Actions<Weight>;
  private readonly known: (Action<Weight> | undefined)[];
  private readonly targets: Int32Array;
  private readonly counters: (readonly [slot: number, factor: number])[];
  private readonly taken: number;
  private readonly row: Float64Array;
  private floors: Float64Array = new Float64Array(0);

  constructor(
    private readonly plan: Plan,
    private readonly weights: Weights<Weight>,
    private readonly meter: Meter,
  ) {
    const { variables, places, goal } = plan;
    const slots = new Map(variables.map(({ name }, slot) => [name, slot]));
    const slotOf = (name: string): number => slots.get(name) as number;
    this.actions = new Actions({ ...goal.program, variables }, weights, meter);
    this.known = places.map(({ source }) =>
      source === "start" && plan.prior ? this.actions.ofPrior(plan.prior) : undefined,
    );
    this.taken = slotOf(TAKEN);
    this.targets = Int32Array.from(places, ({ statement: own }) => (own.kind === "assign" ? slotOf(own.target) : -1));
    this.counters = Array.from(goal.counters, ([name, factor]) => [slotOf(name), factor]);
    this.row = new Float64Array(variables.length + 2);
    this.outcomes = this.newTable();
  }

  /** The table is valid until the next call. It throws `Fallen` if a variable is assigned its floor or less. */
  run(origin: Place, stack: Stack, floors: Float64Array): Table<Weight> {
    const { waiting, row, meter } = this;
    const spent = meter.spent;
    this.floors = floors;
    waiting.clear();
    this.empty(this.outcomes);
    this.actionAt(origin).spread(stack, this.weights.one, (own, weight) => this.goOn(origin, own, weight));
    let error = errorOf(this.actionAt(origin));
    while (waiting.size > 0) {
      let place = this.plan.ends.final;
      for (const other of waiting.keys()) if (other.id > place.id) place = other;
      const table = waiting.get(place) as Table<Weight>;
      waiting.delete(place);
      const [action, live] = [this.actionAt(place), this.plan.live[place.id]];
      error += errorOf(action);
      const use = (own: Stack, weight: Weight): void => this.goOn(place, own, weight);
      for (let number = 0; number < table.rows.size; number++) {
        table.rows.read(number, row);
        const own = this.zeros();
        for (let index = 0; index < live.length; index++) own[live[index]] = asStored(row[index]);
        action.spread(own, table.sums.at(number), use);
      }
      this.spare.push(this.empty(table));
    }
    this.error = Math.max(this.error, error + (meter.spent - spent) ** 2 * UNIT);
    return this.outcomes;
  }

  zeros(): Stack {
    const stack: Stack = [];
    for (let slot = this.plan.variables.length; slot > 0; slot--) stack.push(0);
    return stack;
  }

  /** After the statement at `from`, runs on as long as nothing is drawn. */
  private goOn(from: Place, first: Stack, weight: Weight): void {
    const { taken, targets, floors } = this;
    let place = from;
    let stack = first;
    let work = 1;
    for (; ; work++) {
      const target = targets[place.id];
      if (target >= 0 && floors[target] >= 0 && wholeNumber(stack[target]) <= floors[target]) throw new Fallen(target);
      const exit = stack[taken];
      stack[taken] = 0;
      if (exit === 0 || exit === 1) place = (exit === 0 ? place.next : place.taken) as Place;
      else place = exit === VIOLATED ? this.plan.ends.violation : this.plan.ends.divergence;
      const change = place.hasStates ? undefined : this.actionAt(place).change;
      if (!change) break;
      stack = change(stack);
    }
    this.meter.charge(work + 2);
    if (place.hasStates) this.arrive(place, stack, weight);
    else this.wait(place, stack, weight);
  }

  private arrive(place: Place, stack: Stack, weight: Weight): void {
    let reward = 0;
    for (const [slot, factor] of this.counters) reward += factor * wholeNumber(stack[slot]);
    this.row[0] = place.id;
    this.row[1] = wholeNumber(reward);
    this.put(this.outcomes, 2, this.plan.held[place.id], stack, weight);
  }

  private wait(place: Place, stack: Stack, weight: Weight): void {
    let table = this.waiting.get(place);
    if (!table) {
      table = this.spare.pop() ?? this.newTable();
      this.waiting.set(place, table);
    }
    this.put(table, 0, this.plan.live[place.id], stack, weight);
  }

  private put(
    { rows, sums }: Table<Weight>,
    from: number,
    slots: readonly number[],
    stack: Stack,
    weight: Weight,
  ): void {
    for (let index = 0; index < slots.length; index++) this.row[from + index] = wholeNumber(stack[slots[index]]);
    sums.add(rows.numberOf(this.row, from + slots.length), weight);
    if (rows.bytes > MOST_WAITING_BYTES) throw new OutOfWork();
  }

  private actionAt({ id, statement }: Place): Action<Weight> {
    this.known[id] ??= this.actions.of(statement);
    return this.known[id];
  }

  private newTable(): Table<Weight> {
    return { rows: new RowTable(), sums: this.weights.sums() };
  }

  private empty(table: Table<Weight>): Table<Weight> {
    table.sums.clear(table.rows.size);
    table.rows.clear();
    return table;
  }
}

/** The same number. One that comes from a `Float64Array` would be boxed on a stack, which is slow. */
export const asStored = (value: number): number => (value < 2 ** 30 ? value | 0 : value);
