/** Ranges of rationals whose ends may be infinite. A result holds every value that the operation can give. */
import { Rational } from "./rational.js";

/** An absent end is infinite. */
export interface Range {
  readonly low?: Rational;
  readonly high?: Rational;
}

export const ANYTHING: Range = {};
export const NATURAL: Range = { low: Rational.ZERO };
export const TRUTH: Range = { low: Rational.ZERO, high: Rational.ONE };
/** Longer ends are given up, which keeps repeated squaring cheap. */
const MAX_WORDS = 8;

type RangeEnd = Rational | undefined;

const both = (left: RangeEnd, right: RangeEnd, combine: (a: Rational, b: Rational) => Rational): RangeEnd => {
  const result = left && right && combine(left, right);
  return result && result.words <= MAX_WORDS ? result : undefined;
};
export const least = (left: RangeEnd, right: RangeEnd): RangeEnd =>
  left && right && (left.compare(right) < 0 ? left : right);
export const greatest = (left: RangeEnd, right: RangeEnd): RangeEnd =>
  left && right && (left.compare(right) > 0 ? left : right);
export const plus = (left: RangeEnd, right: RangeEnd): RangeEnd => both(left, right, (a, b) => a.add(b));
const times = (left: RangeEnd, right: RangeEnd): RangeEnd => both(left, right, (a, b) => a.multiply(b));

export const negate = ({ low, high }: Range): Range => ({ low: high?.negate(), high: low?.negate() });
export const hull = (left: Range, right: Range): Range => ({
  low: least(left.low, right.low),
  high: greatest(left.high, right.high),
});
export const isNonnegative = ({ low }: Range): boolean => low !== undefined && low.sign >= 0;

export function product(left: Range, right: Range): Range {
  if (isNonnegative(left) && isNonnegative(right))
    return { low: times(left.low, right.low) ?? Rational.ZERO, high: times(left.high, right.high) };
  const corners = [left.low, left.high].flatMap((a) => [times(a, right.low), times(a, right.high)]);
  return { low: corners.reduce(least), high: corners.reduce(greatest) };
}

export function squareOf(range: Range): Range {
  return { low: Rational.ZERO, high: greatest(times(range.low, range.low), times(range.high, range.high)) };
}

export const asCount = ({ high }: Range): Range => ({ low: Rational.ZERO, high: greatest(high, Rational.ZERO) });
