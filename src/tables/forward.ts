/** One pass through a program, on tables of doubles. */

import { NoClosedForm } from "../algebra/control/failures.js";
import { Rational } from "../algebra/numbers/rational.js";
import type { Block, Expression } from "../language/tree.js";
import { mayViolate } from "../semantics/analysis/effects.js";
import { priorOf } from "../semantics/rules/given-series.js";
import type { RunContext } from "../semantics/run/context.js";
import { constant } from "./formulas/formula.js";
import { massOfForm } from "./laws/compound.js";
import type { Names } from "./liveness.js";
import { TablePosterior } from "./queries/posterior.js";
import { Interpreter, type Unrolling } from "./statements.js";
import { Pass } from "./terms/pass.js";
import { START, type Term } from "./terms/term.js";

export interface TableTask {
  /** It is inlined. */
  readonly body: Block;
  readonly prior: Expression | undefined;
  readonly wanted: Names;
  readonly normalize: boolean;
}

export interface TableAccuracy extends Unrolling {
  /** The share of a distribution that may go into a range at each of its ends. */
  readonly tail: number;
  /** The same, for a geometric prior. */
  readonly priorTail: number;
}

export interface PassResult {
  readonly posterior: TablePosterior;
  /** A relative width that rounding alone may explain, roughly. */
  readonly noise: number;
  readonly reachedDepth: boolean;
}

const NOISE_PER_STEP = 1e-13;

export function runForward(task: TableTask, accuracy: TableAccuracy, context: RunContext): PassResult {
  const pass = new Pass(accuracy.tail, accuracy.priorTail);
  const interpreter = new Interpreter(pass, accuracy, context);
  const terms = interpreter.run(task.body, startOf(task.prior, interpreter, context), task.wanted);
  const { divergence, steps, reachedDepth } = interpreter;
  const posterior = new TablePosterior({ terms, divergence, mayViolate: mayViolate(task.body) }, task.normalize, pass);
  return { posterior, noise: NOISE_PER_STEP * steps, reachedDepth };
}

function startOf(prior: Expression | undefined, interpreter: Interpreter, context: RunContext): Term[] {
  if (!prior) return [START];
  const { scope } = context;
  const { pieces, missing } = priorOf(prior, context);
  interpreter.divergence = massOfForm(missing);
  const slots = scope.members(scope.reads(prior));
  return pieces.map(({ state, form }) => {
    if (!form.isNumber) throw new NoClosedForm("a prior has no table");
    const values = new Map(slots.map(({ slot, variable }) => [variable.name, constant(Rational.of(state.get(slot)))]));
    return { weight: massOfForm(form), factors: [], values };
  });
}
