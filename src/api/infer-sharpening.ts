/** Gives each value that a round has only bounded the best answer that it would get alone. */

import { Form } from "../algebra/forms/form.js";
import type { QueryAnswer } from "../contract/answers.js";
import { binary, indicator, number } from "../language/build.js";
import type { Expression, Query } from "../language/tree.js";
import { findLoop } from "../language/walk.js";
import {
  ANYTHING,
  intersection,
  isExact,
  minus,
  ONE,
  quotient,
  roughly,
  varianceOf,
  widthOf,
} from "../moments/ends.js";
import type { Estimate } from "../moments/estimate.js";
import type { VariableSet } from "../semantics/pieces/scope.js";
import type { ValueBounds } from "../semantics/queries/values.js";
import { singularitiesIn } from "./infer-claims.js";
import { hasEndlessDraw, type NumericPath } from "./infer-numeric.js";
import { excessOf, isUnbounded } from "./infer-precision.js";
import { InferRound, type InferTask, isValueQuery, type Shares, type ValueQuery } from "./infer-round.js";
import { type Sums, TOO_LONG } from "./infer-sums.js";

function quantitiesOf({ kind, expression }: ValueQuery): Expression[] {
  if (kind === "probability") return [indicator(expression)];
  return kind === "variance" ? [expression, binary(expression, "^", number(2n))] : [expression];
}

export class Sharpening {
  shares: Shares;
  /** From runs for single queries that were exact. */
  readonly answers = new Map<Query, QueryAnswer>();
  readonly reasons = new Map<Query, string>();
  /** Exact methods would only run out of work again on these. */
  private readonly tooLong = new Set<Query>();
  /** Not normalized. */
  private readonly sums = new Map<ValueQuery, readonly ValueBounds[]>();

  constructor(
    private readonly task: InferTask,
    private readonly round: InferRound,
    private readonly methods: Sums,
    readonly numeric: NumericPath,
    private readonly precision: number,
  ) {
    this.shares = numeric.shares.reduce(narrowest, round.shares);
  }

  /** `wanted` limits the work to some queries. `isPastLimit` says that the algebra has passed its limit on the program. */
  run(isPastLimit: boolean, wanted?: (query: Query) => boolean): void {
    const open = this.task.queries.filter((query) => this.round.isOpen(query) && (wanted?.(query) ?? true));
    const isEarly = !wanted && (isPastLimit || (!this.task.posterior && hasEndlessDraw(this.task.body)));
    // Narrow tables would spare the later search, which may also find that the control is finite.
    const isLastChance = isEarly && !isPastLimit && !findLoop(this.task.body);
    this.sumByFiniteControl(open, this.task.parameters.length > 0 || this.round.isTooLarge || isLastChance);
    const isHopeful = (query: Query): boolean => !this.isSettled(query) && !this.tooLong.has(query);
    if (!wanted) this.runAlone(open.filter(isHopeful));
    if (this.isUndefined) return;
    const left = (): ValueQuery[] => open.filter(isValueQuery).filter((query) => !this.isSettled(query));
    for (const query of left().filter(isHopeful)) if (query.kind !== "probability") this.sumExactly(query);
    if (this.task.parameters.length > 0) {
      for (const query of left()) this.reasons.set(query, "a bound needs values for the parameters, by --param");
      return;
    }
    if (isEarly) this.tabulate(true);
    if (!this.isUndefined && !this.numeric.settles(this.unsettled)) this.approximateAll(open, wanted === undefined);
  }

  /** Where the queries together were too much, those on fewer variables may not be. */
  runEachAlone(): void {
    const { round, task } = this;
    const all = round.variablesOf(task.queries);
    const smaller = this.unsettled.filter((query) => round.variablesOf([query]) !== all);
    if (smaller.length > 0) this.runAlone(smaller);
  }

  /** With no attempt at an exact answer. */
  runNumerically(): void {
    this.tabulate(true);
    const isDone = this.numeric.isFinal && this.numeric.covers(this.unsettled) && !this.hasEndlessValue;
    if (!isDone && !this.isUndefined) this.approximateAll(this.unsettled, true);
  }

  tabulate(onlyCountedLoops: boolean): void {
    const { unsettled, numeric } = this;
    if (unsettled.length > 0 || numeric.lists.length > 0 || !this.hasExactShares)
      numeric.take(unsettled, onlyCountedLoops);
    this.shares = numeric.shares.reduce(narrowest, this.shares);
  }

  /** The queries that have no exact answer. */
  get unsettled(): Query[] {
    const isExactNow = (query: Query): boolean =>
      this.answers.has(query) || (this.isSettled(query) && this.hasExactShares);
    return this.task.queries.filter((query) => this.round.isOpen(query) && !isExactNow(query));
  }

  private get hasEndlessValue(): boolean {
    return this.unsettled.filter(isValueQuery).some((query) => isUnbounded(this.boundsOf(query, this.round)));
  }

  private approximateAll(open: readonly Query[], wantsShares: boolean): void {
    const isWide = (query: ValueQuery): boolean =>
      excessOf(query.kind, this.boundsOf(query, this.round), this.precision) > 1;
    // The moment system can prove a value to be 0, which tables only come near.
    const mayBeZero = (query: ValueQuery): boolean => {
      const { low, high } = this.boundsOf(query, this.round);
      return (
        !this.task.numeric && this.numeric.answers(query) && low !== high && roughly(low) <= 0 && roughly(high) >= 0
      );
    };
    const left = open.filter(isValueQuery).filter((query) => !this.isSettled(query));
    for (const group of this.groupsOf(left.filter((query) => isWide(query) || mayBeZero(query))))
      this.approximate(group);
    const isDivided = open.some(
      (query) => isValueQuery(query) && this.isSettled(query) && !this.answers.has(query) && isWide(query),
    );
    if (isDivided || (wantsShares && !this.hasNarrowShares)) this.approximate([]);
  }

  sumByFiniteControl(queries: readonly Query[], isPatient: boolean): void {
    const bySystem = (group: readonly ValueQuery[]): void => {
      const estimate = this.methods.byFiniteControl(group.flatMap(quantitiesOf), 0, isPatient);
      if (estimate !== TOO_LONG) this.take(group, estimate);
      else for (const query of group) this.tooLong.add(query);
    };
    this.groupsOf(queries.filter(isValueQuery)).forEach(bySystem);
    if (!this.hasExactShares) bySystem([]);
  }

  /** Whether every query has been given its sums or its answer. */
  get isComplete(): boolean {
    const isDone = (query: Query): boolean =>
      this.answers.has(query) || (isValueQuery(query) && this.sums.has(query)) || this.numeric.answers(query);
    return this.task.queries.every((query) => !this.round.isOpen(query) || isDone(query));
  }

  get hasFound(): boolean {
    return this.sums.size + this.answers.size + this.numeric.shares.length > 0;
  }

  get hasExactShares(): boolean {
    return isExact(this.shares.violation) && isExact(this.shares.divergence);
  }

  get isUndefined(): boolean {
    const { violation } = this.shares;
    return isExact(violation) && violation.low instanceof Form && violation.low.equals(Form.ONE);
  }

  /** The best that is known, with this round. */
  boundsOf(query: ValueQuery, round: InferRound): ValueBounds {
    const own = this.numeric.narrowed(query, round.boundsOf(query) ?? ANYTHING);
    const sums = this.sums.get(query);
    const { violation } = this.sharesWith(round);
    const isComparable = this.task.parameters.length === 0 || !this.task.normalize || isExact(violation);
    return sums && isComparable ? intersection(own, this.normalized(query, sums, violation)) : own;
  }

  sharesWith({ shares }: InferRound): Shares {
    return this.task.parameters.length > 0
      ? this.hasExactShares
        ? this.shares
        : shares
      : narrowest(this.shares, shares);
  }

  /** Tables divide by the survival themselves, so beside them the shares need not be narrow against it. */
  private get hasNarrowShares(): boolean {
    const { violation, divergence } = this.shares;
    const isEnough =
      this.numeric.covers(this.unsettled) && Math.max(widthOf(violation), widthOf(divergence)) <= this.precision;
    return isEnough || this.excessOfShares(this.shares) <= 1;
  }

  excessOfShares({ violation, divergence }: Shares): number {
    const survival = this.task.normalize ? Math.max(roughly(minus(ONE, violation).low), this.precision ** 2) : 1;
    return Math.max(widthOf(violation) / survival, widthOf(divergence)) / this.precision;
  }

  private isSettled(query: Query): boolean {
    return this.answers.has(query) || (isValueQuery(query) && (this.sums.get(query)?.every(isExact) ?? false));
  }

  private normalized({ kind }: ValueQuery, sums: readonly ValueBounds[], violation: ValueBounds): ValueBounds {
    const [first, second] = sums.map((sum) => (this.task.normalize ? quotient(sum, minus(ONE, violation)) : sum));
    return kind === "variance" ? varianceOf(first, second) : first;
  }

  /** Probabilities in the same variables need the same states, and so share their work. */
  private groupsOf(queries: readonly ValueQuery[]): ValueQuery[][] {
    const groups = new Map<VariableSet | Query, ValueQuery[]>();
    for (const query of queries) {
      const key = query.kind === "probability" ? this.round.variablesOf([query]) : query;
      groups.set(key, [...(groups.get(key) ?? []), query]);
    }
    return [...groups.values()];
  }

  private take(group: readonly ValueQuery[], estimate: Estimate | undefined): void {
    if (!estimate) return;
    this.shares = narrowest(this.shares, estimate);
    for (const [query, sums] of sumsByQuery(group, estimate)) this.sums.set(query, sums);
  }

  /** Fewer live variables make more loops solvable. Where a set of them fails, so would any larger one. */
  private runAlone(queries: readonly Query[]): void {
    const { task, round, methods } = this;
    const failed = round.failsWith === undefined ? [] : [round.failsWith];
    const groups = new Map<VariableSet, Query[]>(this.hasExactShares ? [] : [[0n, []]]);
    for (const query of queries)
      groups.set(round.variablesOf([query]), [...(groups.get(round.variablesOf([query])) ?? []), query]);
    for (const [live, group] of round.hasCut ? groups : []) {
      if (failed.some((set) => (set & ~live) === 0n)) continue;
      const alone = methods.inClosedForm((context) => {
        const own = new InferRound({ ...task, queries: group, posterior: false, trace: false }, context);
        const answers = group.map((query) => [query, own.exactAnswerTo(query)] as const);
        context.run.assumptions.exceptions.push(...singularitiesIn(own.claims(false)));
        return { answers, shares: own.shares };
      }, group.length === 0);
      if (alone) this.shares = alone.shares;
      else if (group.length > 0) failed.push(live);
      for (const [query, answer] of alone?.answers ?? []) if (answer) this.answers.set(query, answer);
    }
  }

  private sumExactly(query: ValueQuery): void {
    const { methods, round } = this;
    const quantities = quantitiesOf(query);
    const first = round.exactStatements;
    const afterPrefix = (): readonly ValueBounds[] | undefined => {
      const estimate = first > 0 ? methods.byFiniteControl(quantities, first, false) : undefined;
      return estimate === TOO_LONG ? undefined : estimate?.sums;
    };
    const isLoopFree = !findLoop(this.task.body.slice(first));
    const sums = (isLoopFree ? methods.byPullingBack(quantities) : undefined) ?? afterPrefix();
    if (sums?.every(isExact)) this.sums.set(query, sums);
  }

  private approximate(group: readonly ValueQuery[]): void {
    const { precision } = this;
    const excess = (estimate: Estimate): number => {
      const shares = narrowest(this.shares, estimate);
      const ofValues = sumsByQuery(group, estimate).map(([query, sums]) => {
        const bounds = this.normalized(query, sums, shares.violation);
        return isUnbounded(bounds) ? estimate.open / precision : excessOf(query.kind, bounds, precision);
      });
      // A value that is divided by the survival needs some room beside it.
      return Math.max((group.length > 0 ? 1 : 2) * this.excessOfShares(shares), ...ofValues);
    };
    const mayClose = !this.task.numeric && !group.some((query) => this.tooLong.has(query));
    const found = this.methods.numerically(group.flatMap(quantitiesOf), excess, precision, mayClose);
    this.take(group, found?.estimate);
    for (const query of group)
      this.reasons.set(query, found?.reason ?? "the search for one found no method that applies");
  }
}

const narrowest = (left: Shares, right: Shares): Shares => ({
  violation: intersection(left.violation, right.violation),
  divergence: intersection(left.divergence, right.divergence),
});

function sumsByQuery(group: readonly ValueQuery[], { sums }: Estimate): [ValueQuery, ValueBounds[]][] {
  const waiting = [...sums];
  return group.map((query) => [query, waiting.splice(0, quantitiesOf(query).length)]);
}
