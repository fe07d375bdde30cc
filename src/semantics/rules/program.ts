/** Runs a whole program from a prior, keeping independent variables in separate factors. */
import { cancel, sumAndCancel } from "../../algebra/forms/cancel.js";
import { Form } from "../../algebra/forms/form.js";
import type { Block, Expression, Statement } from "../../language/tree.js";
import { mayViolate } from "../analysis/effects.js";
import { marginal, massOf, type Piece } from "../pieces/piece.js";
import type { VariableSet } from "../pieces/scope.js";
import { staged } from "../planning/hoist.js";
import type { Plan, Step } from "../planning/liveness.js";
import { Product } from "../planning/product.js";
import { type RunContext, withLedger } from "../run/context.js";
import { priorOf } from "./given-series.js";
import { repetitions, runStep } from "./statements.js";

/** The paper's ePGF. The final mass, the violation, the divergence and what was cut off sum to 1. */
export interface Epgf {
  readonly final: Product;
  readonly violation: Form;
  readonly divergence: Form;
  readonly cut: Form;
}

export interface ProgramRun {
  readonly body: Block;
  readonly prior: Expression | undefined;
  /** The variables that the answer is about. */
  readonly live: VariableSet;
  /** Called after each statement outside `if`, choices, `query` and `while`. */
  readonly observer?: (statement: Statement, result: Epgf) => void;
}

export function runProgram({ body, prior, live, observer }: ProgramRun, context: RunContext): Epgf {
  const { scope } = context;
  const plan = context.run.plannerOf(scope).plan(body, live);
  const violates = mayViolate(body);
  const result = (): Epgf => {
    const { final } = execution;
    const [divergence, cut] = [sumAndCancel(execution.diverged), sumAndCancel(execution.cut)];
    const violation = violates ? cancel(Form.ONE.subtract(sumAndCancel([final.mass, divergence, cut]))) : Form.ZERO;
    return { final, violation, divergence, cut };
  };
  const execution = new Execution(
    new Product(scope),
    context,
    observer && ((statement) => observer(statement, result())),
  );
  if (prior) {
    context.run.progress.at = prior.at;
    const { pieces, missing } = priorOf(prior, context);
    const variables = scope.reads(prior) & plan.liveBefore;
    const kept = scope.slotsOf(variables);
    execution.diverged.push(missing);
    execution.final.put(
      variables,
      marginal(pieces, (slot) => !kept.includes(slot)),
      variables,
    );
  }
  execution.run(plan);
  return result();
}

/** Applies statements to a product, each to just the factors that it touches. */
export class Execution {
  readonly diverged: Form[] = [];
  readonly cut: Form[] = [];

  constructor(
    readonly final: Product,
    private readonly context: RunContext,
    private readonly observer?: (statement: Statement) => void,
  ) {}

  run({ steps }: Plan): void {
    const { context, final } = this;
    for (const step of steps) {
      const { statement, blocks } = step;
      if (final.isZero) return;
      context.run.progress.at = statement.at;
      if (statement.kind === "loop") {
        for (let left = repetitions(statement, blocks[0], context); left > 0n && !final.isZero; left--)
          this.run(blocks[0]);
        continue;
      }
      const stages = final.isLargeOn(step.touched) ? staged(statement) : [];
      const parts =
        stages.length > 2 ? context.run.plannerOf(context.scope).plan(stages, step.liveAfter).steps : [step];
      for (const part of parts) this.advance(part);
      this.observer?.(statement);
    }
  }

  private advance(step: Step): void {
    const { final } = this;
    const context = withLedger(this.context);
    const { ledger } = context;
    const { variables, pieces } = final.take(step.touched);
    const outputs = runStep(step, pieces, context);
    const record = (list: Form[], lost: readonly Piece[]): void => {
      if (lost.length > 0) list.push(massOf(lost).multiply(final.mass));
    };
    record(this.diverged, ledger.diverged);
    record(this.cut, ledger.cut);
    final.put(variables & ~(step.touched & ~step.liveAfter), outputs, step.touched);
  }
}
