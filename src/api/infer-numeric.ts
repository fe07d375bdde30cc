/** When the numeric path is taken, and what it has found. */

import type { Block, Expression, Query } from "../language/tree.js";
import { childrenOf, expressionsOf, findLoop } from "../language/walk.js";
import { intersection } from "../moments/ends.js";
import { statementsIn } from "../semantics/analysis/effects.js";
import type { ValueBounds } from "../semantics/queries/values.js";
import type { RunContext } from "../semantics/run/context.js";
import type { InferTask, Shares } from "./infer-round.js";
import { type List, type Tabulation, tabulate, WHOLE } from "./infer-tables.js";

/** Of the limit on work. The methods for moments do better on a loop that is random. */
const SHARES = { loopFree: 1, looping: 0.3 };

/** Tables that took this much work have too many cells for a method that visits states one by one. */
const BEYOND_OTHER_METHODS = 100_000;

export class NumericPath {
  private readonly found: Tabulation[];
  private hasTriedAll = false;

  constructor(
    private readonly task: InferTask,
    private readonly context: () => RunContext,
    private readonly precision: number,
    private readonly known: readonly Tabulation[],
  ) {
    this.found = [...known];
  }

  /** With `onlyCountedLoops`, it leaves a random loop for a later call. */
  take(open: readonly Query[], onlyCountedLoops: boolean): void {
    const { task, precision } = this;
    const hasLoop = findLoop(task.body) !== undefined;
    if (task.parameters.length > 0 || this.hasTriedAll || this.found.length > this.known.length) return;
    this.hasTriedAll = !(hasLoop && onlyCountedLoops);
    const aim = { precision, onlyCountedLoops, share: hasLoop ? SHARES.looping : SHARES.loopFree };
    const queries = [...open, ...this.lists];
    const attempt = (group: readonly Query[]): void => {
      const tabulation = tabulate(task, group, this.context(), aim);
      if (tabulation) this.found.push(tabulation);
    };
    attempt(queries);
    // Fewer variables make smaller tables.
    if (queries.length > 1) for (const query of queries) if (!this.answers(query)) attempt([query]);
  }

  /** The plots and the posterior that are asked for. */
  get lists(): Query[] {
    const { queries, posterior } = this.task;
    return [...queries.filter(({ kind }) => kind === "plot"), ...(posterior ? [WHOLE] : [])];
  }

  answers(query: Query): boolean {
    return this.found.some(({ values, lists }) => values.has(query) || lists.has(query));
  }

  /** Whether it has all of these, and no other method can narrow them. */
  settles(open: readonly Query[]): boolean {
    const isBest = ({ isFinal, work }: Tabulation): boolean => isFinal && work > BEYOND_OTHER_METHODS;
    return this.covers(open) && this.found.every(isBest);
  }

  covers(open: readonly Query[]): boolean {
    return this.found.length > 0 && [...open, ...this.lists].every((query) => this.answers(query));
  }

  get isFinal(): boolean {
    return this.found.length > 0 && this.found.every(({ isFinal }) => isFinal);
  }

  get shares(): Shares[] {
    return this.found.map(({ shares }) => shares);
  }

  narrowed(query: Query, bounds: ValueBounds): ValueBounds {
    return this.found.flatMap(({ values }) => values.get(query) ?? []).reduce(intersection, bounds);
  }

  listOf(query: Query): List | undefined {
    return this.found.flatMap(({ lists }) => lists.get(query) ?? []).sort((left, right) => left.width - right.width)[0];
  }
}

const ENDLESS = new Set(["geometric", "negbinomial", "poisson", "logdist"]);

/** Without one, enough work can always make an answer exact. */
export function hasEndlessDraw(block: Block): boolean {
  const isEndless = (node: Expression): boolean =>
    node.kind === "draw" && ENDLESS.has(node.distribution)
      ? true
      : node.kind !== "constant" && childrenOf(node).some(isEndless);
  return statementsIn(block).some((statement) => expressionsOf(statement).some(isEndless));
}
