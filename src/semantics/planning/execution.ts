/** Runs the top level of a program on a product, so that independent variables are never multiplied out. */
import type { Form } from "../../algebra/forms/form.js";
import type { Statement, StatementOf } from "../../language/tree.js";
import { massOf, type Piece } from "../pieces/piece.js";
import { type RunContext, type StepRunner, withLedger } from "../run/context.js";
import type { Plan, Step } from "../run/plan.js";
import { Forecast } from "./forecast.js";
import { staged } from "./hoist.js";
import { planOf } from "./liveness.js";
import type { Product } from "./product.js";

/** What an execution needs of the rules. */
export interface StatementRules {
  readonly runStep: StepRunner;
  repetitions(loop: StatementOf<"loop">, body: Plan, context: RunContext): bigint;
}

/** Applies statements to a product, each to just the factors that it touches. */
export class Execution {
  readonly diverged: Form[] = [];
  readonly cut: Form[] = [];
  /** The outermost statement in which a tail was first cut off. */
  firstCutting: Statement | undefined;

  constructor(
    readonly final: Product,
    private readonly rules: StatementRules,
    private readonly context: RunContext,
    private readonly observer?: (statement: Statement) => void,
  ) {}

  run({ steps }: Plan, times: bigint = 1n): void {
    const { context, final } = this;
    const forecast = Forecast.of(steps, Number(times), context);
    for (let left = times; left > 0n; left--) {
      for (const step of steps) {
        if (final.isZero) return;
        context.run.progress.at = step.statement.at;
        const wasExact = this.cut.length === 0;
        if (forecast) forecast.next(() => this.perform(step));
        else this.perform(step);
        if (wasExact && this.cut.length > 0) this.firstCutting = step.statement;
      }
    }
  }

  /** Gives what the last rule that it applied has emitted; nothing for a loop. */
  private perform(step: Step): readonly Piece[] {
    const { context, final } = this;
    const { statement, blocks } = step;
    if (statement.kind === "loop") {
      this.run(blocks[0], this.rules.repetitions(statement, blocks[0], context));
      return [];
    }
    const stages = final.isLargeOn(step.touched) ? staged(statement) : [];
    const parts = stages.length > 2 ? planOf(stages, step.liveAfter, context).steps : [step];
    let outputs: readonly Piece[] = [];
    for (const part of parts) outputs = this.advance(part);
    this.observer?.(statement);
    return outputs;
  }

  private advance(step: Step): Piece[] {
    const { final } = this;
    const context = withLedger(this.context);
    const { ledger } = context;
    const { variables, pieces } = final.take(step.touched);
    const outputs = this.rules.runStep(step, pieces, context);
    const record = (list: Form[], lost: readonly Piece[]): void => {
      if (lost.length > 0) list.push(massOf(lost).multiply(final.mass));
    };
    record(this.diverged, ledger.diverged);
    record(this.cut, ledger.cut);
    final.put(variables & ~(step.touched & ~step.liveAfter), outputs, step.touched);
    return outputs;
  }
}
