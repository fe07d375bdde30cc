/** What is known of a value in every run: its range, what it is a multiple of, and whether it can be 0. */
import { bitLength, gcd, lcm } from "../../algebra/numbers/integers.js";
import {
  greatest,
  hull,
  isNonnegative,
  least,
  negate,
  plus,
  product,
  type Range,
} from "../../algebra/numbers/range.js";
import { Rational } from "../../algebra/numbers/rational.js";

export interface Facts extends Range {
  /** The value is a whole multiple of this. */
  readonly unit?: Rational;
  /** Also where the range ends at 0, as that of `1/(x + 1)` does. */
  readonly nonzero?: boolean;
}

const { ZERO, ONE } = Rational;
export const COUNT: Facts = { low: ZERO, unit: ONE };
export const BIT: Facts = { ...COUNT, high: ONE };

const MAX_EXPONENT = 64n;
/** A power of a single value is computed up to this size. */
const MAX_POWER_BITS = 1 << 16;
const sizeOf = (value: Rational): Rational => (value.sign < 0 ? value.negate() : value);

export const exactly = (value: Rational): Facts => ({ low: value, high: value, unit: sizeOf(value) });
export const soleValue = ({ low, high }: Facts): Rational | undefined => (low && high?.equals(low) ? low : undefined);
export const isWhole = ({ unit }: Facts): boolean => unit?.isInteger ?? false;
export const isNonzero = ({ low, high, nonzero }: Facts): boolean => !!nonzero || low?.sign === 1 || high?.sign === -1;
export const isPositive = (facts: Facts): boolean => isNonnegative(facts) && isNonzero(facts);
export const isAtMost = ({ high }: Facts, bound: Rational): boolean => high !== undefined && high.compare(bound) <= 0;
export const isEmpty = ({ low, high }: Facts): boolean => !!low && !!high && low.compare(high) > 0;

function commonUnit(left?: Rational, right?: Rational): Rational | undefined {
  if (!left || !right || left.isZero || right.isZero) return left?.isZero ? right : right && left;
  return Rational.of(gcd(left.numerator, right.numerator), lcm(left.denominator, right.denominator));
}

export const either = (left: Facts, right: Facts): Facts => ({
  ...hull(left, right),
  unit: commonUnit(left.unit, right.unit),
  nonzero: isNonzero(left) && isNonzero(right),
});

/** The facts within a further range. */
export const within = (facts: Facts, { low, high }: Range): Facts => ({
  ...facts,
  low: greatest(facts.low, low) ?? facts.low ?? low,
  high: least(facts.high, high) ?? facts.high ?? high,
});

export const negative = (facts: Facts): Facts => ({ ...facts, ...negate(facts) });

export const sum = (left: Facts, right: Facts): Facts => ({
  low: plus(left.low, right.low),
  high: plus(left.high, right.high),
  unit: commonUnit(left.unit, right.unit),
  nonzero: isNonnegative(left) && isNonnegative(right) && (isNonzero(left) || isNonzero(right)),
});

export function times(left: Facts, right: Facts): Facts {
  if (left.high?.sign === -1) return negative(times(negative(left), right));
  if (right.high?.sign === -1) return negative(times(left, negative(right)));
  const [first, second] = [soleValue(left), soleValue(right)];
  const value = first && second && first.multiply(second);
  const unit = value ? sizeOf(value) : left.unit && right.unit && left.unit.multiply(right.unit);
  // Any whole unit may be forgotten down to 1, which keeps repeated squaring cheap.
  const short = unit && unit.words > 4 ? (unit.isInteger ? ONE : undefined) : unit;
  const { low, high } = value ? { low: value, high: value } : product(left, right);
  return { low, high, unit: short, nonzero: isNonzero(left) && isNonzero(right) };
}

/** Of a value that is not 0. */
export function reciprocal(facts: Facts): Facts {
  const value = soleValue(facts);
  if (value && !value.isZero) return exactly(value.inverse());
  if (!isNonnegative(facts) || facts.high?.isZero) return { nonzero: true };
  const smallest = facts.low?.sign === 1 ? facts.low : facts.unit?.isZero ? undefined : facts.unit;
  return { low: facts.high?.inverse() ?? ZERO, high: smallest?.inverse(), nonzero: true };
}

export function power(base: Facts, exponent: Facts): Facts {
  const fixed = soleValue(exponent);
  const value = soleValue(base);
  if (value && fixed?.isInteger && fixed.sign > 0) {
    const bits = BigInt(Math.max(bitLength(value.numerator), bitLength(value.denominator))) * fixed.numerator;
    if (bits <= MAX_POWER_BITS) return times(exactly(value.power(fixed.numerator)), exactly(ONE));
  }
  if (fixed?.isInteger && sizeOf(fixed).numerator <= MAX_EXPONENT) {
    let result = exactly(ONE);
    for (let left = sizeOf(fixed).numerator; left > 0n; left--) result = times(result, base);
    if (fixed.numerator % 2n === 0n) result = within(result, { low: ZERO });
    return fixed.sign < 0 ? reciprocal(result) : result;
  }
  if (!isNonnegative(exponent)) return { low: isNonnegative(base) ? ZERO : undefined, nonzero: isNonzero(base) };
  const low = isNonnegative(base) ? least(base.low, ONE) : undefined;
  return {
    low: low && (low.isOne ? ONE : ZERO),
    high: low && isAtMost(base, ONE) ? ONE : undefined,
    unit: isWhole(base) ? ONE : undefined,
    nonzero: isNonzero(base),
  };
}

/** As it is stored, or used as a count. */
export const stored = (facts: Facts): Facts => ({
  low: Rational.of(greatest(facts.low, ZERO)?.ceiling() ?? 0n),
  high: facts.high && Rational.of((greatest(facts.high, ZERO) as Rational).floor()),
  unit: isWhole(facts) ? facts.unit : ONE,
});
