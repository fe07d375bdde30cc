/** Exact probabilities, each stored once and known by a number. A model with millions of transitions has few. */

import { charge } from "../../algebra/control/meter.js";
import { smallGcd } from "../../algebra/numbers/integers.js";
import { Rational } from "../../algebra/numbers/rational.js";
import { binaryOf } from "../../tables/numbers/mass.js";
import { powerOfTwo } from "../../tables/numbers/rounding.js";
import { Rows } from "./rows.js";

export type Weight = number;

export const CERTAIN: Weight = 0;

/** A smaller weight is 0 as a double. */
export const LEAST_DOUBLE = powerOfTwo(-900);

const RECENT = 256;

export class Fractions {
  /** A numerator and a denominator. A long fraction has its place in `long`, and 0. */
  private readonly rows = new Rows(2);
  private readonly row = new Float64Array(2);
  private readonly long: Rational[] = [];
  private readonly longByDigits = new Map<string, Weight>();
  private longBytes = 0;
  /** Two factors and their product, by hash. */
  private readonly recent = new Int32Array(3 * RECENT);

  constructor() {
    this.short(1, 1);
  }

  get size(): number {
    return this.rows.size;
  }

  get bytes(): number {
    return this.rows.bytes + this.longBytes;
  }

  of(value: Rational): Weight {
    const [top, bottom] = [Number(value.numerator), Number(value.denominator)];
    if (areSafe(top, bottom)) return this.short(top, bottom);
    charge(8 + value.words);
    const digits = `${value.numerator.toString(32)}/${value.denominator.toString(32)}`;
    let weight = this.longByDigits.get(digits);
    if (weight === undefined) {
      weight = this.short(this.long.push(value) - 1, 0);
      this.longByDigits.set(digits, weight);
      this.longBytes += 200 + 2 * digits.length;
    }
    return weight;
  }

  exactly(weight: Weight): Rational {
    const [top, bottom] = [this.rows.at(weight, 0), this.rows.at(weight, 1)];
    return bottom === 0 ? this.long[top] : Rational.of(BigInt(top), BigInt(bottom));
  }

  /** By weight. Each is rounded once, or is below `LEAST_DOUBLE` and given as 0. */
  doubles(): Float64Array {
    return Float64Array.from({ length: this.size }, (_, weight) => {
      const [top, bottom] = [this.rows.at(weight, 0), this.rows.at(weight, 1)];
      if (bottom !== 0) return top / bottom;
      const [mantissa, exponent] = binaryOf(this.long[top]);
      const double = mantissa * powerOfTwo(exponent);
      return double < LEAST_DOUBLE / 2 ? 0 : double;
    });
  }

  multiply(left: Weight, right: Weight): Weight {
    if (left === CERTAIN || right === CERTAIN) return left + right;
    const { recent } = this;
    const place = 3 * ((Math.imul(left, 31) + right) & (RECENT - 1));
    if (recent[place] === left && recent[place + 1] === right) return recent[place + 2];
    const product = this.product(left, right);
    recent[place] = left;
    recent[place + 1] = right;
    recent[place + 2] = product;
    return product;
  }

  times(weight: Weight, count: number): Weight {
    return count === 1 ? weight : this.multiply(weight, this.short(count, 1));
  }

  add(left: Weight, right: Weight): Weight {
    const { rows } = this;
    const [first, second] = [rows.at(left, 1), rows.at(right, 1)];
    const shared = smallGcd(first, second);
    const top = rows.at(left, 0) * (second / shared) + rows.at(right, 0) * (first / shared);
    return this.reduced(top, first * (second / shared)) ?? this.of(this.exactly(left).add(this.exactly(right)));
  }

  private product(left: Weight, right: Weight): Weight {
    const { rows } = this;
    return (
      this.reduced(rows.at(left, 0) * rows.at(right, 0), rows.at(left, 1) * rows.at(right, 1)) ??
      this.of(this.exactly(left).multiply(this.exactly(right)))
    );
  }

  /** Nothing if an operand was long, or the result may have been rounded. */
  private reduced(top: number, bottom: number): Weight | undefined {
    charge(1);
    if (bottom === 0 || !areSafe(top, bottom)) return undefined;
    const shared = smallGcd(top, bottom);
    return this.short(top / shared, bottom / shared);
  }

  private short(top: number, bottom: number): Weight {
    this.row[0] = top;
    this.row[1] = bottom;
    return this.rows.numberOf(this.row);
  }
}

const areSafe = (top: number, bottom: number): boolean => Number.isSafeInteger(top) && Number.isSafeInteger(bottom);
