/** Bounds on a number that is not negative, with the exponent kept apart: evidence of 1e-400 is ordinary. */

import { Rational } from "../../algebra/numbers/rational.js";
import { above, below, exponentOf, powerOfTwo } from "./rounding.js";

/** An end below this share of the upper one is given up, so that no product underflows. */
const LEAST = powerOfTwo(-400);

/** Below this power of two, a number would be too long to write as a fraction. */
const LEAST_EXPONENT = -200_000;

/** It lies from `low * 2^exponent` to `high * 2^exponent`. `high` is 0, or from 1 to 2. */
export class Mass {
  static readonly ZERO = new Mass(0, 0, 0);
  static readonly ONE = new Mass(1, 1, 0);
  static readonly UP_TO_ONE = new Mass(0, 1, 0);

  private constructor(
    readonly low: number,
    readonly high: number,
    readonly exponent: number,
  ) {}

  static between(low: number, high: number, exponent: number): Mass {
    if (high === 0) return Mass.ZERO;
    const shift = exponentOf(high);
    const scale = powerOfTwo(-shift);
    const scaled = low * scale;
    return new Mass(scaled < LEAST ? 0 : scaled, high * scale, exponent + shift);
  }

  static near(value: number, roundings: number, exponent = 0): Mass {
    return Mass.between(value * below(roundings), value * above(roundings), exponent);
  }

  static of(value: Rational): Mass {
    if (value.isZero || value.isOne) return value.isZero ? Mass.ZERO : Mass.ONE;
    const [mantissa, exponent] = binaryOf(value);
    return Mass.near(mantissa, 1, exponent);
  }

  /** By halves, so that the rounding grows with the logarithm of the count. */
  static sum(masses: readonly Mass[], from = 0, to = masses.length): Mass {
    if (to - from <= 1) return to > from ? masses[from] : Mass.ZERO;
    const middle = (from + to) >> 1;
    return Mass.sum(masses, from, middle).plus(Mass.sum(masses, middle, to));
  }

  get isZero(): boolean {
    return this.high === 0;
  }

  /** The same upper end, from 0. */
  get atMost(): Mass {
    return this.low === 0 ? this : new Mass(0, this.high, this.exponent);
  }

  /** The lower end of this, with the upper end of `other`, which is no less. */
  upTo(other: Mass): Mass {
    const low = this.low === 0 ? 0 : this.low * powerOfTwo(this.exponent - other.exponent);
    return Mass.between(low, other.high, other.exponent);
  }

  hasLowerTopThan(other: Mass): boolean {
    if (this.isZero || other.isZero) return !other.isZero;
    return this.exponent === other.exponent ? this.high < other.high : this.exponent < other.exponent;
  }

  times(other: Mass): Mass {
    if (this === Mass.ONE || other === Mass.ONE) return this === Mass.ONE ? other : this;
    const exponent = this.exponent + other.exponent;
    return Mass.between(this.low * other.low * below(1), this.high * other.high * above(1), exponent);
  }

  plus(other: Mass): Mass {
    if (this.isZero || other.isZero) return this.isZero ? other : this;
    if (this.exponent < other.exponent) return other.plus(this);
    const scale = powerOfTwo(other.exponent - this.exponent);
    // What the scaling loses is far below the rounding of `high`, and a lower end that small is given up.
    const low = (this.low + other.low * scale) * below(1);
    return Mass.between(low, (this.high + other.high * scale) * above(1), this.exponent);
  }

  /** Nothing if the divisor may be 0. */
  over(divisor: Mass): Mass | undefined {
    if (divisor === Mass.ONE || this.isZero) return this;
    if (divisor.low === 0) return undefined;
    const exponent = this.exponent - divisor.exponent;
    return Mass.between((this.low / divisor.high) * below(1), (this.high / divisor.low) * above(1), exponent);
  }

  /** Not certified. */
  get roughly(): number {
    return this.high * powerOfTwo(this.exponent);
  }

  /** Not certified. */
  get roughWidth(): number {
    return this.high === this.low ? 0 : (this.high - this.low) * powerOfTwo(this.exponent);
  }

  get ends(): [low: Rational, high: Rational] {
    if (this.exponent < LEAST_EXPONENT) return [Rational.ZERO, fractionOf(2, LEAST_EXPONENT)];
    return [fractionOf(this.low, this.exponent), fractionOf(this.high, this.exponent)];
  }
}

function fractionOf(mantissa: number, exponent: number): Rational {
  if (mantissa === 0) return Rational.ZERO;
  const shift = 52 - exponentOf(mantissa);
  const [whole, power] = [BigInt(mantissa * powerOfTwo(shift)), exponent - shift];
  return Rational.of(whole).multiply(Rational.of(2n).power(BigInt(power)));
}

/** A positive number as a double and a power of two. The double has one rounding, and a thousandth of another. */
export function binaryOf({
  numerator,
  denominator,
}: Pick<Rational, "numerator" | "denominator">): [mantissa: number, exponent: number] {
  const [top, bottom] = [Number(numerator), Number(denominator)];
  if (Number.isSafeInteger(top) && Number.isSafeInteger(bottom)) return [top / bottom, 0];
  const shift = 4 * (numerator.toString(16).length - denominator.toString(16).length) - 80;
  const quotient = shift < 0 ? (numerator << BigInt(-shift)) / denominator : numerator / (denominator << BigInt(shift));
  return [Number(quotient), shift];
}
