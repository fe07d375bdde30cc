/** What every entry point of the engine shares: limits, symbols, and the way failures become refusals. */
import { LimitExceeded, NoClosedForm, Singular } from "../algebra/control/failures.js";
import { startMeter } from "../algebra/control/meter.js";
import { Form } from "../algebra/forms/form.js";
import { newParameter, resetSymbols } from "../algebra/polynomials/symbols.js";
import type { CommonOptions, InferOptions, Source } from "../contract/answers.js";
import type { CheckedPrograms } from "../language/check-program.js";
import { CredipError } from "../language/errors.js";
import { DEFAULT_LIMITS, type Limits, limitError } from "../language/limits.js";
import { parsePrior, parseQuery, parseTogether } from "../language/parse.js";
import type { Expression, Program, Query, Variable } from "../language/tree.js";
import { solvingRule } from "../loops/while-rule.js";
import { Lowering } from "../lowering/lowering.js";
import { Assumptions, type ParameterSymbol } from "../semantics/parameters/assumptions.js";
import { SlotScope } from "../semantics/pieces/scope.js";
import { Ledger, type LoopRule, type Progress, Run, type RunContext } from "../semantics/run/context.js";
import type { Replacements } from "../semantics/run/plan.js";

/** Values that parameters are tried with, by symbol. */
export type TrialValues = ReadonlyMap<number, Form>;

export interface ContextOptions {
  readonly bindings?: TrialValues;
  readonly replacements?: Replacements;
  readonly assumptions?: Assumptions;
  readonly whileRule?: LoopRule;
  /** A function's variables, in place of the program's. */
  readonly variables?: readonly Variable[];
}

export class Computation {
  readonly parameters: readonly ParameterSymbol[];
  /** With only core nodes. */
  readonly programs: readonly Program[];
  readonly warnings: string[];
  private readonly scope: SlotScope;
  private readonly lowering: Lowering;

  constructor(
    readonly written: CheckedPrograms,
    readonly limits: Limits,
    readonly progress: Progress,
    isTraced = false,
  ) {
    this.lowering = new Lowering(limits, isTraced);
    this.programs = written.programs.map((program) => this.lowering.program(program));
    this.warnings = written.warnings;
    const [{ parameters, variables }] = this.programs;
    this.parameters = parameters.map(({ name, type }) => ({
      name,
      symbol: newParameter(name),
      natural: type === "nparam",
    }));
    this.scope = new SlotScope(variables);
  }

  /** A further query about the first program. */
  query(text: string): Query {
    return this.lowering.query(parseQuery(text, this.written.programs[0], { limits: this.limits }));
  }

  prior(text: string): Expression {
    return this.lowering.input(parsePrior(text, this.written.programs[0], { limits: this.limits }));
  }

  /** A fresh context whose parameters have the same values. */
  contextLike({ run }: RunContext): RunContext {
    return this.context({
      bindings: new Map(this.parameters.map(({ name, symbol }) => [symbol, run.parameters.get(name) as Form])),
    });
  }

  /** A fresh context, in which only exact results will do. */
  context({ bindings, replacements, assumptions, whileRule, variables }: ContextOptions = {}): RunContext {
    const values = new Map(
      this.parameters.map(({ name, symbol }) => [name, bindings?.get(symbol) ?? Form.symbol(symbol)]),
    );
    const run = new Run(
      values,
      assumptions ?? new Assumptions(),
      whileRule ?? solvingRule(),
      replacements ?? new Map(),
      this.progress,
    );
    return { run, scope: variables ? new SlotScope(variables) : this.scope, ledger: new Ledger(), accuracy: undefined };
  }
}

export function compute<Answer>(
  sources: readonly Source[],
  options: CommonOptions & Pick<InferOptions, "trace">,
  method: (computation: Computation) => Answer,
): Answer {
  const limits = {
    ...DEFAULT_LIMITS,
    ...Object.fromEntries(Object.entries(options.limits ?? {}).filter(([, limit]) => limit !== undefined)),
  };
  const values = Object.entries(options.parameters ?? {}).map(([name, value]) => [
    name,
    typeof value === "string" ? value : value.toFraction(),
  ]);
  const written = parseTogether(sources, { limits, parameters: Object.fromEntries(values) });
  resetSymbols();
  startMeter(limits);
  const progress = {};
  try {
    return method(new Computation(written, limits, progress, options.trace));
  } catch (error) {
    throw asRefusal(error, limits, progress);
  } finally {
    resetSymbols();
  }
}

function asRefusal(error: unknown, limits: Limits, { at }: Progress): unknown {
  if (error instanceof NoClosedForm || error instanceof Singular) {
    return new CredipError("unsupported", `The algebra cannot go on here: ${error.reason}.`, at);
  }
  if (error instanceof RangeError)
    return new CredipError("limit", `This is more than the runtime can hold: ${error.message}.`, at);
  if (!(error instanceof LimitExceeded)) return error;
  switch (error.limit) {
    case "work":
      return limitError("work", `This needs more than ${limits.work} steps of algebra.`, at);
    case "bits":
      return limitError("bits", `A number here needs more than ${limits.bits} bits.`, at);
    case "states":
      return limitError("states", `This needs more than ${limits.states} states or terms at once.`, at);
    case "exponent":
      return new CredipError("limit", "A value here is above 2^53 - 1, the largest exponent of a closed form.", at);
  }
}
