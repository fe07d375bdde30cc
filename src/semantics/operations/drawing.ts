/** Brings a draw into a piece. It lives in a temporary variable until its statement ends. */
import { Form } from "../../algebra/forms/form.js";
import { substituteOne } from "../../algebra/forms/substitute.js";
import { checkedExponent } from "../../algebra/polynomials/monomial.js";
import { sumOver } from "../../algebra/series/expansion.js";
import type { Expression } from "../../language/tree.js";
import { AffineValue, type ValueSink } from "../pieces/affine.js";
import { type Piece, type Sink, settle } from "../pieces/piece.js";
import type { RunContext } from "../run/context.js";

/** Multiplies by the generating function that `series` gives for the draw's own indeterminate. */
export function drawFrom(
  node: Expression,
  piece: Piece,
  context: RunContext,
  series: (x: Form) => Form,
  emit: ValueSink,
): void {
  const slot = context.scope.temporaryOf(node);
  settle(piece.state, piece.form.multiply(series(Form.symbol(slot))), (part) => emit(part, AffineValue.slot(slot)));
}

/** Replaces the count in `slot` by the sum of that many draws from `series`, a generating function in `slot`. */
export function compound(piece: Piece, slot: number, series: Form, emit: Sink): void {
  const state = piece.state.with(slot, 0n);
  if (series.isOne) {
    settle(state, sumOver(piece.form, [slot]), emit);
    return;
  }
  const counts = piece.form.multiply(Form.symbol(slot, checkedExponent(piece.state.get(slot))));
  settle(state, substituteOne(counts, slot, series), emit);
}
