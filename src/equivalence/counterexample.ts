import { reduce } from "../algebra/cancel.js";
import { LimitExceeded, NoClosedForm, unless } from "../algebra/failures.js";
import { Form } from "../algebra/form.js";
import { withShare } from "../algebra/meter.js";
import { checkedExponent } from "../algebra/monomial.js";
import type { Counterexample, Output } from "../answers.js";
import type { Block } from "../language/tree.js";
import { type Context, Ledger } from "../semantics/context.js";
import { massOf, weighted } from "../semantics/piece.js";
import { printPieces } from "../semantics/queries/print-series.js";
import { exactly, printValue } from "../semantics/queries/values.js";
import type { State } from "../semantics/state.js";
import { runPlan } from "../semantics/statements.js";

/** For showing a loop that has no closed form. */
const ROUGH = { tail: 1e-6, depth: 64 };

/** The state, and what each side makes of it. */
export function counterexampleAt(
  state: State,
  left: Block,
  right: Block,
  normalized: boolean,
  context: Context,
): Counterexample {
  const values = context.scope
    .members(context.scope.declared)
    .map(({ slot, variable }) => [variable.name, checkedExponent(state.get(slot))]);
  return {
    state: Object.fromEntries(values),
    left: outputFrom(state, left, normalized, context),
    right: outputFrom(state, right, normalized, context),
  };
}

function outputFrom(state: State, block: Block, normalized: boolean, context: Context): Output {
  const { scope, run } = context;
  const compute = (): Output => {
    const ledger = new Ledger();
    const plan = run.plannerOf(scope).plan(block, scope.declared);
    const final = runPlan(plan, [{ state, form: Form.ONE }], { ...context, ledger, accuracy: ROUGH });
    const survival = reduce(massOf([...final, ...ledger.diverged]));
    const violation = Form.ONE.subtract(survival);
    if (ledger.cut.length > 0)
      return { violation: printValue({ low: violation.subtract(massOf(ledger.cut)), high: violation }) };
    if (normalized && survival.isZero) return { violation: printValue(exactly(violation)) };
    const posterior = printPieces(normalized ? final.map((piece) => weighted(piece, survival.inverse())) : final);
    return { posterior, violation: printValue(exactly(violation)) };
  };
  return (
    unless(NoClosedForm, () => unless(LimitExceeded, () => withShare(0.5, compute))) ?? {
      violation: { lower: "0", upper: "1" },
    }
  );
}
