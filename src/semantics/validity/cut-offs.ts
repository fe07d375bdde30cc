/**
 * The stores that turn a negative value into 0 with positive probability. Ranges rule most of them out, and one of the
 * rest counts only when a run is found that gets there. So none is reported falsely, but one that is hard to reach is missed.
 */
import { LimitExceeded, NoClosedForm, Singular, unless } from "../../algebra/control/failures.js";
import { withExtraWork } from "../../algebra/control/meter.js";
import { CredipError } from "../../language/errors.js";
import type { Block, Expression, Position, Statement } from "../../language/tree.js";
import { blocksOf, childrenOf, expressionsOf, hasDraw } from "../../language/walk.js";
import { statementsIn } from "../analysis/effects.js";
import { priorOf } from "../rules/given-series.js";
import type { RunContext } from "../run/context.js";
import { Sweep, type Valuation } from "./sweep.js";
import { searchedRanges } from "./validity.js";

export interface Store {
  readonly target: string;
  readonly value: Expression;
  readonly at: Position | undefined;
}

/** Narrow sweeps come first, since they get to the end of a long program. */
const BREADTHS = [
  { mostStates: 4, mostWays: 6, rounds: 8, isFor: "all" },
  { mostStates: 32, mostWays: 32, rounds: 8, isFor: "all" },
  { mostStates: 4, mostWays: 6, rounds: 400, isFor: "long loops" },
  { mostStates: 200, mostWays: 200, rounds: 64, isFor: "long loops" },
  { mostStates: 2000, mostWays: 2000, rounds: 1000, isFor: "all" },
];

const MOST_LANDMARKS = 12;

class AllFound {}

/** Nothing if the method meets a limit or a refusal: the answer has not, and a warning is no reason to lose it. */
export function attempted<Result>(work: number, method: () => Result): Result | undefined {
  try {
    return withExtraWork(work, method);
  } catch (error) {
    if ([LimitExceeded, NoClosedForm, Singular, CredipError, RangeError].some((kind) => error instanceof kind))
      return undefined;
    throw error;
  }
}

/** Assignments and arguments, in the functions that are called too. */
export function storesIn(block: Block): Store[] {
  const stores: Store[] = [];
  const entered = new Set<Expression>();
  const visit = (node: Expression): void => {
    if (node.kind === "constant") return;
    childrenOf(node).forEach(visit);
    if (node.kind !== "call") return;
    for (const { name, value } of node.bindings) stores.push({ target: name, value, at: value.at });
    if (entered.size < entered.add(node.callee.result).size) visit(node.callee.result);
  };
  for (const statement of statementsIn(block)) {
    if (statement.kind === "assign")
      stores.push({ target: statement.target, value: statement.value, at: statement.at });
    expressionsOf(statement).forEach(visit);
  }
  return stores;
}

/** Those of the `suspects` that some run cuts off, as far as `work` goes. It is not taken from the limit. */
export function cutOffAmong(
  suspects: ReadonlySet<Position | undefined>,
  { body, prior }: { readonly body: Block; readonly prior: Expression | undefined },
  context: RunContext,
  work: number,
): Set<Position | undefined> {
  const possible = attempted(work, () =>
    searchedRanges({ body, from: { prior }, queries: [], isChecked: () => false }, context),
  );
  const open = new Set([...suspects].filter((at) => !possible || possible.cutOffs.has(at)));
  const found = new Set<Position | undefined>();
  if (open.size === 0) return found;
  const note = (at: Position | undefined): void => {
    if (open.delete(at)) found.add(at);
    if (open.size === 0) throw new AllFound();
  };
  const needed = body.slice(0, 1 + body.findLastIndex((own) => storesIn([own]).some(({ at }) => open.has(at))));
  const [lastReads, numbers] = [lastReadsIn(needed), numbersIn(needed)];
  const landmarks = [...numbers.compared].slice(-MOST_LANDMARKS);
  const sweepAll = (): void => {
    let hasCutLoop = false;
    for (const { isFor, ...breadth } of BREADTHS) {
      if (isFor === "long loops" && !hasCutLoop) continue;
      const sweep = new Sweep({ ...breadth, landmarks, far: 1000n + 4n * numbers.largest }, context, note);
      let states: readonly Valuation[] = prior ? sweep.statesOf(priorOf(prior, context).pieces) : [new Map()];
      for (const [index, statement] of needed.entries()) {
        states = sweep.block([statement], states);
        if (!lastReads.has(index)) continue;
        for (const state of states) for (const name of lastReads.get(index) ?? []) state.delete(name);
        states = sweep.thinned(states);
      }
      if (sweep.isComplete) return;
      ({ hasCutLoop } = sweep);
    }
  };
  attempted(work, () => unless(AllFound, sweepAll));
  return found;
}

/** From the index of a statement to the variables that no later one mentions. */
function lastReadsIn(block: Block): Map<number, string[]> {
  const last = new Map<string, number>();
  for (const [index, outer] of block.entries()) {
    const inExpression = (node: Expression): void => {
      if (node.kind === "variable") last.set(node.name, index);
      if (node.kind !== "constant") childrenOf(node).forEach(inExpression);
    };
    const inStatement = (statement: Statement): void => {
      if (statement.kind === "assign") last.set(statement.target, index);
      expressionsOf(statement).forEach(inExpression);
      for (const inner of blocksOf(statement)) inner.forEach(inStatement);
    };
    inStatement(outer);
  }
  const byIndex = new Map<number, string[]>();
  for (const [name, index] of last) byIndex.set(index, [...(byIndex.get(index) ?? []), name]);
  return byIndex;
}

/** `compared` has the values at which a comparison of a variable with a number changes. */
function numbersIn(block: Block): { largest: bigint; compared: Set<bigint> } {
  const numbers = { largest: 0n, compared: new Set<bigint>() };
  const visit = (node: Expression, isCompared: boolean): void => {
    if (node.kind === "number" && node.numerator > numbers.largest) numbers.largest = node.numerator;
    if (node.kind === "number" && isCompared) numbers.compared.add(node.numerator).add(node.numerator + 1n);
    const compares = node.kind === "binary" && /[=<>]/.test(node.operator) && !hasDraw(node);
    if (node.kind !== "constant") for (const part of childrenOf(node)) visit(part, compares);
    else if (node.value.kind === "number") visit(node.value, isCompared);
  };
  for (const statement of statementsIn(block)) for (const root of expressionsOf(statement)) visit(root, false);
  return numbers;
}
