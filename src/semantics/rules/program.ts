/** Runs a whole program from a prior, and gives its ePGF. */

import { cancel, sumAndCancel } from "../../algebra/forms/cancel.js";
import { Form } from "../../algebra/forms/form.js";
import type { Block, Expression, Statement } from "../../language/tree.js";
import { mayViolate } from "../analysis/effects.js";
import { marginal } from "../pieces/piece.js";
import type { VariableSet } from "../pieces/scope.js";
import { Execution } from "../planning/execution.js";
import { planOf } from "../planning/liveness.js";
import { Product } from "../planning/product.js";
import { withSumsJoined } from "../planning/sums.js";
import type { RunContext } from "../run/context.js";
import { priorOf } from "./given-series.js";
import { STATEMENT_RULES } from "./statements.js";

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
  const plan = planOf(observer ? body : withSumsJoined(body, scope), live, context);
  const violates = mayViolate(body);
  const result = (): Epgf => {
    const { final } = execution;
    const [divergence, cut] = [sumAndCancel(execution.diverged), sumAndCancel(execution.cut)];
    const violation = violates ? cancel(Form.ONE.subtract(sumAndCancel([final.mass, divergence, cut]))) : Form.ZERO;
    return { final, violation, divergence, cut };
  };
  const execution = new Execution(
    new Product(scope),
    STATEMENT_RULES,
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
  if (context.accuracy?.cutsAll) {
    execution.cut.push(execution.final.mass);
    execution.final.put(0n, [], 0n);
    return result();
  }
  execution.run(plan);
  const { firstCutting } = execution;
  // A joined sum is not in the body. If that was cut, no statement counts as checked.
  for (const statement of firstCutting ? body.slice(0, Math.max(body.indexOf(firstCutting), 0)) : body)
    context.run.checked.add(statement);
  return result();
}
