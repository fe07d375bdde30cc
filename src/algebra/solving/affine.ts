import { gcd, lcm } from "../numbers/integers.js";
import { Rational } from "../numbers/rational.js";

/** A constant plus rational multiples of numbered unknowns. No coefficient is 0. */
export class Affine {
  static readonly ZERO = Affine.constant(Rational.ZERO);
  static readonly ONE = Affine.constant(Rational.ONE);

  constructor(
    readonly offset: Rational,
    readonly coefficients: ReadonlyMap<number, Rational>,
  ) {}

  static constant(value: Rational): Affine {
    return new Affine(value, new Map());
  }

  static integer(value: bigint): Affine {
    return Affine.constant(Rational.of(value));
  }

  static unknown(index: number): Affine {
    return new Affine(Rational.ZERO, new Map([[index, Rational.ONE]]));
  }

  get isConstant(): boolean {
    return this.coefficients.size === 0;
  }

  get isZero(): boolean {
    return this.isConstant && this.offset.isZero;
  }

  get unknowns(): number[] {
    return [...this.coefficients.keys()];
  }

  /** The least positive integer whose product with this has only integer coefficients. */
  get denominator(): bigint {
    let common = this.offset.denominator;
    for (const coefficient of this.coefficients.values()) common = lcm(common, coefficient.denominator);
    return common;
  }

  add(other: Affine, factor: Rational = Rational.ONE): Affine {
    const coefficients = new Map(this.coefficients);
    for (const [index, coefficient] of other.coefficients) {
      const sum = coefficient.multiply(factor).add(coefficients.get(index) ?? Rational.ZERO);
      if (sum.isZero) coefficients.delete(index);
      else coefficients.set(index, sum);
    }
    return new Affine(this.offset.add(other.offset.multiply(factor)), coefficients);
  }

  subtract(other: Affine): Affine {
    return this.add(other, Rational.ONE.negate());
  }

  times(factor: Rational): Affine {
    return Affine.ZERO.add(this, factor);
  }

  negate(): Affine {
    return Affine.ZERO.subtract(this);
  }

  /** Replaces the unknowns that have an image. */
  substitute(imageOf: (index: number, coefficient: Rational) => Affine | undefined): Affine {
    let result = Affine.constant(this.offset);
    for (const [index, coefficient] of this.coefficients) {
      result = result.add(imageOf(index, coefficient) ?? Affine.unknown(index), coefficient);
    }
    return result;
  }

  /** The part without the constant, at a point where unknowns that are not listed are 0. */
  slopeAlong(point: ReadonlyMap<number, Rational>): Rational {
    let sum = Rational.ZERO;
    for (const [index, value] of point) sum = sum.add(value.multiply(this.coefficients.get(index) ?? Rational.ZERO));
    return sum;
  }

  /** The strongest inequality that `this >= 0` gives where the unknowns are integers. */
  tighten(): Affine {
    if (this.isConstant) return this;
    const whole = this.times(Rational.of(this.denominator));
    const common = [...whole.coefficients.values()].reduce((shared, own) => gcd(shared, own.numerator), 0n);
    const { offset, coefficients } = whole.times(Rational.of(1n, common));
    return new Affine(Rational.of(offset.floor()), coefficients);
  }
}
