/** Gives an open variable a single value in each piece: exactly if its support is finite, else up to a tail. */
import { NoClosedForm, Singular, unless } from "../../algebra/control/failures.js";
import { tryWithShare } from "../../algebra/control/meter.js";
import { Form } from "../../algebra/forms/form.js";
import { approximate } from "../../algebra/forms/numeric.js";
import { substitute } from "../../algebra/forms/substitute.js";
import { Rational } from "../../algebra/numbers/rational.js";
import { strideOf } from "../../algebra/series/residue.js";
import { asPolynomialIn, coefficientAt, isPolynomialIn, readerOf } from "../../algebra/series/threshold.js";
import type { AffineValue } from "../pieces/affine.js";
import { massOf, type Piece, type Sink, settle } from "../pieces/piece.js";
import { cutOff, inForce, type RunContext } from "../run/context.js";

/** Where to look at a symbolic mass when deciding whether it is small. The bounds hold wherever one looks. */
const TYPICAL_PARAMETER = Form.rational(Rational.of(7n, 16n));

export function roughValue(mass: Form): number {
  if (mass.isNumber) return approximate(mass);
  const images = new Map(mass.indeterminates.map((parameter) => [parameter, TYPICAL_PARAMETER]));
  const typical = unless(Singular, () => substitute(mass, images));
  return typical ? Math.abs(approximate(typical)) : 1;
}

export function roughMass(piece: Piece): number {
  return roughValue(piece.form.isRational ? piece.form : massOf([piece]));
}

/** Tries an exact method on part of the work, where cutting off a tail is there to fall back on. */
export function attempt<Result>(context: RunContext, method: () => Result): Result | undefined {
  if (!context.accuracy) return unless(NoClosedForm, method);
  return tryWithShare(0.25, method);
}

/** Emits the piece with one of the open `slots` enumerated, if one has finite support. */
export function enumerateFinite(piece: Piece, slots: readonly number[], context: RunContext, emit: Sink): boolean {
  for (const slot of slots) {
    const polynomial = attempt(context, () => asPolynomialIn(piece.form, slot));
    if (!polynomial) continue;
    settle(piece.state, polynomial, emit);
    return true;
  }
  return false;
}

/** Emits the piece with one of the open `slots` enumerated. `what` names the operation that has no closed form. */
export function enumerate(piece: Piece, slots: readonly number[], what: string, context: RunContext, emit: Sink): void {
  if (enumerateFinite(piece, slots, context, emit)) return;
  if (!context.accuracy) throw new NoClosedForm(`${what} has no closed form on an unbounded variable`);
  const accuracy = inForce(context.accuracy, context.run);
  const slot = mostBinding(piece, slots);
  const stride = strideOf(piece.form, slot);
  const reader = readerOf(piece.form, slot);
  let rest = piece;
  let count = 0;
  while (count < accuracy.depth && roughMass(rest) > accuracy.tail) {
    count = Math.min(accuracy.depth, count + 4 + (count >> 1));
    const bound = Math.min(count * stride, Number.MAX_SAFE_INTEGER);
    for (const [degree, coefficient] of reader.takeBelow(bound))
      settle(piece.state.plus(slot, degree), coefficient, emit);
    rest = { state: piece.state.plus(slot, bound), form: reader.rest() };
    if (rest.form.isZero) return;
  }
  if (count === accuracy.depth) context.run.reachedDepth = true;
  cutOff(rest, context);
}

/** The slot whose value leaves the fewest others unbounded, such as the count of a binomial. */
function mostBinding({ form }: Piece, slots: readonly number[]): number {
  if (slots.length === 1) return slots[0];
  const leftOpen = slots.map((slot) => {
    const first = coefficientAt(form, slot, 0);
    return first.isZero ? slots.length : slots.filter((other) => !isPolynomialIn(first, other)).length;
  });
  return slots[leftOpen.indexOf(Math.min(...leftOpen))];
}

/** Splits the piece until the value is a single number in each part. */
export function pin(
  piece: Piece,
  value: AffineValue,
  what: string,
  context: RunContext,
  emit: (piece: Piece, value: Rational) => void,
): void {
  const current = value.on(piece);
  if (current.isConstant) emit(piece, current.constant);
  else enumerate(piece, current.slots, what, context, (part) => pin(part, current, what, context, emit));
}
