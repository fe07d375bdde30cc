/** What is known of a value: its extent, and majorants with `-below <= value <= above`. */
import { RealExtent } from "./extent.js";
import type { Fuel } from "./fuel.js";
import { eitherOf, type Majorant, ofConstant, ofVariable, productOf, sumOf, UNBOUNDED } from "./majorant.js";

const HIGHEST_POWER = 64;
const unbounded = (): Majorant => UNBOUNDED;

export class Envelope {
  readonly above: Majorant;
  readonly below: Majorant;

  /** A finite end of the extent serves as the majorant, because it depends on no variable. */
  constructor(
    readonly extent: RealExtent,
    private readonly fuel: Fuel,
    above = unbounded,
    below = unbounded,
    /** Known of a quotient, so that `geometric(1 / (n + 1))` has a mean of at most `n + 1`. */
    private readonly reciprocal?: () => Envelope,
  ) {
    this.above = extent.high < Infinity ? ofConstant(extent.high) : above();
    this.below = extent.low > -Infinity ? ofConstant(-extent.low) : below();
  }

  static ofVariable(name: string, extent: RealExtent, fuel: Fuel): Envelope {
    return new Envelope(extent, fuel, () => ofVariable(name));
  }

  /** Bounds the absolute value. */
  get size(): Majorant {
    return sumOf(this.above, this.below);
  }

  /** For the same value, where it is cut off at 0 or is an error outside the extent. */
  narrowedTo(extent: RealExtent): Envelope {
    return new Envelope(
      extent,
      this.fuel,
      () => this.above,
      () => this.below,
      this.reciprocal,
    );
  }

  negated(): Envelope {
    return new Envelope(
      this.extent.negated(),
      this.fuel,
      () => this.below,
      () => this.above,
    );
  }

  plus(other: Envelope): Envelope {
    const above = (): Majorant => sumOf(this.above, other.above);
    return new Envelope(this.extent.plus(other.extent), this.fuel, above, () => sumOf(this.below, other.below));
  }

  complement(): Envelope {
    return this.negated().plus(this.constant(RealExtent.ONE));
  }

  times(other: Envelope, extent = this.extent.times(other.extent)): Envelope {
    const crossed = (a: Majorant, b: Majorant) => (): Majorant =>
      sumOf(productOf(this.above, a, this.fuel), productOf(this.below, b, this.fuel));
    return new Envelope(extent, this.fuel, crossed(other.above, other.below), crossed(other.below, other.above));
  }

  over(divisor: Envelope): Envelope {
    this.fuel.burn();
    const inverse = divisor.reciprocal?.() ?? this.constant(RealExtent.ONE.over(divisor.extent));
    const extent = this.extent.over(divisor.extent);
    const { above, below } = this.times(inverse, extent);
    return new Envelope(
      extent,
      this.fuel,
      () => above,
      () => below,
      () => divisor.over(this),
    );
  }

  modulo(modulus: Envelope): Envelope {
    const larger = this.extent.low >= 0 ? this : modulus;
    return new Envelope(this.extent.modulo(modulus.extent), this.fuel, () => larger.above);
  }

  power(exponent: RealExtent): Envelope {
    const extent = this.extent.power(exponent);
    if (extent.isFinite || exponent.low < 0 || exponent.high > HIGHEST_POWER) return this.constant(extent);
    // `|x|^k <= 1 + |x|^n` for `0 <= k <= n`.
    const highest = (): Majorant => this.sizeToThe(Math.ceil(exponent.high));
    const size = exponent.integer === undefined ? () => sumOf(ofConstant(1), highest()) : highest;
    return new Envelope(extent, this.fuel, size, size);
  }

  floor(): Envelope {
    return new Envelope(
      this.extent.floor(),
      this.fuel,
      () => this.above,
      () => sumOf(this.below, ofConstant(1)),
    );
  }

  /** One of the two, chosen before either is evaluated. */
  or(other: Envelope): Envelope {
    const above = (): Majorant => eitherOf(this.above, other.above);
    return new Envelope(this.extent.hull(other.extent), this.fuel, above, () => eitherOf(this.below, other.below));
  }

  /** For a value in `extent` that is one of the two, chosen after both are evaluated. */
  orLater(other: Envelope, extent: RealExtent): Envelope {
    const above = (): Majorant => sumOf(this.above, other.above);
    return new Envelope(extent, this.fuel, above, () => sumOf(this.below, other.below));
  }

  private constant(extent: RealExtent): Envelope {
    return new Envelope(extent, this.fuel);
  }

  private sizeToThe(exponent: number): Majorant {
    if (exponent <= 1) return exponent === 0 ? ofConstant(1) : this.size;
    const half = this.sizeToThe(exponent >> 1);
    const square = productOf(half, half, this.fuel);
    return exponent % 2 === 0 ? square : productOf(square, this.size, this.fuel);
  }
}
