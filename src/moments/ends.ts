/** Arithmetic on the ends of intervals of numbers. */

import { cancel } from "../algebra/forms/cancel.js";
import { Form } from "../algebra/forms/form.js";
import { approximate, signOf } from "../algebra/forms/numeric.js";
import { type EnclosureEnd, exactEnclosure, type ValueBounds } from "../semantics/queries/values.js";

export const ZERO = exactEnclosure(Form.ZERO);
export const ONE = exactEnclosure(Form.ONE);
export const UNIT: ValueBounds = { low: Form.ZERO, high: Form.ONE };
export const ANYTHING: ValueBounds = { low: "-oo", high: "oo" };

export const isExact = ({ low, high }: ValueBounds): boolean => low === high;

const signOfEnd = (end: EnclosureEnd): number =>
  typeof end === "string" ? (end === "oo" ? 1 : -1) : (signOf(end) ?? 0);

const negateEnd = (end: EnclosureEnd): EnclosureEnd =>
  typeof end === "string" ? (end === "oo" ? "-oo" : "oo") : end.negate();

/** `open` is the sum of opposite infinities. */
function addEnds(left: EnclosureEnd, right: EnclosureEnd, open: EnclosureEnd): EnclosureEnd {
  if (left instanceof Form) return right instanceof Form ? cancel(left.add(right)) : right;
  return right instanceof Form || left === right ? left : open;
}

const isBelow = (left: EnclosureEnd, right: EnclosureEnd): boolean =>
  signOfEnd(addEnds(left, negateEnd(right), Form.ZERO)) < 0;

export const roughly = (end: EnclosureEnd): number =>
  typeof end === "string" ? signOfEnd(end) * Infinity : approximate(end);

export const widthOf = ({ low, high }: ValueBounds): number =>
  low === high ? 0 : roughly(addEnds(high, negateEnd(low), "oo"));

/** Ends that are the same number become one object, which is what marks a value as exact. */
export function between(low: EnclosureEnd, high: EnclosureEnd): ValueBounds {
  const isPoint = low === high || (low instanceof Form && high instanceof Form && low.isRational && low.equals(high));
  return isPoint ? exactEnclosure(low) : { low, high };
}

export function plus(left: ValueBounds, right: ValueBounds): ValueBounds {
  const low = addEnds(left.low, right.low, "-oo");
  if (isExact(left) && isExact(right) && low instanceof Form) return exactEnclosure(low);
  return between(low, addEnds(left.high, right.high, "oo"));
}

export function minus(left: ValueBounds, { low, high }: ValueBounds): ValueBounds {
  return plus(left, low === high ? exactEnclosure(negateEnd(low)) : { low: negateEnd(high), high: negateEnd(low) });
}

/** The ends must be numbers, unless one of the two is exact. */
export function intersection(left: ValueBounds, right: ValueBounds): ValueBounds {
  if (isExact(left) || isExact(right)) return isExact(left) ? left : right;
  return between(
    isBelow(left.low, right.low) ? right.low : left.low,
    isBelow(right.high, left.high) ? right.high : left.high,
  );
}

/** Ends that cross show that one of the methods behind them is wrong. */
export function consistent(bounds: ValueBounds): ValueBounds {
  const areNumbers = [bounds.low, bounds.high].every((end) => typeof end === "string" || end.isNumber);
  if (!isExact(bounds) && areNumbers && isBelow(bounds.high, bounds.low))
    throw new Error("two bounds contradict each other");
  return bounds;
}

/** By a divisor that is positive, although its lower end may be 0. The ends must be numbers, unless both are exact. */
export function quotient(top: ValueBounds, bottom: ValueBounds): ValueBounds {
  const divide = (end: EnclosureEnd, by: EnclosureEnd): EnclosureEnd => {
    if (typeof end === "string" || end.isZero) return end;
    return by instanceof Form && !by.isZero ? cancel(end.divide(by)) : signOfEnd(end) > 0 ? "oo" : "-oo";
  };
  if (isExact(top) && isExact(bottom)) return exactEnclosure(divide(top.low, bottom.low));
  return between(
    divide(top.low, signOfEnd(top.low) < 0 ? bottom.low : bottom.high),
    divide(top.high, signOfEnd(top.high) > 0 ? bottom.low : bottom.high),
  );
}

export function varianceOf(mean: ValueBounds, second: ValueBounds): ValueBounds {
  if (second.low === "oo" || (isExact(mean) && typeof mean.low === "string")) return exactEnclosure("oo");
  const square = (end: EnclosureEnd): EnclosureEnd => (typeof end === "string" ? "oo" : end.power(2));
  if (isExact(mean) && isExact(second)) return minus(second, exactEnclosure(square(mean.low)));
  const squares = [square(mean.low), square(mean.high)];
  const [near, far] = isBelow(squares[0], squares[1]) ? squares : squares.reverse();
  const holdsZero = signOfEnd(mean.low) < 0 && signOfEnd(mean.high) > 0;
  return intersection(minus(second, between(holdsZero ? Form.ZERO : near, far)), { low: Form.ZERO, high: "oo" });
}
