/** Laws with a formula for each mass. Their rows grow from the mode outwards, by the ratios of neighbours. */

import { Mass } from "../numbers/mass.js";
import { chargeEntries, FLOOR, newEntries, requireRoom, TOP_EXPONENT } from "../numbers/masses.js";
import { above, below, powerOfTwo } from "../numbers/rounding.js";
import { Law, ROW_EXPONENT, type Row, type Span } from "./law.js";

export interface Shape {
  readonly support: Span;
  /** Within a step or two. */
  readonly mode: number;
  /** For a value of the support. */
  massAt(value: number): Mass;
  /** The mass of `value + 1` over that of `value`. Unless `limit` is given, it falls as `value` rises. */
  ratioAt(value: number): number;
  /** What rising ratios stay below. */
  readonly limit?: number;
  /** Of a ratio and the product with it. */
  readonly roundings: number;
}

export class UnimodalLaw extends Law {
  constructor(
    private readonly shape: Shape,
    tail: number,
  ) {
    super(tail);
  }

  override massAt(value: number): Mass {
    const { first, last } = this.shape.support;
    return value < first || value > last ? Mass.ZERO : this.shape.massAt(value);
  }

  protected list(): Row {
    const { support, roundings } = this.shape;
    const mode = Math.max(support.first, Math.min(Math.floor(this.shape.mode), support.last));
    const peak = this.shape.massAt(mode);
    const scale = powerOfTwo(peak.exponent - ROW_EXPONENT);
    const [low, high] = [peak.low * scale, peak.high * scale];
    const [earlier, before] = this.walk(mode, -1, high);
    const [later, after] = this.walk(mode, 1, high);
    const count = earlier.length + 1 + later.length;
    const entries = newEntries(count);
    const share = low / high;
    for (let index = 0; index < count; index++) {
      const offset = index - earlier.length;
      const mass = offset === 0 ? high : offset < 0 ? earlier[-offset - 1] : later[offset - 1];
      const error = Math.abs(offset) * roundings;
      const least = mass * share * below(error + 2);
      entries[2 * index] = least < FLOOR ? 0 : least;
      entries[2 * index + 1] = mass * above(error);
    }
    return { start: mode - earlier.length, entries, before, after, stray: 0, support };
  }

  /** The masses beyond `from`, and a bound on those that are left: a geometric series is above them. */
  private walk(from: number, step: 1 | -1, peak: number): [masses: number[], rest: number] {
    const { shape } = this;
    const { support, limit = 0, roundings } = shape;
    const end = step > 0 ? support.last : support.first;
    const [small, margin] = [this.tail * powerOfTwo(TOP_EXPONENT), above(roundings)];
    const masses: number[] = [];
    let rest = 0;
    for (let value = from, mass = peak; value !== end; value += step) {
      const ratio = step > 0 ? shape.ratioAt(value) : 1 / shape.ratioAt(value - 1);
      const steepest = Math.max(ratio, limit) * margin;
      if (steepest < 1 && mass * steepest <= small * (1 - steepest)) {
        rest = Math.max(2 * ((mass * steepest) / (1 - steepest)), FLOOR);
        break;
      }
      mass *= ratio;
      if ((masses.push(mass) & 0xffff) === 0) requireRoom(masses.length);
    }
    chargeEntries(8 * masses.length + 256);
    return [masses, rest];
  }
}
