/** What an assignment does to a piece: it moves a value into the exponent of a variable. */
import { cancel } from "../../algebra/forms/cancel.js";
import { Form } from "../../algebra/forms/form.js";
import { substitute } from "../../algebra/forms/substitute.js";
import { Rational } from "../../algebra/numbers/rational.js";
import { checkedExponent } from "../../algebra/polynomials/monomial.js";
import { markDegrees } from "../../algebra/series/grading.js";
import { deflate } from "../../algebra/series/residue.js";
import type { Position, Variable } from "../../language/tree.js";
import { AffineValue } from "../pieces/affine.js";
import { isOpen, marginalize, type Piece, type Sink, settle } from "../pieces/piece.js";
import type { RunContext } from "../run/context.js";
import { brief, domainError } from "../run/refusals.js";
import { byResidue, bySign, splitAt } from "./restrict.js";

export interface Target {
  readonly slot: number;
  /** Absent for a count. */
  readonly variable?: Variable;
  readonly at?: Position;
}

/** Stores `max(0, value)`. */
export function store(piece: Piece, value: AffineValue, target: Target, context: RunContext, emit: Sink): void {
  const current = value.on(piece);
  if (current.isConstant) {
    storeNumber(piece, current.constant, target, emit);
    return;
  }
  const checked: Sink = (part) => checkRange(part, target, emit);
  const [[source, slope], other] = current.terms;
  if (!other && source === target.slot && slope.isOne && current.constant.isInteger) {
    // Adding a number only moves the offset, unless that would fall below 0.
    const offset = piece.state.get(source) + current.constant.numerator;
    if (offset >= 0n) return checked({ state: piece.state.with(source, offset), form: piece.form });
  }
  bySign(
    piece,
    current,
    context,
    (part) => storeNumber(part, Rational.ZERO, target, emit),
    (part) => storeNatural(part, current, target, context, checked),
  );
}

export function toNatural(value: Rational, target: Omit<Target, "slot">): bigint {
  if (value.sign < 0) return 0n;
  if (!value.isInteger) throw fractionError(`is ${brief(value)}`, target);
  return value.numerator;
}

function fractionError(finding: string, target: Omit<Target, "slot">): Error {
  const subject = target.variable ? `The value for \`${target.variable.name}\`` : "This count";
  return domainError(`${subject} ${finding}, but it must be a whole number. Round it with floor(…).`, target);
}

export function storeNumber(piece: Piece, value: Rational, target: Target, emit: Sink): void {
  const { slot, variable } = target;
  const natural = toNatural(value, target);
  if (variable && (natural < variable.lower || (variable.upper !== undefined && natural > variable.upper))) {
    throw rangeError(`is ${brief(natural)}`, variable, target);
  }
  if (!isOpen(piece, slot)) emit({ state: piece.state.with(slot, natural), form: piece.form });
  else
    marginalize(
      piece,
      (other) => other === slot,
      ({ state, form }) => emit({ state: state.with(slot, natural), form }),
    );
}

function rangeError(finding: string, { name, lower, upper }: Variable, target: Target): Error {
  const range = `[${lower}, ${upper ?? "∞"}]`;
  return domainError(
    `The value for \`${name}\` ${finding}, outside its range ${range}. Widen the declaration.`,
    target,
  );
}

function checkRange(piece: Piece, target: Target, emit: Sink): void {
  const { slot, variable } = target;
  const refuse = (finding: string) => (): never => {
    throw rangeError(finding, variable as Variable, target);
  };
  if (variable?.lower) splitAt(piece, slot, variable.lower, refuse("can be too small"), undefined);
  if (variable?.upper !== undefined) splitAt(piece, slot, variable.upper + 1n, undefined, refuse("can be too large"));
  emit(piece);
}

/** The value is nowhere negative in the piece. */
function storeNatural(piece: Piece, given: AffineValue, target: Target, context: RunContext, emit: Sink): void {
  const value = given.on(piece);
  const { slot } = target;
  const divisor = value.denominator;
  if (value.isConstant) storeNumber(piece, value.constant, target, emit);
  else if (divisor === 1n && value.terms.every(([, coefficient]) => coefficient.sign > 0)) {
    if (!isOpen(piece, slot) || value.slots.includes(slot)) shiftExponents(piece, value, slot, context, emit);
    else
      marginalize(
        piece,
        (other) => other === slot,
        (part) => storeNatural(part, value, target, context, emit),
      );
  } else {
    const scaled = value.times(Rational.of(divisor));
    byResidue(piece, scaled, divisor, context, (part, residue) => {
      if (residue !== 0n) throw fractionError("can be a fraction", target);
      storeThroughMarker(part, scaled.on(part), divisor, target, context, emit);
    });
  }
}

/** `x := a*y + b` is the substitution `Y/Y X^a`, times `X^b`. Draws are used up by it. */
function shiftExponents(piece: Piece, value: AffineValue, slot: number, context: RunContext, emit: Sink): void {
  const offset = value.atOffsets(piece).numerator;
  let { state } = piece;
  const images = new Map<number, Form>();
  for (const [source, weight] of value.weights) {
    const moved = Form.symbol(slot, weight);
    const usedUp = source === slot || source === context.run.marker || context.scope.temporaries.has(source);
    if (usedUp) state = state.with(source, 0n);
    if (source !== slot || weight !== 1) images.set(source, usedUp ? moved : moved.multiply(Form.symbol(source)));
  }
  const form = images.size === 0 ? piece.form : substitute(piece.form, images);
  if (offset >= 0n && images.size === 0) emit({ state: state.with(slot, offset), form });
  else if (offset >= 0n) settle(state.with(slot, offset), form, emit);
  else settle(state.with(slot, 0n), form.multiply(Form.symbol(slot, checkedExponent(offset))), emit);
}

/** For differences and quotients: `scaled / divisor` is a natural number throughout the piece. */
function storeThroughMarker(
  piece: Piece,
  scaled: AffineValue,
  divisor: bigint,
  target: Target,
  context: RunContext,
  emit: Sink,
): void {
  const { marker } = context.run;
  const offset = scaled.atOffsets(piece).numerator;
  const rising = scaled.terms.every(([, coefficient]) => coefficient.sign > 0) && offset >= 0n;
  // A large offset stays in the state, where it is no exponent.
  const kept = rising ? offset / divisor : 0n;
  const shift = Form.symbol(marker, checkedExponent(offset - kept * divisor));
  const marked = cancel(markDegrees(piece.form, scaled.weights, marker).multiply(shift));
  const whole = { state: piece.state.with(marker, kept), form: marked };
  const parts: Piece[] = [];
  marginalize(
    whole,
    (slot) => slot === target.slot,
    (part) => parts.push(part),
  );
  for (const { state, form } of parts) {
    // Marginalizing may have moved a power of the marker into the state; it has not been divided yet.
    const moved = state.get(marker) - kept;
    const aligned = form.multiply(Form.symbol(marker, Number(moved % divisor)));
    const quotient = {
      state: state.with(marker, kept + moved / divisor),
      form: deflate(aligned, marker, checkedExponent(divisor)),
    };
    shiftExponents(quotient, AffineValue.slot(marker), target.slot, context, emit);
  }
}
