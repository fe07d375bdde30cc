/** One round of `infer`: a run of the program at one accuracy, and the answers that it gives. */

import { tryWithShare } from "../algebra/control/meter.js";
import { reduce } from "../algebra/forms/cancel.js";
import { Form } from "../algebra/forms/form.js";
import { printForm } from "../algebra/forms/print.js";
import { Rational } from "../algebra/numbers/rational.js";
import type { ParameterValues } from "../algebra/solving/reals.js";
import type { InferAnswer, PlotAnswer, QueryAnswer, TraceStep, Value } from "../contract/answers.js";
import { printQuery, printStatement } from "../language/print.js";
import type { Block, Expression, Query, Statement } from "../language/tree.js";
import { mayDiverge, mayViolate } from "../semantics/analysis/effects.js";
import { type Ceilings, ceilingsAfter, declaredCeilings } from "../semantics/analysis/ranges.js";
import { roughValue } from "../semantics/operations/enumerate.js";
import type { Optimum } from "../semantics/optimum/optimum.js";
import type { Assumptions, ParameterSymbol } from "../semantics/parameters/assumptions.js";
import { seriesOf } from "../semantics/pieces/piece.js";
import type { VariableSet } from "../semantics/pieces/scope.js";
import { multiplyOut } from "../semantics/planning/product.js";
import { Posterior } from "../semantics/queries/posterior.js";
import { printProduct } from "../semantics/queries/print-series.js";
import { exactEnclosure, printValue, type ValueBounds, withinUnit } from "../semantics/queries/values.js";
import { type Epgf, runProgram } from "../semantics/rules/program.js";
import type { Accuracy, RunContext } from "../semantics/run/context.js";
import { sliceOf } from "../semantics/slicing/slice.js";
import { hazardsIn, type Inspection, requireValid } from "../semantics/validity/validity.js";
import { answerOfOptimum, type OptimumQuery, optimumOf } from "./infer-optimum.js";

export interface InferTask {
  readonly body: Block;
  readonly prior: Expression | undefined;
  readonly queries: readonly Query[];
  readonly parameters: readonly ParameterSymbol[];
  readonly posterior: boolean;
  readonly normalize: boolean;
  readonly trace: boolean;
  /** Whether to make no attempt at a closed form. */
  readonly numeric: boolean;
  /** Significant digits for the ends of intervals. */
  readonly digits: number;
  /** A context for the same task with values for some parameters, where a closed form in them says nothing. */
  at(values: ParameterValues): RunContext;
}

export type ValueQuery = Extract<Query, { kind: "probability" | "expectation" | "variance" }>;

export const isValueQuery = (query: Query): query is ValueQuery =>
  query.kind === "probability" || query.kind === "expectation" || query.kind === "variance";

/** Neither is normalized. */
export interface Shares {
  readonly violation: ValueBounds;
  readonly divergence: ValueBounds;
}

type Moment = Extract<Query, { kind: "expectation" | "variance" }>;

/** The closed forms behind an answer. */
export interface Claims {
  /** Whether they are just the violation and the divergence. */
  readonly onlyShares: boolean;
  /** As they are written. */
  readonly printed: readonly Form[];
  /** Absent if the posterior is undefined. */
  readonly normalizer: Form | undefined;
  readonly moments: ReadonlyMap<Moment, ValueBounds>;
  readonly optima: ReadonlyMap<OptimumQuery, Optimum>;
  /** Forms that fix every probability in the answer; nothing if a tail was cut off. */
  distribution(): Form[] | undefined;
}

export class InferRound {
  readonly warnings: string[] = [];
  private readonly steps: TraceStep[] = [];
  private readonly epgf: Epgf;
  /** Absent if the violation is 1. */
  private readonly posterior: Posterior | undefined;
  private hasIntervals = false;
  private isInspected = false;
  private readonly printed: Form[] = [];
  private readonly optima = new Map<OptimumQuery, Optimum>();
  private readonly moments = new Map<Moment, ValueBounds>();
  private readonly values = new Map<Query, ValueBounds>();
  /** The queries whose answers have an interval. */
  private readonly open = new Set<Query>();

  constructor(
    private readonly task: InferTask,
    private readonly context: RunContext,
  ) {
    const observer = task.trace
      ? (statement: Statement, result: Epgf): void => this.record(statement, result)
      : undefined;
    const { prior } = task;
    const live = this.liveVariables();
    const body = task.trace ? task.body : sliceOf(task.body, live, prior, context);
    // What the slice leaves out cannot fail.
    const kept = new Set(body);
    for (const statement of task.body) if (!kept.has(statement)) context.run.checked.add(statement);
    this.epgf = runProgram({ body, prior, live, observer }, context);
    if (this.epgf.violation.equals(Form.ONE)) return;
    this.posterior = new Posterior(this.epgf, task.normalize, context, () => this.ceilings());
    if (!this.posterior.normalizer.isNumber) context.run.assumptions.degenerates = true;
    context.run.assumptions.addSurvival(reduce(this.epgf.violation.complement()));
  }

  get hasPosterior(): boolean {
    return this.posterior !== undefined;
  }

  get assumptions(): Assumptions {
    return this.context.run.assumptions;
  }

  get hasCut(): boolean {
    return !this.epgf.cut.isZero;
  }

  get variableNames(): string[] {
    const { scope } = this.context;
    return scope.members(scope.declared).map(({ variable }) => variable.name);
  }

  /** Whether it stands in for a round that passed a limit. */
  get isCoarse(): boolean {
    return this.context.accuracy?.unrollsAll === true;
  }

  get isBlind(): boolean {
    return this.context.accuracy?.depth === 0;
  }

  /** Whether a loop was unrolled only because solving it passed a limit. */
  get isTooLarge(): boolean {
    return [...this.context.run.loops.values()].some(({ reason }) => reason?.includes("passes"));
  }

  /** Variables that the program has no closed form for. */
  get failsWith(): VariableSet | undefined {
    return this.hasCut && !this.context.accuracy?.unrollsAll ? this.liveVariables() : undefined;
  }

  /** How many of the program's first statements were run exactly. */
  get exactStatements(): number {
    const { body } = this.task;
    const first = body.findIndex((statement) => !this.context.run.checked.has(statement));
    return first < 0 ? body.length : first;
  }

  get shares(): Shares {
    const { task, epgf } = this;
    const share = (mass: Form, mayGrow: (body: Block) => boolean): ValueBounds =>
      !this.hasCut || !mayGrow(task.body) ? exactEnclosure(mass) : { low: mass, high: mass.add(epgf.cut) };
    return { violation: share(epgf.violation, mayViolate), divergence: share(epgf.divergence, mayDiverge) };
  }

  /** Ask this and `boundsOf` after `answer`. */
  isOpen(query: Query): boolean {
    return this.open.has(query);
  }

  boundsOf(query: ValueQuery): ValueBounds | undefined {
    return this.values.get(query);
  }

  /** All that the answer says, if that is only single values. Ask after `answer`. */
  get enclosures(): ValueBounds[] | undefined {
    const { queries } = this.task;
    if (this.hasWhole || !this.posterior || !queries.every(isValueQuery)) return undefined;
    return [this.shares.violation, this.shares.divergence, ...queries.flatMap((query) => this.values.get(query) ?? [])];
  }

  /** An accuracy at which less is cut off than here. */
  get finerAccuracy(): Accuracy | undefined {
    const { accuracy } = this.context;
    return accuracy && { tail: accuracy.tail * 1e-4, depth: 2 * accuracy.depth };
  }

  exactAnswerTo(query: Query): QueryAnswer | undefined {
    const answer = tryWithShare(0.8, () => this.answerQuery(query));
    return this.open.has(query) ? undefined : answer;
  }

  /** Ask after `answer`. */
  claims(onlyShares: boolean): Claims {
    const { final, violation, divergence, cut } = this.epgf;
    const distribution = (): Form[] | undefined => {
      if (!cut.isZero) return undefined;
      if (onlyShares) return [violation, divergence].map(reduce);
      const live = this.liveVariables();
      const series = final.isZero ? Form.ZERO : seriesOf(multiplyOut(final.marginalFactors(live)));
      return [violation, divergence, series.multiply(final.massApartFrom(live))].map(reduce);
    };
    const { printed, moments, optima, posterior } = this;
    return { onlyShares, printed, moments, optima, normalizer: posterior?.normalizer, distribution };
  }

  momentOf({ kind, expression }: Moment): ValueBounds | undefined {
    return kind === "expectation" ? this.posterior?.expectation(expression) : this.posterior?.variance(expression);
  }

  /** What can be said of the violation and the divergence where no closed form covers every parameter value. */
  withoutClosedShares(): Pick<InferAnswer, "status" | "violation" | "divergence"> {
    const share = (mayBePositive: boolean): Value =>
      printValue(mayBePositive ? { low: Form.ZERO, high: Form.ONE } : exactEnclosure(Form.ZERO));
    const { body, prior } = this.task;
    return { status: "bounds", violation: share(mayViolate(body)), divergence: share(mayDiverge(body) || !!prior) };
  }

  /** Looks for errors in what was cut off. Ask after `answer`. */
  requireValid(): void {
    if (this.width === undefined || this.isInspected) return;
    requireValid(this.inspection(), this.context, this.task.at(new Map()));
    this.isInspected = true;
  }

  /** Another method has run every statement on every state that can reach it. */
  markChecked(): void {
    for (const statement of this.task.body) this.context.run.checked.add(statement);
  }

  isProvedValid(): boolean {
    return hazardsIn(this.inspection(), this.context).length === 0;
  }

  private inspection(): Inspection {
    const { body, prior, queries } = this.task;
    return {
      body,
      from: { prior },
      queries: queries.flatMap((query) => ("expression" in query ? [query.expression] : [])),
      isChecked: (statement) => this.context.run.checked.has(statement),
    };
  }

  /** The widest interval of a probability, roughly; `undefined` if nothing was cut off. Ask after `answer`. */
  get width(): number | undefined {
    const { epgf, posterior } = this;
    const masses = [epgf.cut.multiply(posterior?.normalizer ?? Form.ONE), ...(posterior?.undecided ?? [])].filter(
      (mass) => !mass.isZero,
    );
    return masses.length === 0 ? undefined : masses.reduce((widest, mass) => Math.max(widest, roughValue(mass)), 0);
  }

  answer(): InferAnswer {
    const { task, epgf, posterior } = this;
    const queries = task.queries
      .filter(({ kind }) => kind !== "print" && kind !== "plot")
      .map((query) => this.answerQuery(query));
    const plots = posterior
      ? task.queries.flatMap((query) => (query.kind === "plot" ? [this.plot(query, posterior)] : []))
      : [];
    const series =
      posterior &&
      task.posterior &&
      printProduct(epgf.final, this.context.scope.declared, posterior.normalizer, this.printed);
    const [violation, divergence] = [this.shares.violation, this.shares.divergence].map((own) => this.probability(own));
    return {
      status: !posterior ? "undefined" : this.hasIntervals || !epgf.cut.isZero ? "bounds" : "exact",
      ...(series && { posterior: series }),
      violation,
      divergence,
      queries,
      ...(plots.length > 0 && { plots }),
      ...(task.trace && { trace: this.steps }),
    };
  }

  private get hasWhole(): boolean {
    return this.task.posterior || this.task.trace;
  }

  private liveVariables(): VariableSet {
    return this.variablesOf(this.task.queries, this.hasWhole);
  }

  variablesOf(queries: readonly Query[], isWhole = false): VariableSet {
    const { scope } = this.context;
    if (isWhole) return scope.declared;
    const expressions = queries.flatMap((query): readonly Expression[] => {
      if (query.kind === "plot") return query.variables.map((name) => ({ kind: "variable", name }));
      return "expression" in query ? [query.expression] : [];
    });
    return scope.readsAll(expressions);
  }

  private ceilings(): Ceilings {
    const { scope } = this.context;
    const declared = declaredCeilings(scope.slots.map(({ variable }) => variable));
    const unset = scope.members(scope.declared & ~(this.task.prior ? scope.reads(this.task.prior) : 0n));
    const initial = new Map([...declared, ...unset.map(({ variable }) => [variable.name, Rational.ZERO] as const)]);
    return ceilingsAfter(this.task.body, initial, declared);
  }

  private record(statement: Statement, { final, violation }: Epgf): void {
    const [head, ...rest] = printStatement(statement).split("\n");
    this.steps.push({
      line: statement.at?.line,
      statement: rest.length > 0 ? `${head} … }` : head,
      series: printProduct(final, this.context.scope.declared, Form.ONE),
      violation: printForm(violation),
    });
  }

  private probability(enclosure: ValueBounds): Value {
    return withinUnit(this.value(enclosure));
  }

  private value(enclosure: ValueBounds): Value {
    const { low, high } = enclosure;
    for (const end of new Set([low, high]))
      if (end instanceof Form && end.hasParameters) this.printed.push(low === high ? reduce(end) : end);
    const value = printValue(enclosure, this.task.digits);
    if ("lower" in value) this.hasIntervals = true;
    return value;
  }

  private answerQuery(query: Query): QueryAnswer {
    const { posterior } = this;
    const text = printQuery(query);
    this.context.run.progress.at = query.at;
    if (!posterior) return { query: text };
    const noted = (bounds: ValueBounds): ValueBounds => {
      if (bounds.low !== bounds.high) this.open.add(query);
      this.values.set(query, bounds);
      return bounds;
    };
    switch (query.kind) {
      case "probability":
        return { query: text, value: this.probability(noted(posterior.probability(query.expression))) };
      case "expectation":
      case "variance": {
        const bounds = this.momentOf(query) as ValueBounds;
        this.moments.set(query, bounds);
        return { query: text, value: this.value(noted(bounds)) };
      }
      case "distribution": {
        const { masses, rest } = posterior.distribution(query.expression);
        const listed = masses.map(([at, mass]) => ({ at: `${at}`, value: this.probability(mass) }));
        return { query: text, distribution: { masses: listed, rest: this.probability(noted(rest)) } };
      }
      case "optimum":
        return { query: text, ...this.optimum(query) };
      default:
        return { query: text };
    }
  }

  private plot({ variables, extent }: Extract<Query, { kind: "plot" }>, posterior: Posterior): PlotAnswer {
    const { masses, rest } = posterior.grid(variables, extent);
    return {
      variables,
      masses: masses.map(([at, mass]) => ({ at: at.map(Number), value: this.probability(mass) })),
      rest: this.probability(rest),
    };
  }

  private optimum(query: OptimumQuery): Omit<QueryAnswer, "query"> {
    const optimum = this.optimumOf(query) as Optimum;
    this.optima.set(query, optimum);
    if (optimum.warning) this.warnings.push(optimum.warning);
    return answerOfOptimum(query, optimum, this.context);
  }

  /** Nothing if the posterior is undefined. */
  optimumOf(query: OptimumQuery): Optimum | undefined {
    const { task } = this;
    const parameter = task.parameters.find(({ name }) => name === query.parameter) as ParameterSymbol;
    return optimumOf(query, parameter, { posterior: this.posterior, context: this.context }, (point) => {
      const { posterior, context } = new InferRound({ ...task, posterior: false, trace: false }, task.at(point));
      return { posterior, context };
    });
  }
}
