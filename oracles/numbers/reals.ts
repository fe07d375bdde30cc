/** Real numbers: fractions for as long as the operations allow, and enclosures after that. */
import type Fraction from "fraction.js";
import { CredipError } from "../../src/language/errors.js";
import { DEFAULT_LIMITS } from "../../src/language/limits.js";
import * as enclosures from "./enclosures.js";
import { Enclosure } from "./enclosures.js";
import {
  bitsOf,
  coprime,
  dyadic,
  type Interval,
  integerRoot,
  negative,
  numeratorOf,
  ONE,
  product,
  reciprocal,
  sum,
  ZERO,
} from "./fractions.js";

export type Real = Fraction | Enclosure;

export function isZero(real: Real): boolean {
  return !(real instanceof Enclosure) && real.n === 0n;
}

export function mayBeZero(real: Real): boolean {
  return real instanceof Enclosure ? real.holdsZero : real.n === 0n;
}

export function isSurelyNegative(real: Real): boolean {
  return real instanceof Enclosure ? real.high < 0n : numeratorOf(real) < 0n;
}

export function negate(real: Real): Real {
  return real instanceof Enclosure ? real.negated() : negative(real);
}

export function intervalOf(real: Real): Interval {
  if (!(real instanceof Enclosure)) return { lower: real, upper: real };
  if (real.magnitude > DEFAULT_LIMITS.bits) throw new CredipError("limit", "A number is too large.");
  const { low, high, exponent } = real.exponent < -DEFAULT_LIMITS.bits ? real.withExponent(-DEFAULT_LIMITS.bits) : real;
  return { lower: dyadic(low, exponent), upper: dyadic(high, exponent) };
}

/** The largest integer that is surely at most `real * 2^bits`. */
export function scaledDown(real: Real, bits: number): bigint {
  if (real instanceof Enclosure) return real.low << BigInt(real.exponent + bits);
  return (numeratorOf(real) << BigInt(bits)) / real.d;
}

export class Reals {
  /** Enclosures keep `precision` bits. A fraction of more than `exactBits` bits becomes an enclosure. */
  constructor(
    readonly precision: number,
    readonly exactBits: number,
  ) {}

  add(a: Real, b: Real): Real {
    if (!(a instanceof Enclosure || b instanceof Enclosure)) return this.kept(sum(a, b));
    if (isZero(a)) return b;
    return isZero(b) ? a : enclosures.add(this.enclosed(a), this.enclosed(b), this.precision);
  }

  subtract(a: Real, b: Real): Real {
    return this.add(a, negate(b));
  }

  multiply(a: Real, b: Real): Real {
    if (!(a instanceof Enclosure || b instanceof Enclosure)) return this.kept(product(a, b));
    return isZero(a) || isZero(b) ? ZERO : enclosures.multiply(this.enclosed(a), this.enclosed(b), this.precision);
  }

  invert(a: Real): Real {
    if (isZero(a)) throw new CredipError("domain", "Division by zero.");
    return a instanceof Enclosure ? enclosures.invert(a, this.precision) : reciprocal(a);
  }

  divide(a: Real, b: Real): Real {
    return this.multiply(a, this.invert(b));
  }

  exp(a: Real): Real {
    return isZero(a) ? ONE : enclosures.exponential(this.enclosed(a), this.precision);
  }

  log(a: Real): Real {
    if (isZero(a) || isSurelyNegative(a)) throw new CredipError("domain", "`log` needs a positive argument.");
    return !(a instanceof Enclosure) && a.equals(ONE) ? ZERO : enclosures.logarithm(this.enclosed(a), this.precision);
  }

  power(base: Real, exponent: Real): Real {
    if (exponent instanceof Enclosure) return this.exp(this.multiply(exponent, this.log(base)));
    const root = exponent.d === 1n ? base : this.root(base, exponent.d);
    return this.naturalPower(exponent.s < 0n ? this.invert(root) : root, exponent.n);
  }

  private root(base: Real, degree: bigint): Real {
    if (isSurelyNegative(base)) throw new CredipError("domain", "A root of a negative number is not real.");
    if (!(base instanceof Enclosure)) {
      const [numerator, denominator] = [integerRoot(base.n, degree), integerRoot(base.d, degree)];
      if (numerator ** degree === base.n && denominator ** degree === base.d) return coprime(numerator, denominator);
    }
    if (degree === 2n) return enclosures.squareRoot(this.enclosed(base), this.precision);
    return this.exp(this.multiply(this.log(base), coprime(1n, degree)));
  }

  private naturalPower(base: Real, exponent: bigint): Real {
    if (!(base instanceof Enclosure) && (bitsOf(base) - 1) * Number(exponent) <= this.exactBits) {
      return coprime(numeratorOf(base) ** exponent, base.d ** exponent);
    }
    const factor = this.enclosed(base);
    let result: Real = ONE;
    for (const digit of exponent.toString(2)) {
      result = this.multiply(result, result);
      if (digit === "1") result = this.multiply(result, factor);
    }
    return result;
  }

  private enclosed(real: Real): Enclosure {
    return real instanceof Enclosure ? real : enclosures.enclosureOf(real, this.precision);
  }

  private kept(fraction: Fraction): Real {
    return bitsOf(fraction) > this.exactBits ? this.enclosed(fraction) : fraction;
  }
}
