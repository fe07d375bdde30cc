/** One round of `infer`: a run of the program at one accuracy, and the answers that it gives. */
import { Form } from "../algebra/forms/form.js";
import { printForm } from "../algebra/forms/print.js";
import { Rational } from "../algebra/numbers/rational.js";
import type { InferAnswer, PlotAnswer, QueryAnswer, TraceStep, Value } from "../contract/answers.js";
import { CredipError } from "../language/errors.js";
import { printQuery, printStatement } from "../language/print.js";
import type { Block, Expression, Query, Statement } from "../language/tree.js";
import { isCondition } from "../language/walk.js";
import { mayDiverge, mayViolate } from "../semantics/analysis/effects.js";
import { type Ceilings, ceilingsAfter, declaredCeilings } from "../semantics/analysis/ranges.js";
import { roughValue } from "../semantics/operations/enumerate.js";
import { optimize } from "../semantics/optimum/optimum.js";
import type { ParameterSymbol } from "../semantics/parameters/assumptions.js";
import type { VariableSet } from "../semantics/pieces/scope.js";
import { Posterior } from "../semantics/queries/posterior.js";
import { printProduct } from "../semantics/queries/print-series.js";
import { exactEnclosure, printValue, type ValueBounds } from "../semantics/queries/values.js";
import { type Epgf, runProgram } from "../semantics/rules/program.js";
import type { RunContext } from "../semantics/run/context.js";

export interface InferTask {
  readonly body: Block;
  readonly prior: Expression | undefined;
  readonly queries: readonly Query[];
  readonly parameters: readonly ParameterSymbol[];
  readonly posterior: boolean;
  readonly normalize: boolean;
  readonly trace: boolean;
  /** Significant digits for the ends of intervals. */
  readonly digits: number;
  /** The same task with one parameter bound, for the end points of `?Opt`. */
  at(parameter: ParameterSymbol, value: Form): RunContext;
}

export class InferRound {
  readonly warnings: string[] = [];
  private readonly steps: TraceStep[] = [];
  private readonly epgf: Epgf;
  /** Absent if the violation is 1. */
  private readonly posterior: Posterior | undefined;
  private hasIntervals = false;

  constructor(
    private readonly task: InferTask,
    private readonly context: RunContext,
  ) {
    const observer = task.trace
      ? (statement: Statement, result: Epgf): void => this.record(statement, result)
      : undefined;
    this.epgf = runProgram({ body: task.body, prior: task.prior, live: this.liveVariables(), observer }, context);
    if (this.epgf.violation.equals(Form.ONE)) return;
    this.posterior = new Posterior(this.epgf, task.normalize, context, () => this.ceilings());
    if (!this.posterior.normalizer.isNumber) context.run.assumptions.interiorOnly = true;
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
    const share = (mass: Form, mayGrow: (body: Block) => boolean): Value =>
      this.value(
        epgf.cut.isZero || !mayGrow(task.body) ? exactEnclosure(mass) : { low: mass, high: mass.add(epgf.cut) },
      );
    const queries = task.queries
      .filter(({ kind }) => kind !== "print" && kind !== "plot")
      .map((query) => this.answerQuery(query));
    const plots = posterior
      ? task.queries.flatMap((query) => (query.kind === "plot" ? [this.plot(query, posterior)] : []))
      : [];
    const series =
      posterior && task.posterior && printProduct(epgf.final, this.context.scope.declared, posterior.normalizer);
    const [violation, divergence] = [share(epgf.violation, mayViolate), share(epgf.divergence, mayDiverge)];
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

  private liveVariables(): VariableSet {
    const { scope } = this.context;
    if (this.task.posterior || this.task.trace) return scope.declared;
    const expressions = this.task.queries.flatMap((query): readonly Expression[] => {
      if (query.kind === "plot") return query.variables.map((name) => ({ kind: "variable", name }));
      return query.kind === "print" ? [] : [query.expression];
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

  private value(enclosure: ValueBounds): Value {
    const value = printValue(enclosure, this.task.digits);
    if ("lower" in value) this.hasIntervals = true;
    return value;
  }

  private answerQuery(query: Query): QueryAnswer {
    const { posterior } = this;
    const text = printQuery(query);
    this.context.run.progress.at = query.at;
    if (!posterior) return { query: text };
    switch (query.kind) {
      case "probability":
        return { query: text, value: this.value(posterior.probability(query.expression)) };
      case "expectation":
        return { query: text, value: this.value(posterior.expectation(query.expression)) };
      case "variance":
        return { query: text, value: this.value(posterior.variance(query.expression)) };
      case "distribution": {
        const { masses, rest } = posterior.distribution(query.expression);
        const listed = masses.map(([at, mass]) => ({ at: `${at}`, value: this.value(mass) }));
        return { query: text, distribution: { masses: listed, rest: this.value(rest) } };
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
      masses: masses.map(([at, mass]) => ({ at: at.map(Number), value: this.value(mass) })),
      rest: this.value(rest),
    };
  }

  /** The closed form of `Pr` or `Ex`, if the posterior is defined. */
  private objective(query: Extract<Query, { kind: "optimum" }>): Form | undefined {
    const { posterior } = this;
    if (!posterior) return undefined;
    const variables = this.context.scope.slots.map(({ variable }) => variable);
    const { low, high } = isCondition(query.expression, variables)
      ? posterior.probability(query.expression)
      : posterior.expectation(query.expression);
    if (low === high && low instanceof Form) return low;
    throw new CredipError(
      "unsupported",
      "`?Opt` needs a finite closed form, and this value has none. Try values with --param.",
      query.at,
    );
  }

  private optimum(query: Extract<Query, { kind: "optimum" }>): Omit<QueryAnswer, "query"> {
    const { task, context } = this;
    const parameter = task.parameters.find(({ name }) => name === query.parameter) as ParameterSymbol;
    const valueAt = (point: Form): Form | undefined => {
      try {
        return new InferRound({ ...task, posterior: false, trace: false }, task.at(parameter, point)).objective(query);
      } catch (error) {
        if (error instanceof CredipError && error.code === "domain") return undefined;
        throw error;
      }
    };
    try {
      const { solutions, value, warning } = optimize(
        this.objective(query) as Form,
        parameter,
        query.goal,
        context.run.assumptions,
        valueAt,
      );
      if (warning) this.warnings.push(warning);
      return { solutions, value };
    } catch (error) {
      throw error instanceof CredipError && !error.at ? new CredipError(error.code, error.message, query.at) : error;
    }
  }
}
