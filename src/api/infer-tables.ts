/** The numeric path: passes on tables of doubles with ever smaller tails, until only their rounding is left. */

import { remainingWork, tryWithOwnWork, tryWithShare } from "../algebra/control/meter.js";
import { inlined } from "../flow/inline.js";
import { variable } from "../language/build.js";
import type { Block, Expression, Query } from "../language/tree.js";
import { namesIn } from "../loops/ranking/slice.js";
import { roughly, widthOf } from "../moments/ends.js";
import { mayViolate } from "../semantics/analysis/effects.js";
import type { ValueBounds } from "../semantics/queries/values.js";
import type { RunContext } from "../semantics/run/context.js";
import { sliceOf } from "../semantics/slicing/slice.js";
import { runForward, type TableAccuracy } from "../tables/forward.js";
import { forDistribution, forPlot, forPosterior } from "../tables/queries/choices.js";
import type { Masses, TablePosterior } from "../tables/queries/posterior.js";
import { excessOf, isUnbounded } from "./infer-precision.js";
import { type InferTask, isValueQuery, type Shares } from "./infer-round.js";

/** The posterior is asked for as a query is. */
export const WHOLE: Query = { kind: "print" };

export interface List extends Masses {
  readonly isExact?: boolean;
  /** Of an exact posterior. */
  readonly series?: string;
}

export type Lister = Pick<TablePosterior, "masses">;

export interface Tabulation {
  readonly shares: Shares;
  readonly values: ReadonlyMap<Query, ValueBounds>;
  /** For distributions, plots and `WHOLE`. */
  readonly lists: ReadonlyMap<Query, List>;
  /** Whether it is as narrow as was asked for, or as doubles allow. */
  readonly isFinal: boolean;
  /** Of its last pass. */
  readonly work: number;
}

export interface TableAim {
  readonly precision: number;
  /** Of the limit on work. */
  readonly share: number;
  /** Whether to give up at a `while` loop whose number of rounds is random. */
  readonly onlyCountedLoops: boolean;
}

const FIRST_DEPTH = 2048;
const MAX_DEPTH = 1 << 20;
/** A moment weighs its tail by large values. */
const FIRST_TAIL_PER_PRECISION = 1e-6;
const [LARGEST_TAIL, SMALLEST_FIRST_TAIL, SMALLEST_TAIL] = [1e-2, 1e-20, 1e-270];

/** Nothing if the program has no tables, or its first pass is too large. */
export function tabulate(
  task: InferTask,
  queries: readonly Query[],
  context: RunContext,
  aim: TableAim,
): Tabulation | undefined {
  const { precision, onlyCountedLoops } = aim;
  return tryWithOwnWork(aim.share, () => {
    const asked = context.scope.readsAll(queries.flatMap((query) => quantitiesIn(query, context)));
    const body = inlined(sliceOf(task.body, asked, task.prior, context), context.run.replacements);
    const tail = Math.min(Math.max(precision * FIRST_TAIL_PER_PRECISION, SMALLEST_FIRST_TAIL), LARGEST_TAIL);
    const priorTail = mayViolate(body) ? Math.min(tail / FIRST_TAIL_PER_PRECISION, LARGEST_TAIL) : tail;
    let accuracy: TableAccuracy = { tail, priorTail, depth: FIRST_DEPTH, onlyCountedLoops };
    const pass = (): PassOutcome => passOver(body, task, queries, accuracy, precision, context);
    let best = pass();
    while (!best.isFinal && (accuracy.tail > SMALLEST_TAIL || (best.reachedDepth && accuracy.depth < MAX_DEPTH))) {
      const { excess, reachedDepth } = best;
      const shrink = excess * precision < 0.1 ? Math.max(Math.min(1e-3 / excess, 1e-4), accuracy.tail) : accuracy.tail;
      const depth = reachedDepth ? 8 * accuracy.depth : accuracy.depth;
      const smaller = Math.max(accuracy.tail * shrink, SMALLEST_TAIL);
      accuracy = { tail: smaller, priorTail: smaller, depth, onlyCountedLoops };
      const next = tryWithShare(1, pass);
      if (!next || next.values.size + next.lists.size < best.values.size + best.lists.size) break;
      const isStuck = next.excess > excess / 2 && (next.excess * precision < 1e-3 || next.reachedDepth);
      if (next.excess <= excess) best = next;
      if (isStuck) break;
    }
    return best;
  });
}

interface PassOutcome extends Tabulation {
  /** How many times wider than the precision its widest answer is. */
  readonly excess: number;
  readonly reachedDepth: boolean;
}

function passOver(
  body: Block,
  { prior, normalize }: InferTask,
  queries: readonly Query[],
  accuracy: TableAccuracy,
  precision: number,
  context: RunContext,
): PassOutcome {
  const before = remainingWork();
  const wanted = new Set(queries.flatMap((query) => quantitiesIn(query, context)).flatMap(namesIn));
  const { posterior, noise, reachedDepth } = runForward({ body, prior, wanted, normalize }, accuracy, context);
  const [values, lists] = [new Map<Query, ValueBounds>(), new Map<Query, Masses>()];
  const shares = { violation: posterior.violation, divergence: posterior.divergence };
  const excesses = [widthOf(shares.violation) / precision, widthOf(shares.divergence) / precision];
  for (const query of posterior.survival.isZero ? [] : queries) {
    context.run.progress.at = query.at;
    tryWithShare(0.8, () => {
      if (isValueQuery(query)) {
        const bounds = posterior[query.kind](query.expression);
        values.set(query, bounds);
        // No smaller tail gives an end that is missing for lack of a bound on growth.
        const { low, high } = posterior.survival;
        excesses.push(isUnbounded(bounds) ? (1 - low / high) / precision : excessOf(query.kind, bounds, precision));
      } else {
        const list = listFor(query, quantitiesIn(query, context), posterior, precision);
        lists.set(query, list);
        excesses.push(list.width / precision);
      }
    });
  }
  const excess = Math.max(...excesses);
  const isFinal = excess <= Math.max(1, noise / precision);
  return { shares, values, lists, isFinal, work: before - remainingWork(), excess, reachedDepth };
}

export function quantitiesIn(query: Query, { scope }: RunContext): Expression[] {
  if (query === WHOLE) return scope.members(scope.declared).map((slot) => variable(slot.variable.name));
  return query.kind === "plot" ? query.variables.map(variable) : "expression" in query ? [query.expression] : [];
}

export function listFor(query: Query, quantities: Expression[], posterior: Lister, precision: number): Masses {
  if (query.kind === "plot") return posterior.masses(quantities, (listing) => forPlot(listing, query.extent));
  if (query !== WHOLE) return posterior.masses(quantities, forDistribution);
  const list = posterior.masses(quantities, (listing) => forPosterior(listing, precision));
  // A state that is left out has the coefficient 0.
  return { ...list, width: Math.max(list.width, roughly(list.rest.high)) };
}
