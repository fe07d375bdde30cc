import { rationalToDecimal } from "../forms/decimal.js";
import type { Form } from "../forms/form.js";
import { Rational } from "../numbers/rational.js";
import { type Bracket, HALF } from "../polynomials/real-roots.js";

const TIGHTNESS = Rational.of(10n ** 20n);

/** A real number other than 0, known as the only zero of a form between two rationals, where the form has opposite signs. */
export class Isolated {
  private low: Rational;
  private high: Rational;
  private readonly signBelow: number;

  constructor(
    /** It has no denominator, and no indeterminate but `symbol`. */
    readonly form: Form,
    readonly symbol: number,
    private readonly isolating: Bracket,
    private readonly signAt: (point: Rational) => number,
  ) {
    [this.low, this.high] = isolating;
    this.signBelow = signAt(this.low);
  }

  /** Ends that are at most `2^-bits` apart. */
  bracket(bits: number = 0): Bracket {
    const width = Rational.of(1n, 1n << BigInt(bits));
    while (this.high.subtract(this.low).compare(width) > 0) {
      const middle = this.low.add(this.high).multiply(HALF);
      const sign = this.signAt(middle);
      if (sign !== -this.signBelow) this.low = middle;
      if (sign !== this.signBelow) this.high = middle;
    }
    return [this.low, this.high];
  }

  /** Close ends for printing: decimals, unless rounding them might take in another zero. */
  ends(): [lower: string, upper: string] {
    let [low, high] = this.bracket();
    const isTight = (): boolean =>
      high
        .subtract(low)
        .multiply(TIGHTNESS)
        .compare(low.sign < 0 ? low.negate() : low) <= 0;
    for (let bits = 72; !isTight(); bits += 32) [low, high] = this.bracket(bits);
    const slack = Rational.of(BigInt(low.sign || 1), 10n ** 16n).multiply(low.add(high));
    const [from, to] = this.isolating;
    if (low.subtract(slack).compare(from) < 0 || high.add(slack).compare(to) > 0) return [`${low}`, `${high}`];
    return [rationalToDecimal(low, "down"), rationalToDecimal(high, "up")];
  }

  /** The zero itself, if it is a fraction whose denominator has at most `bits` bits. */
  asRational(bits: number): Rational | undefined {
    const candidate = simplestWithin(this.bracket(2 * bits + 1));
    return this.signAt(candidate) === 0 ? candidate : undefined;
  }
}

/** A fraction with the least denominator in the closed interval, by continued fractions. */
export function simplestWithin([low, high]: Bracket): Rational {
  if (low.sign <= 0 && high.sign >= 0) return Rational.ZERO;
  if (high.sign < 0) return simplestWithin([high.negate(), low.negate()]).negate();
  const ceiling = Rational.of(low.ceiling());
  if (ceiling.compare(high) <= 0) return ceiling;
  const whole = Rational.of(low.floor());
  return whole.add(simplestWithin([high.subtract(whole).inverse(), low.subtract(whole).inverse()]).inverse());
}
