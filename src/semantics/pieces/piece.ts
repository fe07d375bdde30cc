/**
 * A generating function is held as a sum of pieces `X^state * form`. The form has the variables of infinite support,
 * the open ones; every other variable has just its value in `state`. A finite distribution is thus a plain table.
 */

import { charge, requireStates, roomFor } from "../../algebra/control/meter.js";
import { cancel, sumAndCancel } from "../../algebra/forms/cancel.js";
import { Form } from "../../algebra/forms/form.js";
import { checkedExponent, mapExponents, powersOf } from "../../algebra/polynomials/monomial.js";
import { isVariable, wraps } from "../../algebra/polynomials/symbols.js";
import { sumOver } from "../../algebra/series/expansion.js";
import { isPolynomialIn } from "../../algebra/series/threshold.js";
import { State } from "./state.js";

/** The form is a power series without negative coefficients, and is not 0. */
export interface Piece {
  readonly state: State;
  readonly form: Form;
}

export type Sink = (piece: Piece) => void;

export const UNIT_PIECE: Piece = { state: State.EMPTY, form: Form.ONE };

export const isOpen = (piece: Piece, slot: number): boolean => piece.form.dependsOn(slot);

/** Emits `X^state * form` as pieces, moving all that is finite into their states. */
export function settle(state: State, unsettled: Form, emit: Sink): void {
  if (unsettled.isZero) return;
  const form = cancel(unsettled);
  const finite = form.variables.filter((variable) => isPolynomialIn(form, variable));
  if (finite.length === 0) {
    emit(withLeastOffsets(state, form));
    return;
  }
  for (const [monomial, part] of form.numerator.groupBy((symbol) => finite.includes(symbol))) {
    const shifted = powersOf(monomial).reduce((sum, [slot, exponent]) => sum.plus(slot, exponent), state);
    settle(shifted, Form.of(part, form.scale, form.denominator), emit);
  }
}

function withLeastOffsets(state: State, form: Form): Piece {
  if (form.variables.length === 0) return { state, form };
  // A generator below the line can vanish at 0, and then the numerator's power is not the series' order.
  const isMovable = (symbol: number): boolean =>
    isVariable(symbol) &&
    !form.denominator.some(({ factor }) => factor.polynomial.symbols.some((s) => wraps(s, symbol)));
  const common = mapExponents(form.numerator.monomialContent(), (symbol, exponent) =>
    isMovable(symbol) ? exponent : 0,
  );
  if (common.length === 0) return { state, form };
  return {
    state: powersOf(common).reduce((sum, [slot, exponent]) => sum.plus(slot, exponent), state),
    form: Form.of(form.numerator.over(1n, common), form.scale, form.denominator),
  };
}

export function weighted(piece: Piece, weight: Form): Piece {
  return weight.isOne ? piece : { state: piece.state, form: cancel(piece.form.multiply(weight)) };
}

/** The substitution `X/1`, for each slot that is dropped. */
export function marginalize(piece: Piece, isDropped: (slot: number) => boolean, emit: Sink): void {
  const state = piece.state.without(isDropped);
  const { variables } = piece.form;
  if (variables.length > 0 && variables.some(isDropped))
    settle(state, sumOver(piece.form, variables.filter(isDropped)), emit);
  else emit(state === piece.state ? piece : { state, form: piece.form });
}

export function marginal(pieces: readonly Piece[], isDropped: (slot: number) => boolean): Piece[] {
  return gather((emit) => {
    for (const piece of pieces) marginalize(piece, isDropped, emit);
  });
}

export function massOf(pieces: readonly Piece[]): Form {
  return sumAndCancel(pieces.map(({ form }) => sumOver(form, form.variables)));
}

export function formOf({ state, form }: Piece): Form {
  if (state.slots.length === 0) return form;
  return form.multiply(Form.monomial(state.slots.flatMap((slot, i) => [slot, checkedExponent(state.values[i])])));
}

/** The pieces as one closed form. */
export function seriesOf(pieces: readonly Piece[]): Form {
  return sumAndCancel(pieces.map(formOf));
}

/** Below this many pieces, a scan is faster than a hash table. */
const SCANNED = 8;
const SHORT_LIVED = 10_000;

/** The pieces that `produce` emits, with like ones added up. */
export function gather(produce: (emit: Sink) => void): Piece[] {
  const sum = new PieceSum();
  produce(sum.add);
  return sum.pieces;
}

export class PieceSum {
  readonly pieces: Piece[] = [];
  /** From a hash to the latest piece that has it, and from each piece to the one before. */
  private latest: Map<number, number> | undefined;
  private readonly earlier: number[] = [];
  private room = 0;

  readonly add: Sink = (piece) => {
    charge(3 + piece.state.slots.length / 2);
    const index = this.find(piece);
    if (index >= 0) {
      this.pieces[index] = { state: piece.state, form: cancel(this.pieces[index].form.add(piece.form)) };
      return;
    }
    this.room += roomFor(piece.form.scale.words) + (piece.form.numerator.terms.length - 1) / 2;
    requireStates(this.room);
    this.pieces.push(piece);
    if (this.pieces.length < SCANNED) return;
    // A large table outlives the young heap, so the collector copies each of its pieces.
    if (this.pieces.length > SHORT_LIVED) charge(6);
    this.latest ??= new Map();
    while (this.earlier.length < this.pieces.length) {
      const { hash } = this.pieces[this.earlier.length].state;
      const previous = this.latest.get(hash) ?? -1;
      this.latest.set(hash, this.earlier.push(previous) - 1);
    }
  };

  private find(piece: Piece): number {
    const { latest } = this;
    let index = latest ? (latest.get(piece.state.hash) ?? -1) : this.pieces.length - 1;
    while (index >= 0 && !isAlike(this.pieces[index], piece)) index = latest ? this.earlier[index] : index - 1;
    return index;
  }
}

/** Whether adding the forms leaves the denominator as short as it is. */
function isAlike(left: Piece, right: Piece): boolean {
  if (!left.state.equals(right.state)) return false;
  const [own, other] = [left.form.variables, right.form.variables];
  if (own.length !== other.length) return false;
  if (own.length === 0) return true;
  charge(2);
  const covers = (first: Form, second: Form): boolean =>
    first.denominator.every(
      ({ factor }) =>
        !factor.indeterminates.some(isVariable) || second.denominator.some((power) => power.factor === factor),
    );
  return own.every((slot, i) => slot === other[i]) && covers(left.form, right.form) && covers(right.form, left.form);
}
