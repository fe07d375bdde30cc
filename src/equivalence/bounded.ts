/** Runs from one state where there is no closed form. Bounds can refute an equivalence, but never prove one. */

import { Singular, unless } from "../algebra/control/failures.js";
import { Form } from "../algebra/forms/form.js";
import { signOf } from "../algebra/forms/numeric.js";
import { substitute } from "../algebra/forms/substitute.js";
import { Rational } from "../algebra/numbers/rational.js";
import { sumOver } from "../algebra/series/expansion.js";
import type { Block } from "../language/tree.js";
import { massOf, type Piece, seriesOf } from "../semantics/pieces/piece.js";
import type { VariableSet } from "../semantics/pieces/scope.js";
import type { State } from "../semantics/pieces/state.js";
import { planOf } from "../semantics/planning/liveness.js";
import { runPlan } from "../semantics/rules/statements.js";
import { type Accuracy, Ledger, type RunContext } from "../semantics/run/context.js";
import type { ProgramPair } from "./program-pair.js";

const ROUGH: Accuracy = { tail: 1e-6, depth: 48 };

export function runRoughly(
  state: State,
  block: Block,
  live: VariableSet,
  context: RunContext,
): { final: Piece[]; ledger: Ledger } {
  const ledger = new Ledger();
  const plan = planOf(block, live, context);
  const read = context.scope.slotsOf(plan.liveBefore);
  const start = { state: state.without((slot) => !read.includes(slot)), form: Form.ONE };
  return { final: runPlan(plan, [start], { ...context, ledger, accuracy: ROUGH }), ledger };
}

/** Between 0 and 1, the mass that was cut off moves a generating function by no more than that mass. */
export function differsByBounds(state: State, pair: ProgramPair, context: RunContext): boolean {
  const [left, right] = [pair.left, pair.right].map((block) => runRoughly(state, block, pair.live, context));
  const slack = massOf([...left.ledger.cut, ...right.ledger.cut]);
  if (context.run.assumptions.constraints.length > 0) return false;
  const gaps = [massOf(left.ledger.diverged).subtract(massOf(right.ledger.diverged))];
  if (!pair.onlyDivergence) {
    const difference = seriesOf(left.final).subtract(seriesOf(right.final));
    const { variables } = difference;
    gaps.push(sumOver(difference, variables));
    for (const variable of variables) {
      const marginal = sumOver(
        difference,
        variables.filter((other) => other !== variable),
      );
      const point = new Map([[variable, Form.rational(Rational.of(3n, 4n))]]);
      gaps.push(unless(Singular, () => substitute(marginal, point)) ?? Form.ZERO);
    }
  }
  return gaps.some((gap) => signOf(gap.subtract(slack)) === 1 || signOf(gap.add(slack)) === -1);
}
