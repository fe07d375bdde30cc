/** Runs a whole program from a prior. */
import { cancel, sumAndCancel } from "../algebra/cancel.js";
import { Form } from "../algebra/form.js";
import type { Block, Expression, Statement } from "../language/tree.js";
import { type Context, Ledger } from "./context.js";
import { mayViolate } from "./effects.js";
import { priorOf } from "./given-series.js";
import { marginal, massOf, type Piece } from "./piece.js";
import type { Plan, Step } from "./plan.js";
import { Product } from "./product.js";
import type { VariableSet } from "./scope.js";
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

export function runProgram({ body, prior, live, observer }: ProgramRun, context: Context): Epgf {
  const { scope } = context;
  const plan = context.run.plannerOf(scope).plan(body, live);
  const final = new Product(scope);
  const diverged: Form[] = [];
  const cut: Form[] = [];
  const violates = mayViolate(body);

  const result = (): Epgf => {
    const [divergence, undecided] = [sumAndCancel(diverged), sumAndCancel(cut)];
    const violation = violates
      ? cancel(Form.ONE.subtract(sumAndCancel([final.mass, divergence, undecided])))
      : Form.ZERO;
    return { final, violation, divergence, cut: undecided };
  };
  const record = (list: Form[], pieces: readonly Piece[]): void => {
    if (pieces.length > 0) list.push(massOf(pieces).multiply(final.mass));
  };
  const advance = (step: Step): void => {
    const ledger = new Ledger();
    const { variables, pieces } = final.take(step.touched);
    const outputs = runStep(step, pieces, { ...context, ledger });
    record(diverged, ledger.diverged);
    record(cut, ledger.cut);
    final.put(variables & ~(step.touched & ~step.liveAfter), outputs, step.touched);
    observer?.(step.statement, result());
  };
  const runSteps = ({ steps }: Plan): void => {
    for (const step of steps) {
      const { statement, blocks } = step;
      if (final.isZero) return;
      context.run.progress.at = statement.at;
      if (statement.kind !== "loop") advance(step);
      else
        for (let left = repetitions(statement, blocks[0], context); left > 0n && !final.isZero; left--)
          runSteps(blocks[0]);
    }
  };

  if (prior) {
    context.run.progress.at = prior.at;
    const { pieces, missing } = priorOf(prior, context);
    const variables = scope.reads(prior) & plan.liveBefore;
    const kept = scope.slotsOf(variables);
    diverged.push(missing);
    final.put(
      variables,
      marginal(pieces, (slot) => !kept.includes(slot)),
      variables,
    );
  }
  runSteps(plan);
  return result();
}
