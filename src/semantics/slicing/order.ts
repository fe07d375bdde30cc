/** An order of elimination: one in which few values that depend on each other are live together. It only saves time. */
import { charge, remainingWork } from "../../algebra/control/meter.js";
import type { FlowingValue, Task } from "./dependencies.js";

/** Up to this many states in all, the order does not matter. */
const CHEAP = 256;
/** Ranges overstate how many states there are, so an order must look this much better than the written one. */
const GAIN = 2;
const MAX_SEARCHES = 200;

/** Live values that depend on each other, and so share a table. */
interface Table {
  readonly values: Set<FlowingValue>;
  bits: number;
}

/** The sizes of the tables as tasks are run. */
class Simulation {
  readonly order: Task[] = [];
  /** The states of all steps so far. */
  cost = 0;
  private readonly tables = new Map<FlowingValue, Table>();
  private readonly timesRead = new Map<FlowingValue, number>();

  run(task: Task): void {
    const tables = [...this.tablesOf(task)].sort((left, right) => right.values.size - left.values.size);
    const table = tables[0] ?? { values: new Set(), bits: 0 };
    for (const value of [...tables.slice(1).flatMap(({ values }) => [...values]), ...task.outputs]) {
      table.values.add(value);
      table.bits += value.bits;
      this.tables.set(value, table);
    }
    this.cost += 2 ** Math.min(table.bits, 900);
    for (const input of task.inputs) this.timesRead.set(input, (this.timesRead.get(input) ?? 0) + 1);
    for (const value of [...task.inputs, ...task.outputs]) {
      if ((task.pins || this.usesLeft(value) === 0) && table.values.delete(value)) {
        table.bits -= value.bits;
        this.tables.delete(value);
      }
    }
    this.order.push(task);
  }

  /** By how many bits the task would leave its table larger than the largest that it joins. */
  growthBy(task: Task): number {
    let [joined, largest] = [0, 0];
    for (const { bits } of this.tablesOf(task)) [joined, largest] = [joined + bits, Math.max(largest, bits)];
    for (const value of task.outputs) if (this.usesLeft(value) > 0) joined += value.bits;
    for (const value of task.inputs) {
      if (this.tables.has(value) && (task.pins || this.usesLeft(value) === 1)) joined -= value.bits;
    }
    return joined - largest;
  }

  /** The bits of its inputs, each shared among the uses that it has left. */
  progressBy({ inputs }: Task): number {
    return inputs.reduce((sum, value) => sum + (this.tables.has(value) ? value.bits / this.usesLeft(value) : 0), 0);
  }

  private usesLeft(value: FlowingValue): number {
    return value.isAsked ? Infinity : value.readers.length - (this.timesRead.get(value) ?? 0);
  }

  private tablesOf({ inputs }: Task): Set<Table> {
    charge(1 + inputs.length / 2);
    const tables = new Set<Table>();
    for (const value of inputs) {
      const table = this.tables.get(value);
      if (table) tables.add(table);
    }
    return tables;
  }
}

function simulate(order: readonly Task[]): Simulation {
  const simulation = new Simulation();
  for (const task of order) simulation.run(task);
  return simulation;
}

/** How a search weighs the tasks that are ready, against the growth of their tables. */
interface Taste {
  readonly progress: number;
  /** For a task that the latest one made ready. That goes into depth, which suits a tree. */
  readonly recency: number;
  /** Breaks ties. */
  noise(): number;
}

/** Always the best task that is ready. Nothing once that costs more than `bound`. */
function greedily(tasks: readonly Task[], taste: Taste, bound: number): Simulation | undefined {
  const simulation = new Simulation();
  const waiting = new Map(tasks.map((task) => [task, task.earlier.length]));
  const ready = new Map<Task, { since: number; noise: number }>();
  const offer = (task: Task): void => void ready.set(task, { since: simulation.order.length, noise: taste.noise() });
  const run = (task: Task): void => {
    ready.delete(task);
    simulation.run(task);
    for (const next of task.later) {
      const left = (waiting.get(next) as number) - 1;
      waiting.set(next, left);
      if (left === 0) offer(next);
    }
  };
  // Each of these starts a table of its own, and so costs nothing until it is read.
  for (const task of tasks) if (task.earlier.length === 0) run(task);
  while (ready.size > 0) {
    if (simulation.cost >= bound) return undefined;
    let [best, lowest] = [tasks[0], Infinity];
    for (const [task, { since, noise }] of ready) {
      const age = simulation.order.length - since;
      const growth = simulation.growthBy(task);
      const score = growth - taste.progress * simulation.progressBy(task) + taste.recency * Math.log2(1 + age) + noise;
      if (score < lowest) [best, lowest] = [task, score];
    }
    run(best);
  }
  return simulation.cost < bound ? simulation : undefined;
}

/** A task that needs no other moves to just before the first that needs it. */
function withLateStarts(order: readonly Task[]): Task[] {
  const isEarly = ({ earlier, later }: Task): boolean => earlier.length === 0 && later.length > 0;
  return [...new Set(order.flatMap((task) => (isEarly(task) ? [] : [...task.earlier, task])))];
}

/** In any order, the table of a task holds its outputs, and those inputs that no task takes out of the tables. */
function leastCostOf(tasks: readonly Task[]): number {
  const held = new Set(tasks.flatMap(({ outputs, pins }) => (pins ? [] : outputs)));
  for (const { inputs, pins } of tasks) if (pins) for (const value of inputs) held.delete(value);
  let cost = 0;
  for (const { inputs, outputs } of tasks) {
    const values = [...new Set(inputs)].filter((value) => held.has(value)).concat(outputs);
    const bits = values.reduce((sum, value) => sum + value.bits, 0);
    cost += 2 ** Math.min(bits, 900);
  }
  return cost;
}

/** The same numbers in `[0, 1)` each time, by Park and Miller's generator. */
function fractions(): () => number {
  let state = 1;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

/** Searches for as long as that takes less work than the best order so far would, and half of what is left at most. */
export function cheapOrder(tasks: readonly Task[]): readonly Task[] {
  const written = simulate(tasks);
  if (written.cost <= CHEAP + 16 * tasks.length || written.cost < GAIN * leastCostOf(tasks)) return tasks;
  const random = fractions();
  const atStart = remainingWork();
  let best = written;
  for (let round = 0; round < MAX_SEARCHES; round++) {
    const spent = atStart - remainingWork();
    if (round > 1 && spent > Math.min(4 * best.cost, atStart / 2)) break;
    const spread = round < 2 ? 0 : random();
    const taste: Taste = {
      progress: round < 2 ? 0.5 : random(),
      recency: round < 2 ? 0.5 * round : random() - 0.3,
      noise: () => spread * random(),
    };
    best = greedily(tasks, taste, best.cost) ?? best;
  }
  return GAIN * best.cost <= written.cost ? withLateStarts(best.order) : tasks;
}
