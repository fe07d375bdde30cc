/** The paper's restriction of a generating function to a guard, for the sign and the residues of an affine value. */
import { cancel } from "../../algebra/forms/cancel.js";
import { Form } from "../../algebra/forms/form.js";
import { floorDivide, gcd, modulo } from "../../algebra/numbers/integers.js";
import { Rational } from "../../algebra/numbers/rational.js";
import { checkedExponent } from "../../algebra/polynomials/monomial.js";
import { sumOver } from "../../algebra/series/expansion.js";
import { lowerBound, markDegrees, splitBySign, splitTermsBySign } from "../../algebra/series/grading.js";
import { sections } from "../../algebra/series/residue.js";
import { type Coefficient, coefficientAt, excessDegree, jumpTo, readerOf } from "../../algebra/series/threshold.js";
import { AffineValue } from "../pieces/affine.js";
import { isOpen, type Piece, type Sink, settle } from "../pieces/piece.js";
import type { RunContext } from "../run/context.js";
import { attempt, enumerate, enumerateFinite } from "./enumerate.js";

/** A part that nobody wants is not computed. */
export type OptionalSink = Sink | undefined;

/** Splits where a variable reaches `bound`. */
export function splitAt(piece: Piece, slot: number, bound: bigint, below: OptionalSink, from: OptionalSink): void {
  const { state, form } = piece;
  const distance = bound - state.get(slot);
  if (distance <= 0n || !isOpen(piece, slot)) {
    (distance <= 0n ? from : below)?.(piece);
    return;
  }
  const degree = checkedExponent(distance);
  const tail = jumpTo(form, slot, degree);
  if (tail) {
    if (below) settle(state, form.subtract(tail.multiply(Form.symbol(slot, degree))), below);
    if (from) settle(state.with(slot, bound), tail, from);
    return;
  }
  const reader = readerOf(form, slot);
  const head = reader.takeBelow(degree);
  if (below) for (const [own, coefficient] of head) settle(state.plus(slot, own), coefficient, below);
  if (from) settle(state.with(slot, bound), reader.rest(), from);
}

/** Like `splitAt`, but every part below the bound has a single value. */
export function readBelow(piece: Piece, slot: number, bound: bigint, below: Sink, from: OptionalSink): void {
  const distance = bound - piece.state.get(slot);
  if (distance <= 0n || !isOpen(piece, slot)) {
    splitAt(piece, slot, bound, below, from);
    return;
  }
  const reader = readerOf(piece.form, slot);
  for (const [degree, coefficient] of reader.takeBelow(checkedExponent(distance))) {
    settle(piece.state.plus(slot, degree), coefficient, below);
  }
  if (from) settle(piece.state.with(slot, bound), reader.rest(), from);
}

const integral = (value: AffineValue): AffineValue => value.times(Rational.of(value.denominator));

/** Splits into the part where the value is below 0, and the rest. */
export function bySign(
  piece: Piece,
  given: AffineValue,
  context: RunContext,
  negative: OptionalSink,
  other: OptionalSink,
): void {
  const current = given.on(piece);
  if (current.isConstant) {
    (current.constant.sign < 0 ? negative : other)?.(piece);
    return;
  }
  const value = integral(current);
  if (value.terms.length > 1) {
    bySignOfSeveral(piece, value, context, negative, other);
    return;
  }
  const [[slot, { numerator: slope }]] = value.terms;
  const constant = value.constant.numerator;
  if (slope > 0n) splitAt(piece, slot, -floorDivide(constant, slope), negative, other);
  else splitAt(piece, slot, floorDivide(constant, -slope) + 1n, other, negative);
}

/** A variable with fewer values is enumerated, which leaves simpler pieces. */
const WIDE = 4096;

function bySignOfSeveral(
  piece: Piece,
  value: AffineValue,
  context: RunContext,
  negative: OptionalSink,
  other: OptionalSink,
): void {
  if (splitIfBoundedBelow(piece, value, context, negative, other)) return;
  if (splitIfBoundedBelow(piece, value.negate().subtract(AffineValue.ONE), context, other, negative)) return;
  const again: Sink = (part) => bySign(part, value, context, negative, other);
  const splitBy = (split: typeof splitBySign): [Form, Form] =>
    split(piece.form, value.weights, checkedExponent(value.atOffsets(piece).numerator), context.run.marker);
  const degrees = value.slots.map((slot) => excessDegree(piece.form, slot)).filter((degree) => degree >= 0);
  const isWide = degrees.length > 0 && degrees.every((degree) => degree >= WIDE);
  let parts = isWide ? attempt(context, () => splitBy(splitTermsBySign)) : undefined;
  if (!parts && enumerateFinite(piece, value.slots, context, again)) return;
  parts ??= attempt(context, () => splitBy(splitBySign));
  if (!parts) enumerate(piece, value.slots, "a comparison of variables", context, again);
  if (parts && other) settle(piece.state, parts[0], other);
  if (parts && negative) settle(piece.state, parts[1], negative);
}

/** Moves the value into the marker, and splits at a threshold of that. */
function splitIfBoundedBelow(
  piece: Piece,
  value: AffineValue,
  context: RunContext,
  negative: OptionalSink,
  other: OptionalSink,
): boolean {
  const { weights } = value;
  const least = [...weights.values()].every((weight) => weight > 0) ? 0 : lowerBound(piece.form, weights);
  if (least === undefined) return false;
  const bound = -value.atOffsets(piece).numerator - BigInt(least);
  if (bound <= 0n) {
    other?.(piece);
    return true;
  }
  const { marker } = context.run;
  const form = cancel(markDegrees(piece.form, weights, marker).multiply(Form.symbol(marker, -least)));
  // The marker must be free again before the parts go on.
  const parts: [Sink, Piece][] = [];
  const keep = (sink: OptionalSink): OptionalSink => sink && ((part) => parts.push([sink, part]));
  splitAt({ state: piece.state, form }, marker, bound, keep(negative), keep(other));
  for (const [sink, part] of parts) settle(part.state.with(marker, 0n), sumOver(part.form, [marker]), sink);
  return true;
}

/** Splits into the part where the value is 0, and the rest. */
export function byZero(
  piece: Piece,
  given: AffineValue,
  context: RunContext,
  zero: OptionalSink,
  other: OptionalSink,
): void {
  const value = given.on(piece);
  if (value.terms.length !== 1 || other) {
    bySign(piece, value, context, other, (part) => bySign(part, value.negate(), context, other, zero));
    return;
  }
  const [[slot, slope]] = value.terms;
  const root = value.constant.negate().divide(slope);
  const distance = root.numerator - piece.state.get(slot);
  if (!zero || !root.isInteger || distance < 0n) return;
  settle(piece.state.with(slot, root.numerator), coefficientAt(piece.form, slot, checkedExponent(distance)), zero);
}

/** Beyond this many residues, cutting off a tail is cheaper than the closed form, whose size is quadratic in them. */
const MAX_RESIDUES = 2048n;

/** Splits by the residue of a value whose coefficients are integers. */
export function byResidue(
  piece: Piece,
  given: AffineValue,
  modulus: bigint,
  context: RunContext,
  emit: (piece: Piece, residue: bigint) => void,
): void {
  const value = given.on(piece);
  const base = value.atOffsets(piece).numerator;
  const terms = value.terms
    .map(([slot, { numerator }]) => ({ slot, weight: modulo(numerator, modulus) }))
    .filter(({ weight }) => weight !== 0n);
  if (terms.length === 0) {
    emit(piece, modulo(base, modulus));
    return;
  }
  const unit = terms.length === 1 ? terms[0].weight : terms.reduce((common, { weight }) => gcd(common, weight), 0n);
  const count = modulus / gcd(unit, modulus);
  const weights = new Map(terms.map(({ slot, weight }) => [slot, checkedExponent(weight / unit)]));
  const split = (): Coefficient[] => residueParts(piece.form, weights, checkedExponent(count), context.run.marker);
  const parts = count > MAX_RESIDUES && context.accuracy ? undefined : attempt(context, split);
  if (!parts) {
    const what = `a residue modulo ${modulus}`;
    enumerate(piece, [...weights.keys()], what, context, (part) => byResidue(part, value, modulus, context, emit));
  }
  for (const [residue, form] of parts ?? []) {
    const state = terms.length === 1 ? piece.state.plus(terms[0].slot, residue) : piece.state;
    settle(state, form, (part) => emit(part, modulo(base + unit * BigInt(residue), modulus)));
  }
}

function residueParts(form: Form, weights: ReadonlyMap<number, number>, count: number, marker: number): Coefficient[] {
  if (weights.size === 1) return sections(form, [...weights.keys()][0], count);
  const marked = sections(markDegrees(form, weights, marker), marker, count);
  return marked.map(([residue, part]) => [residue, sumOver(part, [marker])]);
}
