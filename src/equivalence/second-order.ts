/**
 * Runs programs on all initial states at once. By the paper's theorem "eSOP Semantics", the coefficient of `U^s` is
 * the result from `s`.
 */

import { sumAndCancel } from "../algebra/forms/cancel.js";
import { Form } from "../algebra/forms/form.js";
import { checkedExponent } from "../algebra/polynomials/monomial.js";
import type { Block } from "../language/tree.js";
import { formOf, gather, marginal, type Piece, settle } from "../semantics/pieces/piece.js";
import type { Slot, VariableSet } from "../semantics/pieces/scope.js";
import { State } from "../semantics/pieces/state.js";
import { planOf } from "../semantics/planning/liveness.js";
import { multiplyOut } from "../semantics/planning/product.js";
import { runPlan } from "../semantics/rules/statements.js";
import { exactly, type RunContext } from "../semantics/run/context.js";
import type { Plan } from "../semantics/run/plan.js";

/** The final states and the divergence. Together they fix the violation. */
export interface Result {
  readonly final: Piece[];
  readonly diverged: Piece[];
}

export interface SecondOrder {
  /** From each partner `U` to its variable. The other variables do not matter, or are left alone by every program. */
  readonly partners: ReadonlyMap<number, Slot>;
  readonly results: Result[];
}

export function runExactly(plan: Plan, pieces: Piece[], context: RunContext): Result {
  const inner = exactly(context);
  const final = runPlan(plan, pieces, inner);
  return { final, diverged: marginal(inner.ledger.diverged, (slot) => !context.run.partners.has(slot)) };
}

/** `live` are the variables whose final values are compared. */
export function runFromAllStates(blocks: readonly Block[], live: VariableSet, context: RunContext): SecondOrder {
  const plans = blocks.map((block) => planOf(block, live, context));
  const touched = plans.reduce((set, plan) => set | plan.touched, 0n);
  const read = plans.reduce((set, plan) => set | plan.liveBefore, 0n);
  const partners = new Map(context.scope.members(touched & read).map((slot) => [context.run.newPartner(), slot]));
  const start = multiplyOut([...partners].map(([partner, slot]) => allValues(slot, partner)));
  const results = plans.map((plan) => {
    const unread = context.scope.slotsOf(touched & read & ~plan.liveBefore);
    return runExactly(
      plan,
      marginal(start, (slot) => unread.includes(slot)),
      context,
    );
  });
  for (const block of blocks) markChecked(block, context);
  return { partners, results };
}

/** Records that the block ran from every state without an error. */
export function markChecked(block: Block, context: RunContext): void {
  for (const statement of block) {
    context.run.checked.add(statement);
    if (statement.kind === "query") markChecked(statement.body, context);
  }
}

/** `1 / (1 - X U)`, cut to the variable's range. */
function allValues({ slot, variable: { lower, upper } }: Slot, partner: number): Piece[] {
  const step = Form.symbol(slot).multiply(Form.symbol(partner));
  const above = upper === undefined ? Form.ONE : Form.ONE.subtract(step.power(checkedExponent(upper - lower + 1n)));
  const least = State.EMPTY.with(slot, lower).with(partner, lower);
  return gather((emit) => settle(least, above.divide(Form.ONE.subtract(step)), emit));
}

/** The differences of the final distributions, and of the divergences. */
export function differencesOf(left: Result, right: Result, rightFactor: Form = Form.ONE): Form[] {
  const subtract = (first: readonly Piece[], second: readonly Piece[]): Form => {
    // Most pieces meet their like here, before any common denominator is formed.
    const unmatched = gather((emit) => {
      first.forEach(emit);
      for (const { state, form } of second) emit({ state, form: form.multiply(rightFactor).negate() });
    });
    return sumAndCancel(unmatched.filter(({ form }) => !form.isZero).map(formOf));
  };
  return [subtract(left.final, right.final), subtract(left.diverged, right.diverged)];
}
