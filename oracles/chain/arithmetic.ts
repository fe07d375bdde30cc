/** The two kinds of number in which a chain is solved. */
import type Fraction from "fraction.js";
import { bitLength, difference, dyadic, ONE, product, reciprocal, sum, total, ZERO } from "../numbers/fractions.js";
import { type Possibility, SCALE, SCALED_ONE } from "./distributions/possibilities.js";

/** No operation gives more than the true result, and each grows with its operands: so results are lower bounds. */
export interface Arithmetic<Mass> {
  readonly zero: Mass;
  readonly one: Mass;
  /** The work that may still be done. */
  allowance: number;
  of(outcome: Possibility): Mass;
  ofInteger(integer: bigint): Mass;
  plus(a: Mass, b: Mass): Mass;
  total(masses: readonly Mass[]): Mass;
  times(a: Mass, b: Mass): Mass;
  /** `1 + p + p^2 + …`, for `p` below 1. */
  star(p: Mass): Mass;
  toFraction(mass: Mass): Fraction;
}

/** The exact fractions have outgrown the budget. */
export class TooLong extends Error {}

const SHORT = 1n << 64n;

export class Exact implements Arithmetic<Fraction> {
  readonly zero = ZERO;
  readonly one = ONE;

  constructor(public allowance: number) {}

  of(outcome: Possibility): Fraction {
    return outcome.exact as Fraction;
  }

  ofInteger(integer: bigint): Fraction {
    return dyadic(integer, 0);
  }

  plus(a: Fraction, b: Fraction): Fraction {
    this.charge(a, b);
    return sum(a, b);
  }

  total(masses: readonly Fraction[]): Fraction {
    return total(masses);
  }

  times(a: Fraction, b: Fraction): Fraction {
    this.charge(a, b);
    return b.n === b.d ? a : product(a, b);
  }

  star(p: Fraction): Fraction {
    return reciprocal(difference(ONE, p));
  }

  toFraction(mass: Fraction): Fraction {
    return mass;
  }

  /** About the cost of Euclid's algorithm on the two denominators. */
  private charge(a: Fraction, b: Fraction): void {
    if (a.d < SHORT && b.d < SHORT) this.allowance -= 1;
    else {
      const [left, right] = [bitLength(a.d), bitLength(b.d)];
      this.allowance -= (1 + Math.min(left, right) / 16) * (1 + Math.max(left, right) / 512);
    }
    if (this.allowance <= 0) throw new TooLong();
  }
}

const SHIFT = BigInt(SCALE);

/** Multiples of `2^-SCALE`. */
export class RoundedDown implements Arithmetic<bigint> {
  readonly zero = 0n;
  readonly one = SCALED_ONE;

  constructor(public allowance: number) {}

  of(outcome: Possibility): bigint {
    return outcome.scaled;
  }

  ofInteger(integer: bigint): bigint {
    return integer << SHIFT;
  }

  plus(a: bigint, b: bigint): bigint {
    return a + b;
  }

  total(masses: readonly bigint[]): bigint {
    return masses.reduce((sum, mass) => sum + mass, 0n);
  }

  times(a: bigint, b: bigint): bigint {
    this.allowance--;
    return (a * b) >> SHIFT;
  }

  star(p: bigint): bigint {
    return (SCALED_ONE << SHIFT) / (SCALED_ONE - p);
  }

  toFraction(mass: bigint): Fraction {
    return dyadic(mass, -SCALE);
  }
}
