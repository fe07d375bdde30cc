/** The initial states on which two programs are compared: small ones, and those around every constant. */
import { type State, stateKey } from "../../oracles/index.js";
import { type Expression, expressionsOf, type Program, type Variable } from "../../src/language/index.js";
import { namesIn, nodesIn, nodesOf, statementsOf, wholeNumber } from "./nodes.js";

const MOST_PROBES = 20;
const LARGEST_PROBE = 5000n;

type Setting = ReadonlyMap<string, bigint>;

export function isAdmissible(variables: readonly Variable[], state: State): boolean {
  return variables.every(({ lower, upper }, index) => state[index] >= lower && state[index] <= (upper ?? state[index]));
}

export const sumOf = (state: State) => state.reduce((sum, value) => sum + value, 0n);

function constantsIn(nodes: readonly Expression[]): bigint[] {
  return nodes.flatMap((node) => wholeNumber(node) ?? []).filter((value) => value <= LARGEST_PROBE);
}

/** For each comparison in the expression, its variables at its constants. */
function pivotsIn(root: Expression): [string, bigint][] {
  return nodesIn(root).flatMap((node) => {
    if (node.kind !== "binary" || !/[=<>]/.test(node.operator)) return [];
    const nodes = nodesIn(node);
    return namesIn(nodes).flatMap((name) => constantsIn(nodes).map((value): [string, bigint] => [name, value]));
  });
}

/** Each guard's pivots together, so that a conjunction can hold; then each alone; then the other constants. */
function* settings(programs: readonly Program[], names: readonly string[]): Iterable<Setting> {
  const roots = programs.flatMap(statementsOf).flatMap(expressionsOf);
  const guards = roots.map(pivotsIn).filter((pivots) => pivots.length > 0);
  const largest = (pivots: [string, bigint][]) => Math.max(...pivots.map(([, value]) => Number(value)));
  guards.sort((a, b) => largest(b) - largest(a));
  for (const pivots of guards) {
    yield new Map(pivots);
    yield new Map(pivots.map(([name, value]) => [name, value + 1n]));
    for (const [name, value] of pivots.length > 1 ? pivots : []) yield new Map([...pivots, [name, value + 1n]]);
  }
  for (const [name, value] of guards.flat()) for (const step of [0n, 1n, -1n]) yield new Map([[name, value + step]]);
  for (const value of constantsIn(programs.flatMap(nodesOf)).filter((constant) => constant > 2n && constant < 100n)) {
    yield new Map(names.map((name) => [name, value + 1n]));
  }
}

/** States within the ranges, in order of their sum, each step raising one variable. */
export function* statesBySum(variables: readonly Variable[]): Iterable<State> {
  let level: State[] = [variables.map(({ lower }) => lower)];
  while (level.length > 0) {
    yield* level;
    const raised = level.flatMap((state) => state.map((value, index) => state.with(index, value + 1n)));
    level = distinct(raised).filter((state) => isAdmissible(variables, state));
  }
}

export function distinct(states: Iterable<State>): State[] {
  return [...new Map([...states].map((state) => [stateKey(state), state])).values()];
}

export function take<T>(items: Iterable<T>, count: number): T[] {
  const taken: T[] = [];
  for (const item of items) if (taken.push(item) >= count) break;
  return taken;
}

export function probesOf(programs: readonly Program[], count = MOST_PROBES): State[] {
  const { variables } = programs[0];
  const names = variables.map(({ name }) => name);
  const stateOf = (setting: Setting, others: bigint): State =>
    variables.map(({ name, lower, upper }) => {
      const value = setting.get(name) ?? lower + others;
      return value < lower ? lower : upper !== undefined && value > upper ? upper : value;
    });
  const special = take(settings(programs, names), 4 * count).map((setting, index) =>
    stateOf(setting, BigInt(index % 2)),
  );
  const small = take(statesBySum(variables), Math.min(6, count / 2));
  return distinct([...small, stateOf(new Map(), 1n), ...special, stateOf(new Map(), 3n)]).slice(0, count);
}

export function showState(variables: readonly string[], state: State): string {
  return variables.map((name, index) => `${name} = ${state[index]}`).join(", ") || "the empty state";
}
