/** Interval arithmetic at any precision. Every operation rounds outwards, so the result holds the true value. */

import { charge, requireBits } from "../control/meter.js";
import { abs, bitLength, floorDivide, integerRoot, max, min, productCost } from "./integers.js";
import { Rational } from "./rational.js";

/** The reals from `low * 2^shift` to `high * 2^shift`. */
export interface Interval {
  readonly low: bigint;
  readonly high: bigint;
  readonly shift: number;
}

/** An operand touches the edge of the operation's domain; more precision may help. */
export class TooCoarse {}

const ceilingDivide = (dividend: bigint, divisor: bigint): bigint => -floorDivide(-dividend, divisor);
const sizeOf = ({ low, high }: Interval): number => bitLength(abs(low) > abs(high) ? low : high);

export const point = (value: bigint): Interval => ({ low: value, high: value, shift: 0 });
export const negate = ({ low, high, shift }: Interval): Interval => ({ low: -high, high: -low, shift });

function withShift({ low, high, shift }: Interval, target: number): Interval {
  const by = BigInt(shift - target);
  return { low: low << by, high: -(-high << by), shift: target };
}

function round(interval: Interval, bits: number): Interval {
  charge(4 + 4 * productCost(bits / 64, bits / 64));
  const surplus = sizeOf(interval) - bits;
  return surplus > 0 ? withShift(interval, interval.shift + surplus) : interval;
}

export function fromRational(value: Rational, bits: number): Interval {
  const above = round(point(value.numerator), bits);
  return value.isInteger ? above : multiply(above, inverse(round(point(value.denominator), bits), bits), bits);
}

export function endsOf({ low, high, shift }: Interval): [Rational, Rational] {
  const unit = Rational.of(2n).power(BigInt(shift));
  return [Rational.of(low).multiply(unit), Rational.of(high).multiply(unit)];
}

export function add(left: Interval, right: Interval, bits: number): Interval {
  if (left.low === 0n && left.high === 0n) return right;
  if (right.low === 0n && right.high === 0n) return left;
  const shift = Math.max(left.shift + sizeOf(left), right.shift + sizeOf(right)) - bits - 2;
  const [a, b] = [withShift(left, shift), withShift(right, shift)];
  return round({ low: a.low + b.low, high: a.high + b.high, shift }, bits);
}

export function multiply(left: Interval, right: Interval, bits: number): Interval {
  const corners = [left.low * right.low, left.low * right.high, left.high * right.low, left.high * right.high];
  const low = corners.reduce(min);
  const high = corners.reduce(max);
  return round({ low, high, shift: left.shift + right.shift }, bits);
}

export function inverse(interval: Interval, bits: number): Interval {
  if (interval.low <= 0n && interval.high >= 0n) throw new TooCoarse();
  const scale = bits + sizeOf(interval);
  const one = 1n << BigInt(scale);
  return {
    low: floorDivide(one, interval.high),
    high: ceilingDivide(one, interval.low),
    shift: -scale - interval.shift,
  };
}

export function power(base: Interval, exponent: number, bits: number): Interval {
  if (exponent <= 1) return exponent === 0 ? point(1n) : base;
  const half = power(base, Math.floor(exponent / 2), bits);
  const square = multiply(half, half, bits);
  return exponent % 2 === 0 ? square : multiply(square, base, bits);
}

/** The radicand is known not to be negative, so a lower end below 0 is only rounding. */
export function root(radicand: Interval, degree: number, bits: number): Interval {
  if (radicand.high < 0n) throw new TooCoarse();
  const shift = Math.floor((radicand.shift + sizeOf(radicand)) / degree) - bits;
  const { low, high } = withShift(radicand, shift * degree);
  return { low: low > 0n ? integerRoot(low, degree) : 0n, high: integerRoot(high, degree) + 1n, shift };
}

/** Halves the argument until it is tiny, sums the Taylor series in fixed point, and squares back. */
export function exp(argument: Interval, bits: number): Interval {
  const magnitude = Math.max(0, argument.shift + sizeOf(argument));
  // Beyond this, the binary exponent of the result would not fit a double.
  if (magnitude > 48) requireBits(Infinity);
  const halvings = magnitude + Math.ceil(Math.sqrt(bits));
  const working = bits + halvings + 16;
  const { low, high } = withShift({ ...argument, shift: argument.shift - halvings }, -working);
  const taylor = (x: bigint, direction: bigint): bigint => {
    let sum = 0n;
    let k = 1n;
    for (let term = 1n << BigInt(working); term !== 0n; k++) {
      charge(2 * productCost(working / 64, working / 64));
      sum += term;
      term = ((term * x) >> BigInt(working)) / k;
      if (term === -1n) term = 0n;
    }
    // Each term is off by less than 4 units, and so is the tail.
    return sum + direction * 4n * (k + 1n);
  };
  let result: Interval = { low: taylor(low, -1n), high: taylor(high, 1n), shift: -working };
  for (let i = 0; i < halvings; i++) result = multiply(result, result, working);
  return round(result, bits);
}

/** Takes square roots until the argument is near 1, where `log x = 2 artanh((x - 1)/(x + 1))` converges fast. */
export function log(argument: Interval, bits: number): Interval {
  if (argument.low <= 0n) throw new TooCoarse();
  const ends = [argument.shift + bitLength(argument.low), argument.shift + bitLength(argument.high)];
  const roots = 4 + Math.ceil(Math.log2(2 + Math.max(...ends.map(Math.abs))));
  const working = bits + roots + 24;
  let near = argument;
  for (let i = 0; i < roots; i++) near = root(near, 2, working);
  const { low, high } = withShift(near, -working);
  const one = 1n << BigInt(working);
  const artanh = (x: bigint, direction: bigint): bigint => {
    const ratio = ((x - one) << BigInt(working)) / (x + one);
    const square = (ratio * ratio) >> BigInt(working);
    let sum = 0n;
    let k = 1n;
    for (let term = abs(ratio); term !== 0n; k += 2n) {
      charge(2 * productCost(working / 64, working / 64));
      sum += term / k;
      term = (term * square) >> BigInt(working);
    }
    return (ratio < 0n ? -sum : sum) + direction * 4n * (k + 1n);
  };
  return round({ low: artanh(low, -1n), high: artanh(high, 1n), shift: roots + 1 - working }, bits);
}
