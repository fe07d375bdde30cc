/** Interval arithmetic on doubles. A result holds every value that the operation gives without an error. */
import {
  addDown,
  addUp,
  divideDown,
  divideUp,
  expDown,
  expUp,
  logDown,
  logUp,
  multiplyDown,
  multiplyUp,
  nudgeUp,
} from "./rounding.js";

const LONGEST_PRODUCT = 170;

export class RealExtent {
  static readonly ZERO = new RealExtent(0, 0);
  static readonly ONE = new RealExtent(1, 1);
  static readonly UNIT = new RealExtent(0, 1);
  static readonly NATURALS = new RealExtent(0, Infinity);
  static readonly REALS = new RealExtent(-Infinity, Infinity);

  constructor(
    readonly low: number,
    readonly high: number,
  ) {}

  static of(value: RealExtent | number): RealExtent {
    return typeof value === "number" ? new RealExtent(value, value) : value;
  }

  static ofInteger(integer: bigint): RealExtent {
    const near = Number(integer);
    return Number.isSafeInteger(near) ? RealExtent.of(near) : new RealExtent(-nudgeUp(-near), nudgeUp(near));
  }

  /** The only value, if there is just one and it is a safe integer. */
  get integer(): number | undefined {
    return this.low === this.high && Number.isSafeInteger(this.low) ? this.low : undefined;
  }

  get isFinite(): boolean {
    return Number.isFinite(this.low) && Number.isFinite(this.high);
  }

  get holdsZero(): boolean {
    return this.low <= 0 && this.high >= 0;
  }

  holds(other: RealExtent): boolean {
    return this.low <= other.low && other.high <= this.high;
  }

  hull(other: RealExtent): RealExtent {
    return this.holds(other) ? this : new RealExtent(Math.min(this.low, other.low), Math.max(this.high, other.high));
  }

  /** Each value is moved to the nearest one in `bounds`. */
  clamped(bounds: RealExtent): RealExtent {
    if (bounds.holds(this)) return this;
    const clamp = (end: number): number => Math.min(bounds.high, Math.max(bounds.low, end));
    return new RealExtent(clamp(this.low), clamp(this.high));
  }

  /** What is stored, or used as a count. */
  natural(): RealExtent {
    const high = Math.max(0, Math.floor(this.high));
    return new RealExtent(Math.min(high, Math.max(0, Math.ceil(this.low))), high);
  }

  negated(): RealExtent {
    return new RealExtent(0 - this.high, 0 - this.low);
  }

  absolute(): RealExtent {
    return new RealExtent(Math.max(0, this.low, -this.high), Math.max(-this.low, this.high));
  }

  plus(other: RealExtent | number): RealExtent {
    const { low, high } = RealExtent.of(other);
    return new RealExtent(addDown(this.low, low), addUp(this.high, high));
  }

  minus(other: RealExtent | number): RealExtent {
    return this.plus(RealExtent.of(other).negated());
  }

  complement(): RealExtent {
    return RealExtent.ONE.minus(this);
  }

  times(other: RealExtent): RealExtent {
    const { low: a, high: b } = this;
    const { low: c, high: d } = other;
    if (a >= 0 && c >= 0) return new RealExtent(multiplyDown(a, c), multiplyUp(b, d));
    return new RealExtent(
      Math.min(multiplyDown(a, c), multiplyDown(a, d), multiplyDown(b, c), multiplyDown(b, d)),
      Math.max(multiplyUp(a, c), multiplyUp(a, d), multiplyUp(b, c), multiplyUp(b, d)),
    );
  }

  over(divisor: RealExtent): RealExtent {
    if (divisor.low < 0 && divisor.high <= 0) return this.negated().over(divisor.negated());
    if (divisor.low < 0 || divisor.high === 0) return RealExtent.REALS;
    return new RealExtent(
      divideDown(this.low, this.low >= 0 ? divisor.high : divisor.low),
      divideUp(this.high, this.high >= 0 ? divisor.low : divisor.high),
    );
  }

  modulo(modulus: RealExtent): RealExtent {
    const [m, most] = [modulus.integer, Math.max(0, addUp(modulus.high, -1))];
    const [low, high] = [Math.ceil(this.low), Math.floor(this.high)];
    if (m !== undefined && m > 0 && Number.isSafeInteger(low) && Number.isSafeInteger(high) && high - low < m) {
      const [first, last] = [low, high].map((end) => (end % m < 0 ? (end % m) + m : Math.abs(end % m)));
      if (first <= last) return new RealExtent(first, last);
    }
    return new RealExtent(0, this.low >= 0 ? Math.min(most, this.high) : most);
  }

  power(to: RealExtent | number): RealExtent {
    const exponent = RealExtent.of(to);
    const whole = exponent.integer;
    if (whole === undefined) {
      const size = this.absolute().log().times(exponent).exp();
      return this.low >= 0 ? size : size.hull(size.negated());
    }
    if (whole < 0) return RealExtent.ONE.over(this.power(-whole));
    if (whole <= 1) return whole === 0 ? RealExtent.ONE : this;
    const half = this.absolute().power(Math.floor(whole / 2));
    return whole % 2 === 0 ? half.times(half) : half.times(half).times(this);
  }

  floor(): RealExtent {
    return new RealExtent(Math.floor(this.low), Math.floor(this.high));
  }

  exp(): RealExtent {
    return new RealExtent(expDown(this.low), expUp(this.high));
  }

  log(): RealExtent {
    return new RealExtent(logDown(this.low), logUp(this.high));
  }

  factorial(): RealExtent {
    return this.falling(this);
  }

  choose(count: RealExtent): RealExtent {
    return this.falling(count).over(count.factorial());
  }

  /** `x (x - 1) … (x - count + 1)`. */
  private falling({ integer: count }: RealExtent): RealExtent {
    if (count === undefined || count > LONGEST_PRODUCT) return RealExtent.REALS;
    let product = RealExtent.ONE;
    for (let k = 0; k < count; k++) product = product.times(this.minus(k));
    return product;
  }
}
