/** Interval arithmetic on binary floating-point numbers of any precision. Every operation rounds outward. */
import type Fraction from "fraction.js";
import { CredipError } from "../../src/language/errors.js";
import { bitLength, floorDivide, integerRoot, numeratorOf } from "./fractions.js";

/** The reals from `low * 2^exponent` to `high * 2^exponent`. */
export class Enclosure {
  constructor(
    readonly low: bigint,
    readonly high: bigint,
    readonly exponent: number,
  ) {}

  /** Every member is smaller in size than 2 to this power. */
  get magnitude(): number {
    return bitLength(-this.low > this.high ? this.low : this.high) + this.exponent;
  }

  get holdsZero(): boolean {
    return this.low <= 0n && this.high >= 0n;
  }

  negated(): Enclosure {
    return new Enclosure(-this.high, -this.low, this.exponent);
  }

  /** Times `2^power`. */
  shifted(power: number): Enclosure {
    return new Enclosure(this.low, this.high, this.exponent + power);
  }

  withExponent(exponent: number): Enclosure {
    const shift = BigInt(exponent - this.exponent);
    return new Enclosure(this.low >> shift, -(-this.high >> shift), exponent);
  }
}

/** A sign that matters is not known at this precision. */
export class Imprecise extends CredipError {
  constructor() {
    super("limit", "A value is too close to 0 to tell its sign.");
  }
}

const UNIT = new Enclosure(1n, 1n, 0);
const LARGEST_EXPONENT = 2 ** 50;

function whole(integer: number): Enclosure {
  return new Enclosure(BigInt(integer), BigInt(integer), 0);
}

function trim(enclosure: Enclosure, precision: number): Enclosure {
  if (Math.abs(enclosure.exponent) > LARGEST_EXPONENT)
    throw new CredipError("limit", "A number is too large or too small.");
  const exponent = enclosure.magnitude - precision;
  return exponent > enclosure.exponent ? enclosure.withExponent(exponent) : enclosure;
}

export function enclosureOf(fraction: Fraction, precision: number): Enclosure {
  const shift = precision + bitLength(fraction.d) - bitLength(fraction.n);
  const numerator = numeratorOf(fraction) << BigInt(Math.max(shift, 0));
  const denominator = fraction.d << BigInt(Math.max(-shift, 0));
  const low = floorDivide(numerator, denominator);
  return new Enclosure(low, low * denominator === numerator ? low : low + 1n, -shift);
}

export function add(a: Enclosure, b: Enclosure, precision: number): Enclosure {
  const exponent = Math.max(Math.min(a.exponent, b.exponent), Math.max(a.exponent, b.exponent) - 2 * precision);
  const left = a.withExponent(exponent);
  const right = b.withExponent(exponent);
  return trim(new Enclosure(left.low + right.low, left.high + right.high, exponent), precision);
}

export function multiply(a: Enclosure, b: Enclosure, precision: number): Enclosure {
  const exponent = a.exponent + b.exponent;
  if (a.low >= 0n && b.low >= 0n) return trim(new Enclosure(a.low * b.low, a.high * b.high, exponent), precision);
  const corners = [a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high];
  let [low, high] = [corners[0], corners[0]];
  for (const corner of corners) {
    if (corner < low) low = corner;
    else if (corner > high) high = corner;
  }
  return trim(new Enclosure(low, high, exponent), precision);
}

export function invert(a: Enclosure, precision: number): Enclosure {
  if (a.holdsZero) throw new Imprecise();
  if (a.high < 0n) return invert(a.negated(), precision).negated();
  const shift = precision + bitLength(a.high);
  const unit = 1n << BigInt(shift);
  return new Enclosure(unit / a.high, unit / a.low + 1n, -shift - a.exponent);
}

/** The part of `a` below 0 is taken for rounding error. */
export function squareRoot(a: Enclosure, precision: number): Enclosure {
  const { low, high, exponent } = a.withExponent(2 * Math.floor(a.exponent / 2) - 2 * precision);
  return trim(new Enclosure(low > 0n ? integerRoot(low, 2n) : 0n, integerRoot(high, 2n) + 1n, exponent / 2), precision);
}

/** Adds the tail of a series whose terms after `last` add up to no more than it in size. */
function withTail(partialSum: Enclosure, last: Enclosure, precision: number): Enclosure {
  return add(partialSum, new Enclosure(-1n, 1n, last.magnitude), precision);
}

function divideByWhole({ low, high, exponent }: Enclosure, divisor: number): Enclosure {
  const by = BigInt(divisor);
  return new Enclosure(floorDivide(low << 32n, by), -floorDivide(-high << 32n, by), exponent - 32);
}

const MOST_REMEMBERED = 2000;

/** The closed forms of one program ask for the same few values again and again. */
function remembering(compute: (a: Enclosure, precision: number) => Enclosure): typeof compute {
  const known = new Map<string, Enclosure>();
  return (a, precision) => {
    const key = `${a.low.toString(16)} ${a.high - a.low} ${a.exponent} ${precision}`;
    const result = known.get(key) ?? compute(a, precision);
    if (known.size >= MOST_REMEMBERED) known.clear();
    known.set(key, result);
    return result;
  };
}

/** Taylor's series on a small fraction of the argument, then squaring. */
export const exponential = remembering((a, precision) => {
  if (a.magnitude > 48) throw new CredipError("limit", "The argument of exp is too large.");
  const halvings = Math.max(0, a.magnitude + 8);
  const working = precision + halvings + 16;
  const small = a.shifted(-halvings);
  let result = UNIT;
  let term = UNIT;
  for (let k = 1; term.magnitude > -working; k++) {
    term = divideByWhole(multiply(term, small, working), k);
    result = add(result, term, working);
  }
  result = withTail(result, term, working);
  for (let k = 0; k < halvings; k++) result = multiply(result, result, working);
  return trim(result, precision);
});

/** `log(a) = 2 artanh((a - 1) / (a + 1))`, for `a` between 1/2 and 2. */
const logarithmNearOne = remembering((a, precision) => {
  const z = multiply(add(a, UNIT.negated(), precision), invert(add(a, UNIT, precision), precision), precision);
  if (z.magnitude > -1) throw new Imprecise();
  const square = multiply(z, z, precision);
  let result = z;
  let power = z;
  for (let k = 3; power.magnitude > -precision; k += 2) {
    power = multiply(power, square, precision);
    result = add(result, divideByWhole(power, k), precision);
  }
  return withTail(result, power, precision).shifted(1);
});

export function logarithm(a: Enclosure, precision: number): Enclosure {
  if (a.low <= 0n) throw new Imprecise();
  const working = precision + 16;
  const doublings = a.magnitude;
  const rest = logarithmNearOne(a.shifted(-doublings), working);
  if (doublings === 0) return trim(rest, precision);
  return add(rest, multiply(whole(doublings), logarithmNearOne(whole(2), working), working), precision);
}
