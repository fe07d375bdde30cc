import { tryWithShare } from "../algebra/control/meter.js";
import { reduce } from "../algebra/forms/cancel.js";
import { Form } from "../algebra/forms/form.js";
import { checkedExponent } from "../algebra/polynomials/monomial.js";
import type { Counterexample, Output } from "../contract/answers.js";
import type { Block } from "../language/tree.js";
import { massOf, weighted } from "../semantics/pieces/piece.js";
import type { State } from "../semantics/pieces/state.js";
import { printPieces } from "../semantics/queries/print-series.js";
import { exactEnclosure, printProbability } from "../semantics/queries/values.js";
import type { RunContext } from "../semantics/run/context.js";
import { runRoughly } from "./bounded.js";

/** The state, and what each side makes of it. */
export function counterexampleAt(
  state: State,
  left: Block,
  right: Block,
  normalized: boolean,
  context: RunContext,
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

function outputFrom(state: State, block: Block, normalized: boolean, context: RunContext): Output {
  const compute = (): Output => {
    const { final, ledger } = runRoughly(state, block, context.scope.declared, context);
    const survival = reduce(massOf([...final, ...ledger.diverged]));
    const violation = Form.ONE.subtract(survival);
    if (ledger.cut.length > 0) {
      const low = violation.subtract(massOf(ledger.cut));
      return {
        ...(!normalized && { posterior: printPieces(final) }),
        violation: printProbability({ low, high: violation }),
      };
    }
    if (normalized && survival.isZero) return { violation: printProbability(exactEnclosure(violation)) };
    const posterior = printPieces(normalized ? final.map((piece) => weighted(piece, survival.inverse())) : final);
    return { posterior, violation: printProbability(exactEnclosure(violation)) };
  };
  return (
    tryWithShare(0.5, compute) ?? {
      violation: { lower: "0", upper: "1" },
    }
  );
}
