/** Runs the top level of a program on a product, so that independent variables are never multiplied out. */
import type { Form } from "../../algebra/forms/form.js";
import type { Statement, StatementOf } from "../../language/tree.js";
import { massOf, type Piece } from "../pieces/piece.js";
import { type RunContext, type StepRunner, withLedger } from "../run/context.js";
import type { Plan, Step } from "../run/plan.js";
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

  run({ steps }: Plan): void {
    const { context, final } = this;
    for (const step of steps) {
      const { statement, blocks } = step;
      if (final.isZero) return;
      context.run.progress.at = statement.at;
      const wasExact = this.cut.length === 0;
      if (statement.kind === "loop") {
        for (let left = this.rules.repetitions(statement, blocks[0], context); left > 0n && !final.isZero; left--)
          this.run(blocks[0]);
      } else {
        const stages = final.isLargeOn(step.touched) ? staged(statement) : [];
        const parts = stages.length > 2 ? planOf(stages, step.liveAfter, context).steps : [step];
        for (const part of parts) this.advance(part);
        this.observer?.(statement);
      }
      if (wasExact && this.cut.length > 0) this.firstCutting = statement;
    }
  }

  private advance(step: Step): void {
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
  }
}
