/** Three ways to compute with numbers from 0 to infinity: exactly, between two doubles, and between two long numbers. */

import { NoClosedForm } from "../algebra/control/failures.js";
import { charge } from "../algebra/control/meter.js";
import { cancel, reduce } from "../algebra/forms/cancel.js";
import { Form } from "../algebra/forms/form.js";
import { boundsOf, encloseTightly, signOf } from "../algebra/forms/numeric.js";
import type { Interval } from "../algebra/numbers/interval.js";
import * as intervals from "../algebra/numbers/interval.js";
import { Rational } from "../algebra/numbers/rational.js";
import { exactEnclosure, type ValueBounds } from "../semantics/queries/values.js";

/** 0 times infinity is 0. */
/** What sums over paths need. */
export interface Semiring<Weight> {
  readonly zero: Weight;
  add(left: Weight, right: Weight): Weight;
  /** Of many at once, where that is cheaper than adding them in pairs. */
  sum?(weights: readonly Weight[]): Weight | undefined;
  multiply(left: Weight, right: Weight): Weight;
  /** `1 + a + a^2 + …`. If `leaks`, the weight is known to be below 1. */
  star(weight: Weight, leaks: boolean): Weight;
}

export interface Arithmetic<Weight> extends Semiring<Weight> {
  of(form: Form): Weight;
  bounds(weight: Weight): ValueBounds;
}

/** By halves, so that rounding errors grow with the logarithm of the count. */
export function total<Weight>(
  numbers: Semiring<Weight>,
  weights: readonly Weight[],
  from = 0,
  to = weights.length,
): Weight {
  if (to - from <= 1) return to > from ? weights[from] : numbers.zero;
  const middle = (from + to) >> 1;
  return numbers.add(total(numbers, weights, from, middle), total(numbers, weights, middle, to));
}

export type Exact = Form | "oo";

/** `isPositive` decides the sign of a form with parameters, or assumes it. */
export function exactArithmetic(isPositive: (gap: Form, leaks: boolean) => boolean): Arithmetic<Exact> {
  const isZero = (weight: Exact): boolean => weight !== "oo" && weight.isZero;
  const isRational = (weight: Exact): weight is Form => weight !== "oo" && weight.isRational;
  const short = (form: Form): Form => (form.isRational ? form : form.hasParameters ? reduce(form) : cancel(form));
  return {
    zero: Form.ZERO,
    of: (form) => form,
    add: (left, right) => (left === "oo" || right === "oo" ? "oo" : short(left.add(right))),
    sum: (weights) =>
      weights.length > 2 && weights.every(isRational)
        ? Form.rational(Rational.sum(weights.map(({ scale }) => scale)))
        : undefined,
    multiply(left, right) {
      if (isZero(left) || isZero(right)) return Form.ZERO;
      return left === "oo" || right === "oo" ? "oo" : short(left.multiply(right));
    },
    star(weight, leaks) {
      if (weight === "oo") return "oo";
      const gap = reduce(weight.complement());
      const sign = gap.isNumber ? signOf(gap) : Number(isPositive(gap, leaks));
      if (sign === undefined) throw new NoClosedForm("a moment cannot be told from an infinite one");
      return sign > 0 ? gap.inverse() : "oo";
    },
    bounds: exactEnclosure,
  };
}

export interface Doubles {
  readonly low: number;
  readonly high: number;
}

/** Below this, a double may have lost digits. */
const TINY = 2 ** -960;

/** A bound on the exact result of one operation, from the rounded one. */
export const up = (rounded: number): number => (rounded < TINY ? TINY : rounded * (1 + Number.EPSILON));
const down = (rounded: number): number =>
  rounded < TINY ? 0 : Math.min(rounded, Number.MAX_VALUE) * (1 - Number.EPSILON);

const NOTHING: Doubles = { low: 0, high: 0 };
const UNIT: Doubles = { low: 1, high: 1 };
const ENDLESS: Doubles = { low: Infinity, high: Infinity };

/** Covers the four roundings of `Rational.toNumber`. */
const CONVERSION_ERROR = 4 * Number.EPSILON;

function doublesOf(form: Form): Doubles {
  if (form.isZero || form.isOne) return form.isZero ? NOTHING : UNIT;
  const [above, below] = [Number(form.scale.numerator), Number(form.scale.denominator)];
  if (form.isRational && Number.isSafeInteger(above) && Number.isSafeInteger(below)) {
    const quotient = above / below;
    const isExact = (form.scale.denominator & (form.scale.denominator - 1n)) === 0n;
    return isExact ? { low: quotient, high: quotient } : { low: down(quotient), high: up(quotient) };
  }
  const [low, high] = (boundsOf(form, 64) ?? unclear()).map((end) => end.toNumber());
  return { low: down(low * (1 - CONVERSION_ERROR)), high: up(high * (1 + CONVERSION_ERROR)) };
}

function unclear(): never {
  throw new NoClosedForm("a number has a divisor that cannot be told from 0");
}

function remembered<Weight>(convert: (form: Form) => Weight): (form: Form) => Weight {
  const known = new WeakMap<Form, Weight>();
  let one: Weight | undefined;
  return (form) => {
    // Most factors of a large graph are 1.
    if (form === Form.ONE && one !== undefined) return one;
    let weight = known.get(form);
    if (weight === undefined) {
      weight = convert(form);
      known.set(form, weight);
      if (form === Form.ONE) one = weight;
    }
    return weight;
  };
}

export function formOfDouble(double: number): Exact {
  if (double === Infinity) return "oo";
  let [mantissa, shift] = [double, 0n];
  for (; !Number.isInteger(mantissa); shift += 32n) mantissa *= 2 ** 32;
  return Form.rational(Rational.of(BigInt(mantissa), 1n << shift));
}

export const DOUBLES: Arithmetic<Doubles> = {
  zero: NOTHING,
  of: remembered(doublesOf),
  add(left, right) {
    if (left === NOTHING || right === NOTHING) return left === NOTHING ? right : left;
    if (left === ENDLESS || right === ENDLESS) return ENDLESS;
    const [low, high] = [left.low + right.low, left.high + right.high];
    // Taking the larger summand from the rounded sum is exact, and shows which way it was rounded.
    const isLow = low - Math.max(left.low, right.low) <= Math.min(left.low, right.low);
    const isHigh = high - Math.max(left.high, right.high) >= Math.min(left.high, right.high);
    return { low: isLow ? low : down(low), high: isHigh ? high : up(high) };
  },
  multiply(left, right) {
    if (left === NOTHING || right === UNIT) return left;
    if (right === NOTHING || left === UNIT) return right;
    if (left === ENDLESS || right === ENDLESS)
      return left.low > 0 && right.low > 0 ? ENDLESS : { low: 0, high: Infinity };
    return { low: down(left.low * right.low), high: up(left.high * right.high) };
  },
  star({ low, high }) {
    if (low >= 1) return ENDLESS;
    return { low: down(1 / up(1 - low)), high: high < 1 ? up(1 / down(1 - high)) : Infinity };
  },
  bounds: ({ low, high }) =>
    low === high ? exactEnclosure(formOfDouble(low)) : { low: formOfDouble(low), high: formOfDouble(high) },
};

/** A double that is at least this number, which is not negative. */
export const roundedUp = (form: Form): number => DOUBLES.of(form).high;

/** It gives up on a sum that may be infinite. */
export function longArithmetic(bits: number): Arithmetic<Interval> {
  const [zero, one] = [intervals.point(0n), intervals.point(1n)];
  const metered = (result: Interval): Interval => {
    charge(4 + bits / 128);
    return result;
  };
  return {
    zero,
    of: remembered((form) => (form.isZero ? zero : (encloseTightly(form, bits) ?? unclear()))),
    add: (left, right) => (left === zero ? right : right === zero ? left : metered(intervals.add(left, right, bits))),
    multiply: (left, right) =>
      left === zero || right === zero ? zero : metered(intervals.multiply(left, right, bits)),
    star(weight) {
      const gap = intervals.add(one, intervals.negate(weight), bits);
      if (gap.low <= 0n) throw new NoClosedForm("a sum may be infinite");
      return metered(intervals.inverse(gap, bits));
    },
    bounds(weight) {
      const [low, high] = intervals.endsOf(weight).map(Form.rational);
      return weight === zero ? exactEnclosure(low) : { low, high };
    },
  };
}
