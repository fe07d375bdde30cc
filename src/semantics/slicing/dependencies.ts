/** Which statements of a block must come before which, and the values that flow between them. */
import type { Statement } from "../../language/tree.js";
import type { SlotScope, VariableSet } from "../pieces/scope.js";
import type { Inspected } from "./safety.js";

/** What one statement leaves in one variable. */
export interface FlowingValue {
  /** The logarithm of the number of its outcomes. */
  readonly bits: number;
  readonly readers: Task[];
  /** Whether it is asked for at the end. */
  isAsked: boolean;
}

export interface Task {
  readonly statement: Statement;
  readonly inputs: readonly FlowingValue[];
  readonly outputs: readonly FlowingValue[];
  /** Whether it leaves its one input a single outcome. */
  readonly pins: boolean;
  readonly earlier: readonly Task[];
  readonly later: Task[];
}

/** A variable with more values than this is held as a closed form, and counts as having this many. */
const MANY = 256;

function isPinning(statement: Statement): boolean {
  if (statement.kind !== "observe" || statement.condition.kind !== "binary") return false;
  const { operator, left, right } = statement.condition;
  const kinds = [left.kind, right.kind];
  return operator === "=" && kinds.includes("variable") && (kinds.includes("number") || kinds.includes("constant"));
}

/** In the order of the block. Every order that respects `earlier` has the same meaning. */
export function tasksOf(
  statements: readonly Inspected[],
  asked: VariableSet,
  given: VariableSet,
  scope: SlotScope,
): Task[] {
  const current = new Map<number, { value: FlowingValue; writer?: Task }>();
  for (const slot of scope.slotsOf(given)) current.set(slot, { value: valueOfSize(Infinity) });
  const entryOf = (slot: number): { value: FlowingValue; writer?: Task } => {
    const entry = current.get(slot) ?? { value: valueOfSize(1) };
    current.set(slot, entry);
    return entry;
  };
  let lastFixed: Task | undefined;
  let filters: Task[] = [];
  const tasks = statements.map(({ statement, reads, writes, role, sizes }) => {
    const inputs = scope.slotsOf(reads).map((slot) => entryOf(slot).value);
    const pins = isPinning(statement);
    // An earlier `observe` may be what gives an operation on a wide variable its closed form.
    const isFixed = role === "fixed" || (!pins && inputs.some(({ bits }) => 2 ** bits >= MANY));
    const earlier = new Set([
      ...scope.slotsOf(reads | writes).map((slot) => entryOf(slot).writer),
      ...scope.slotsOf(writes).flatMap((slot) => entryOf(slot).value.readers),
      ...(isFixed ? filters : []),
      isFixed || role === "filter" ? lastFixed : undefined,
    ]);
    const written = [...sizes].map(([slot, size]) => ({ slot, value: valueOfSize(size) }));
    const task: Task = {
      statement,
      inputs,
      outputs: written.map(({ value }) => value),
      pins,
      earlier: [...earlier].filter((other) => other !== undefined),
      later: [],
    };
    for (const other of task.earlier) other.later.push(task);
    for (const input of inputs) input.readers.push(task);
    for (const { slot, value } of written) current.set(slot, { value, writer: task });
    if (isFixed) [lastFixed, filters] = [task, []];
    else if (role === "filter") filters.push(task);
    return task;
  });
  for (const slot of scope.slotsOf(asked)) entryOf(slot).value.isAsked = true;
  return tasks;
}

const valueOfSize = (size: number): FlowingValue => ({
  bits: Math.log2(Math.min(size, MANY)),
  readers: [],
  isAsked: false,
});
