/** A proof that a loop may run for ever although its chain has no cycle: it is a random walk that drifts upwards. */

import type { State } from "../../../oracles/index.js";
import { total } from "../../../oracles/index.js";
import type { Block, Expression, Program } from "../../../src/language/index.js";
import { blocksOf, expressionsOf } from "../../../src/language/index.js";
import {
  namesIn,
  nodesIn,
  nodesInBlock,
  soleLoop,
  statementsIn,
  statementsOf,
  unranged,
  wholeNumber,
} from "../../cases/nodes.js";
import { showState } from "../../cases/probes.js";
import { chainFrom } from "./difference.js";
import { isTotal } from "./refusals.js";
import { showEnd } from "./span.js";

const BUDGET = 1000;

const mentions = (root: Expression, name: string) => namesIn(nodesIn(root)).includes(name);

/** The terms of a sum, each with whether it is added. */
function termsOf(node: Expression, isAdded = true): [Expression, boolean][] {
  if (node.kind !== "binary" || !"+-".includes(node.operator)) return [[node, isAdded]];
  return [...termsOf(node.left, isAdded), ...termsOf(node.right, isAdded === (node.operator === "+"))];
}

const isNatural = (root: Expression) =>
  nodesIn(root).every((node) =>
    node.kind === "binary" ? "+*".includes(node.operator) : node.kind === "variable" || node.kind === "number",
  );

/** The most that one run of the block lowers `x`. Nothing unless it only moves `x`, by amounts that do not read it. */
function deepestFall(block: Block, x: string, isRepeated = false): bigint | undefined {
  const falls = block.flatMap((statement) => {
    if (statement.kind !== "assign" || statement.target !== x) {
      if (expressionsOf(statement).some((root) => mentions(root, x))) return [undefined];
      const repeats = isRepeated || ["while", "loop", "for"].includes(statement.kind);
      return blocksOf(statement).map((inner) => deepestFall(inner, x, repeats));
    }
    const [[first, isAdded], ...moves] = termsOf(statement.value);
    if (isRepeated || !isAdded || first.kind !== "variable" || first.name !== x) return [undefined];
    return moves.map(([move, rises]) => {
      if (!rises) return wholeNumber(move);
      return isNatural(move) && !mentions(move, x) ? 0n : undefined;
    });
  });
  return falls.reduce((sum, fall) => (sum === undefined || fall === undefined ? undefined : sum + fall), 0n);
}

/** Whether each variable but `x` is either never written, or set anew before it is read. */
function forgetsEarlierRounds(body: Block, x: string): boolean {
  const stale = new Set(statementsIn(body).flatMap((s) => (s.kind === "assign" && s.target !== x ? [s.target] : [])));
  return body.every((statement) => {
    const isFresh = !namesIn(nodesInBlock([statement])).some((name) => stale.has(name));
    if (statement.kind === "assign") stale.delete(statement.target);
    return isFresh;
  });
}

/**
 * Where the rounds of `while (x > c)` are independent, cannot violate, lower `x` by a bounded amount and raise it on
 * average, a run from high enough stays above its start with a positive probability.
 */
export function escapeFrom(program: Program, state: State): string | undefined {
  const loop = soleLoop(program);
  if (loop?.guard.kind !== "binary" || !loop.guard.operator.startsWith(">")) return undefined;
  const [{ left, right }, names] = [loop.guard, program.variables.map(({ name }) => name)];
  const floor = wholeNumber(right);
  if (left.kind !== "variable" || floor === undefined || !unranged(program).includes(left.name)) return undefined;
  const fall = deepestFall(loop.body, left.name);
  if (fall === undefined || !forgetsEarlierRounds(loop.body, left.name)) return undefined;
  if (statementsOf(program).some(({ kind }) => kind === "observe")) return undefined;

  const [index, height] = [names.indexOf(left.name), floor + fall + 1n];
  const start = state.with(index, height);
  const { finals, unexplored, exact } = chainFrom({ ...program, body: loop.body }, start, BUDGET);
  if (!exact && !isTotal(program)) return undefined;
  const drift = total(finals.map((final) => final.mass.mul(final.state[index] - height))).sub(unexplored.mul(fall));
  if (drift.lte(0)) return undefined;
  return `from ${showState(names, start)}, each round raises ${left.name} by at least ${showEnd(drift)} on average`;
}
