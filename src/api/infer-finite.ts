/** The finite path: the chains that a task's queries need, and the answers from those that have been solved. */

import { LimitExceeded, NoClosedForm } from "../algebra/control/failures.js";
import { tryWithOwnWork, withOwnWork } from "../algebra/control/meter.js";
import type { Form } from "../algebra/forms/form.js";
import { Search } from "../finite/building/search.js";
import { Plan } from "../finite/planning/plan.js";
import { ChainPosterior } from "../finite/posterior.js";
import { ExactFlow } from "../finite/solving/exact.js";
import { Layout, type Solution } from "../finite/solving/layout.js";
import { RoundedFlow } from "../finite/solving/rounded.js";
import { Solvers } from "../finite/solving/solvers.js";
import { inlined } from "../flow/inline.js";
import { binary, number } from "../language/build.js";
import type { Expression, Query } from "../language/tree.js";
import { isExact, roughly, widthOf } from "../moments/ends.js";
import { State } from "../semantics/pieces/state.js";
import { printPieces } from "../semantics/queries/print-series.js";
import type { ValueBounds } from "../semantics/queries/values.js";
import type { RunContext } from "../semantics/run/context.js";
import { Cutoff } from "./infer-cutoff.js";
import { excessOf } from "./infer-precision.js";
import { type InferTask, isValueQuery } from "./infer-round.js";
import { type List, type Lister, listFor, quantitiesIn, type Tabulation, WHOLE } from "./infer-tables.js";

/** Of the limit on work. Memory ends most searches long before their largest share does. */
const SHARES = { planning: 0.05, exact: 0.55, rounded: 8 };
export const WHOLE_SEARCH = 8;

/** On a smaller chain, other methods may still narrow an interval that doubles leave too wide. */
const LARGE_CHAIN = 2000;
/** A wider interval comes of an underflow. */
const MOST_ROUNDING = 1e-6;
/** The tables keep the digits of so small a value. */
const UNDERFLOW = 1e-250;

/** Queries that share a chain. */
interface Group {
  readonly queries: readonly Query[];
  /** For the distribution of a counter. */
  readonly cutoff?: Cutoff;
  search?: Search;
  layout?: Layout;
  solvers?: Solvers;
  hasTriedExactly?: boolean;
  isExact?: boolean;
  found?: Tabulation;
}

export class FinitePath {
  private groups: Group[];
  private readonly count: number;

  /** With `checks`, a chain meets every error of the inlined program. */
  constructor(
    private readonly task: InferTask,
    private readonly context: RunContext,
    private readonly precision: number,
    private readonly checks: boolean,
  ) {
    const queries = [...task.queries.filter(({ kind }) => kind !== "print"), ...(task.posterior ? [WHOLE] : [])];
    this.count = queries.length;
    this.groups = this.groupFor(queries);
  }

  get found(): Tabulation[] {
    return this.groups.flatMap(({ found }) => found ?? []);
  }

  get hasChain(): boolean {
    return this.groups.some(({ layout }) => layout);
  }

  /** Whether more work may give another chain. */
  get isOpen(): boolean {
    return this.groups.some(({ search }) => search);
  }

  /** Of the largest chain. It is infinite while a search is open. */
  get states(): number {
    return Math.max(0, ...this.groups.map(({ layout }) => layout?.order.length ?? Infinity));
  }

  get isExact(): boolean {
    return this.isFinal && this.groups.every((group) => group.isExact);
  }

  /** Whether every query has an answer that no other method in doubles would narrow. */
  get isFinal(): boolean {
    const asked = this.groups.reduce((sum, { queries }) => sum + queries.length, 0);
    return this.groups.length > 0 && asked === this.count && this.groups.every(({ found }) => found?.isFinal);
  }

  search(share: number): void {
    this.groups = this.groups.flatMap((group) => this.searched(group, share));
  }

  solveExactly(): void {
    for (const group of this.groups) {
      const { layout, solvers } = group;
      if (!layout || !solvers || group.hasTriedExactly) continue;
      group.hasTriedExactly = true;
      // Only a chain with millions of transitions is made finer.
      if (layout.chain.plan.goal.isFine) continue;
      group.found = tryWithOwnWork(SHARES.exact, () => this.answersFrom(group, layout, new ExactFlow(layout, solvers)));
      group.isExact = group.found !== undefined;
    }
  }

  solveInDoubles(): void {
    for (const group of this.groups) {
      const { layout, solvers } = group;
      if (layout && solvers)
        group.found ??= tryWithOwnWork(SHARES.rounded, () =>
          this.answersFrom(group, layout, new RoundedFlow(layout, solvers)),
        );
    }
  }

  private searched(group: Group, share: number): Group[] {
    const { search, queries, cutoff } = group;
    if (!search) return [group];
    let others: Group[];
    try {
      const chain = withOwnWork(share, () => search.close());
      const layout = withOwnWork(SHARES.rounded, () => new Layout(chain));
      const solvers = new Solvers(layout);
      const later = cutoff?.after(withOwnWork(SHARES.rounded, () => this.restOf(cutoff, layout, solvers)));
      if (!later) return [{ queries, cutoff, layout, solvers }];
      others = this.groupFor(queries, later);
    } catch (error) {
      if (!(error instanceof LimitExceeded || error instanceof NoClosedForm)) throw error;
      if (error instanceof LimitExceeded && error.limit === "work" && share < WHOLE_SEARCH) return [group];
      others = error instanceof NoClosedForm ? this.inPlaceOf(group) : [];
    }
    return others.flatMap((own) => this.searched(own, share));
  }

  /** For a group without a finite chain. One query may need the value of a counter that another only sums. */
  private inPlaceOf({ queries, cutoff }: Group): Group[] {
    if (queries.length > 1) return queries.flatMap((query) => this.groupFor([query]));
    const [query] = queries;
    if (cutoff || (query?.kind !== "distribution" && query?.kind !== "plot")) return [];
    const first = Cutoff.of(quantitiesIn(query, this.context), query.kind === "plot" ? query.extent : 0);
    return first ? this.groupFor(queries, first) : [];
  }

  private restOf({ rest }: Cutoff, layout: Layout, solvers: Solvers): number {
    const posterior = new ChainPosterior(layout, new RoundedFlow(layout, solvers), true);
    return roughly(posterior.probability(rest).high);
  }

  private groupFor(queries: readonly Query[], cutoff?: Cutoff): Group[] {
    const { task, context, checks } = this;
    const quantitiesOf = (...kinds: Query["kind"][]): Expression[] =>
      queries.filter(({ kind }) => kinds.includes(kind)).flatMap((query) => quantitiesIn(query, context));
    const search = tryWithOwnWork(SHARES.planning, () => {
      const goal = {
        body: inlined(task.body, context.run.replacements),
        prior: task.prior,
        events: cutoff ? [cutoff.rest] : quantitiesOf("probability"),
        listed: cutoff ? [] : quantitiesOf("distribution", "plot", "print"),
        summed: [
          ...quantitiesOf("expectation", "variance"),
          ...quantitiesOf("variance").map((own) => binary(own, "^", number(2n))),
        ],
        checks,
      };
      return new Search(new Plan(goal, context));
    });
    return search ? [{ queries, cutoff, search }] : [];
  }

  private answersFrom({ queries, cutoff }: Group, layout: Layout, solution: Solution): Tabulation {
    const { context, precision } = this;
    const posterior = new ChainPosterior(layout, solution, this.task.normalize);
    const [values, lists] = [new Map<Query, ValueBounds>(), new Map<Query, List>()];
    const shares = { violation: posterior.violation, divergence: posterior.divergence };
    const excesses = [widthOf(shares.violation) / precision, widthOf(shares.divergence) / precision];
    let hasUnderflow = false;
    for (const query of posterior.isUndefined ? [] : queries) {
      context.run.progress.at = query.at;
      if (isValueQuery(query)) {
        const bounds = posterior[query.kind](query.expression);
        values.set(query, bounds);
        hasUnderflow ||= !isExact(bounds) && roughly(bounds.low) === 0 && roughly(bounds.high) < UNDERFLOW;
        excesses.push(Math.min(excessOf(query.kind, bounds, precision), widthOf(bounds) / precision));
      } else {
        const list = this.listOf(query, cutoff?.limiting(posterior) ?? posterior, solution instanceof ExactFlow);
        lists.set(query, list);
        excesses.push(list.width / precision);
      }
    }
    const excess = Math.max(...excesses);
    const isFinal =
      layout.order.length < LARGE_CHAIN
        ? excess <= 1 && !hasUnderflow
        : excess <= Math.max(1, MOST_ROUNDING / precision);
    return { shares, values, lists, isFinal, work: Infinity };
  }

  private listOf(query: Query, posterior: Lister, isInIntegers: boolean): List {
    const { context } = this;
    const list = listFor(query, quantitiesIn(query, context), posterior, isInIntegers ? 0 : this.precision);
    if (!isInIntegers || query !== WHOLE) return { ...list, isExact: isInIntegers };
    const slots = context.scope.slotsOf(context.scope.declared);
    const pieces = list.masses.map(([at, { low }]) => ({
      state: State.of(at.map(({ numerator }, index) => [slots[index], numerator])),
      form: low as Form,
    }));
    return { ...list, isExact: true, series: pieces.length > 0 ? printPieces(pieces) : "0" };
  }
}
