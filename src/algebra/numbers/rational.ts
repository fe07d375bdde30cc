import { Singular } from "../control/failures.js";
import { charge } from "../control/meter.js";
import { bitLength, floorDivide, gcd, lcm, power, productCost, words } from "./integers.js";
import { gcdByRadical, joinRadicals, NO_RADICAL, radicalOf } from "./radical.js";

/** Below this, a gcd is cheaper than keeping track of radicals. */
const LONG = 1n << 53n;

/** Always in lowest terms. Sums and products cancel crosswise first, so that a gcd meets only the small operand. */
export class Rational {
  static readonly ZERO = new Rational(0n, 1n);
  static readonly ONE = new Rational(1n, 1n);

  private knownWords = 0;

  private constructor(
    readonly numerator: bigint,
    readonly denominator: bigint,
    private knownRadical: bigint | undefined = undefined,
  ) {}

  static of(numerator: bigint, denominator: bigint = 1n): Rational {
    if (denominator === 1n) return new Rational(numerator, 1n);
    if (denominator === 0n) throw new Singular("division by zero");
    const common = denominator < 0n ? -gcd(numerator, denominator) : gcd(numerator, denominator);
    if (common === 1n) return new Rational(numerator, denominator);
    return new Rational(numerator / common, denominator / common);
  }

  /** One over the least common denominator. */
  static commonUnit(values: readonly Rational[]): Rational {
    let unit = Rational.ONE;
    for (const value of values) {
      if (unit.denominator % value.denominator !== 0n)
        unit = unit.joined(value, 1n, lcm(unit.denominator, value.denominator));
    }
    return unit;
  }

  /** Reduced only at the end. Each step takes linear time if neighbours' denominators differ by short factors. */
  static sum(values: readonly Rational[]): Rational {
    let total = Rational.ZERO;
    for (const value of values) {
      const { numerator, denominator } = total;
      const quotient = value.denominator / denominator;
      const isMultiple = quotient * denominator === value.denominator;
      const shared = isMultiple ? denominator : gcd(denominator, value.denominator);
      const widening = isMultiple ? quotient : value.denominator / shared;
      const own = isMultiple ? 1n : denominator / shared;
      charge(4 * productCost(Math.max(total.words, value.words), Math.max(words(widening), words(own))));
      total = isMultiple
        ? value.joined(value, numerator * widening + value.numerator, value.denominator)
        : total.joined(value, numerator * widening + value.numerator * own, denominator * widening);
    }
    if (total.isZero) return Rational.ZERO;
    const common = total.sharedWith(total.numerator, total.denominator);
    return total.joined(total, total.numerator / common, total.denominator / common);
  }

  private get radical(): bigint {
    this.knownRadical ??= radicalOf(this.denominator);
    return this.knownRadical;
  }

  /** A fraction in lowest terms, whose denominator divides a power of the product of the two operands'. */
  private joined(other: Rational, numerator: bigint, denominator: bigint): Rational {
    return new Rational(
      numerator,
      denominator,
      denominator < LONG ? undefined : joinRadicals(this.radical, other.radical),
    );
  }

  /** The gcd of a number and a divisor of the denominator. */
  private sharedWith(value: bigint, divisor: bigint): bigint {
    return divisor < LONG || (value < LONG && value > -LONG)
      ? gcd(value, divisor)
      : gcdByRadical(value, divisor, this.radical);
  }

  get isZero(): boolean {
    return this.numerator === 0n;
  }

  get isOne(): boolean {
    return this.numerator === 1n && this.denominator === 1n;
  }

  get isInteger(): boolean {
    return this.denominator === 1n;
  }

  get sign(): number {
    return this.numerator > 0n ? 1 : this.numerator < 0n ? -1 : 0;
  }

  /** The size in 64-bit words, roughly. */
  get words(): number {
    this.knownWords ||= Math.max(words(this.numerator), words(this.denominator));
    return this.knownWords;
  }

  add(other: Rational): Rational {
    if (this.numerator === 0n) return other;
    if (other.numerator === 0n) return this;
    if (this.denominator === 1n && other.denominator === 1n) return new Rational(this.numerator + other.numerator, 1n);
    charge(2 * productCost(this.words, other.words));
    const same = this.denominator === other.denominator;
    const shared = same ? this.denominator : gcd(this.denominator, other.denominator);
    const left = same ? 1n : this.denominator / shared;
    const total = same
      ? this.numerator + other.numerator
      : this.numerator * (other.denominator / shared) + other.numerator * left;
    if (total === 0n) return Rational.ZERO;
    const common = this.sharedWith(total, shared);
    if (common === 1n) return this.joined(other, total, same ? shared : left * other.denominator);
    return this.joined(other, total / common, left * (other.denominator / common));
  }

  subtract(other: Rational): Rational {
    return this.add(other.negate());
  }

  multiply(other: Rational): Rational {
    if (this.isOne || other.numerator === 0n) return other;
    if (other.isOne || this.numerator === 0n) return this;
    const isSmall = this.words + other.words === 2;
    if (isSmall && this.isInteger && other.isInteger) return new Rational(this.numerator * other.numerator, 1n);
    charge(2 * productCost(this.words, other.words));
    return this.timesCancelled(other, other.sharedWith(this.numerator, other.denominator));
  }

  /** The product with each value. Where the denominator has no radical, one long gcd serves them all. */
  timesEach(values: readonly Rational[]): Rational[] {
    const { denominator } = this;
    if (denominator < LONG || this.radical !== NO_RADICAL) return values.map((value) => value.multiply(this));
    let product = 1n;
    for (const value of values) {
      charge(6 * productCost(this.words, value.words));
      if (!value.isZero) product = (product * value.numerator) % denominator;
    }
    // What a numerator shares with the denominator divides this.
    const shared = gcd(product, denominator);
    return values.map((value) => (value.isZero ? value : value.timesCancelled(this, gcd(value.numerator, shared))));
  }

  /** `first` is the gcd of this numerator and the other's denominator. */
  private timesCancelled(other: Rational, first: bigint): Rational {
    const second = this.sharedWith(other.numerator, this.denominator);
    if (first === 1n && second === 1n) {
      return this.joined(other, this.numerator * other.numerator, this.denominator * other.denominator);
    }
    const numerator = (this.numerator / first) * (other.numerator / second);
    return this.joined(other, numerator, (this.denominator / second) * (other.denominator / first));
  }

  divide(other: Rational): Rational {
    return this.multiply(other.inverse());
  }

  /** `1 - this`, which needs no gcd. */
  complement(): Rational {
    return new Rational(this.denominator - this.numerator, this.denominator, this.knownRadical);
  }

  negate(): Rational {
    return new Rational(-this.numerator, this.denominator, this.knownRadical);
  }

  inverse(): Rational {
    if (this.numerator === 0n) throw new Singular("division by zero");
    if (this.numerator < 0n) return new Rational(-this.denominator, -this.numerator);
    return new Rational(this.denominator, this.numerator);
  }

  power(exponent: bigint): Rational {
    if (exponent < 0n) return this.inverse().power(-exponent);
    return this.joined(this, power(this.numerator, exponent), power(this.denominator, exponent));
  }

  floor(): bigint {
    return this.denominator === 1n ? this.numerator : floorDivide(this.numerator, this.denominator);
  }

  ceiling(): bigint {
    return -this.negate().floor();
  }

  compare(other: Rational): number {
    const same = this.denominator === other.denominator;
    const left = same ? this.numerator : this.numerator * other.denominator;
    const right = same ? other.numerator : other.numerator * this.denominator;
    return left < right ? -1 : left > right ? 1 : 0;
  }

  equals(other: Rational): boolean {
    return this.numerator === other.numerator && this.denominator === other.denominator;
  }

  /** An approximation, for heuristics only. */
  toNumber(): number {
    if (this.words <= 8) return Number(this.numerator) / Number(this.denominator);
    const above = Math.max(0, bitLength(this.numerator) - 64);
    const below = Math.max(0, bitLength(this.denominator) - 64);
    return (Number(this.numerator >> BigInt(above)) / Number(this.denominator >> BigInt(below))) * 2 ** (above - below);
  }

  toString(): string {
    return this.denominator === 1n ? `${this.numerator}` : `${this.numerator}/${this.denominator}`;
  }
}
