/**
 * fraction.js reduces each result by a gcd of its full size. These operations give the same fractions, but take
 * their gcds before they multiply (Knuth, TAOCP 4.5.1), which is cheap whenever one operand is small.
 */
import Fraction from "fraction.js";

/** Holds the true value. Equal ends mean that the value is known exactly. */
export interface Interval {
  readonly lower: Fraction;
  readonly upper: Fraction;
}

export const ZERO = new Fraction(0);
export const ONE = new Fraction(1);

/** The caller knows that the two are coprime and that the denominator is positive. */
export function coprime(numerator: bigint, denominator: bigint): Fraction {
  const fraction: Fraction = Object.create(Fraction.prototype);
  fraction.s = numerator < 0n ? -1n : 1n;
  fraction.n = numerator < 0n ? -numerator : numerator;
  fraction.d = denominator;
  return fraction;
}

export function numeratorOf(fraction: Fraction): bigint {
  return fraction.s < 0n ? -fraction.n : fraction.n;
}

const LARGEST_EXACT = BigInt(Number.MAX_SAFE_INTEGER);

const LONG = 1n << 256n;
const LEADING_BITS = 48;

/**
 * For `a >= b`, two shorter numbers with the same gcd (Knuth, TAOCP 4.5.2, L). The quotients come from the leading bits.
 * Their matrix has the determinant 1 or -1, so a wrong quotient would only cost time.
 */
function shortened(a: bigint, b: bigint, length: number): [bigint, bigint] {
  const shift = BigInt(length - LEADING_BITS);
  let [high, low] = [Number(a >> shift), Number(b >> shift)];
  let [aa, ab, ba, bb] = [1, 0, 0, 1];
  while (low + ba > 0 && low + bb > 0) {
    const quotient = Math.floor((high + aa) / (low + ba));
    if (quotient !== Math.floor((high + ab) / (low + bb))) break;
    [high, low, aa, ab, ba, bb] = [low, high - quotient * low, ba, bb, aa - quotient * ba, ab - quotient * bb];
  }
  return ab === 0 ? [b, a % b] : [BigInt(aa) * a + BigInt(ab) * b, BigInt(ba) * a + BigInt(bb) * b];
}

/** Euclid's algorithm. Its last steps are in doubles, which need no memory. */
function gcd(first: bigint, second: bigint): bigint {
  if (first === 1n || second === 1n) return 1n;
  let a = first;
  let b = second;
  if (a > LONG && b > LONG) {
    if (a < b) [a, b] = [b, a];
    for (let length = bitLength(a); b > LONG; [a, b] = shortened(a, b, length)) {
      const leading = Number(a >> BigInt(length - LEADING_BITS));
      length = leading > 0 ? length - LEADING_BITS + Math.floor(Math.log2(leading)) + 1 : bitLength(a);
    }
  }
  while (b > LARGEST_EXACT) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  if (b === 0n) return a;
  let x = Number(b);
  let y = Number(a > LARGEST_EXACT ? a % b : a);
  while (y > 0) {
    const rest = x % y;
    x = y;
    y = rest;
  }
  return x === 1 ? 1n : BigInt(x);
}

export function product(a: Fraction, b: Fraction): Fraction {
  if (a.n === 0n || b.n === 0n) return ZERO;
  const left = gcd(a.n, b.d);
  const right = gcd(b.n, a.d);
  const numerator = (a.n / left) * (b.n / right);
  return coprime(a.s === b.s ? numerator : -numerator, (a.d / right) * (b.d / left));
}

export function sum(a: Fraction, b: Fraction): Fraction {
  if (a.n === 0n) return b;
  if (b.n === 0n) return a;
  const shared = gcd(a.d, b.d);
  const numerator = numeratorOf(a) * (b.d / shared) + numeratorOf(b) * (a.d / shared);
  if (numerator === 0n) return ZERO;
  const common = gcd(numerator < 0n ? -numerator : numerator, shared);
  return coprime(numerator / common, (a.d / shared) * (b.d / common));
}

export function negative(a: Fraction): Fraction {
  return coprime(-numeratorOf(a), a.d);
}

export function difference(a: Fraction, b: Fraction): Fraction {
  return sum(a, negative(b));
}

/** `a` is not 0. */
export function reciprocal(a: Fraction): Fraction {
  return coprime(a.s * a.d, a.n);
}

/** The sum of many fractions, reduced once. */
export function total(fractions: Iterable<Fraction>): Fraction {
  let numerator = 0n;
  let denominator = 1n;
  for (const fraction of fractions) {
    if (denominator % fraction.d !== 0n) {
      const missing = fraction.d / gcd(fraction.d, denominator);
      numerator *= missing;
      denominator *= missing;
    }
    numerator += numeratorOf(fraction) * (denominator / fraction.d);
  }
  const isDyadic = (denominator & (denominator - 1n)) === 0n;
  return isDyadic ? dyadic(numerator, 1 - bitLength(denominator)) : new Fraction(numerator, denominator);
}

/** `mantissa * 2^exponent`. */
export function dyadic(mantissa: bigint, exponent: number): Fraction {
  if (mantissa === 0n) return ZERO;
  if (exponent >= 0) return coprime(mantissa << BigInt(exponent), 1n);
  const denominator = 1n << BigInt(-exponent);
  const lowestBit = mantissa & -mantissa;
  if (lowestBit === 1n) return coprime(mantissa, denominator);
  const common = lowestBit < denominator ? lowestBit : denominator;
  return coprime(mantissa / common, denominator / common);
}

export function bitLength(integer: bigint): number {
  const size = integer < 0n ? -integer : integer;
  const rough = Number(size);
  if (rough < 2 ** 32) return 32 - Math.clz32(rough);
  const skipped = rough < 2 ** 1000 ? Math.floor(Math.log2(rough)) - 8 : size.toString(16).length * 4 - 8;
  return skipped + 32 - Math.clz32(Number(size >> BigInt(skipped)));
}

export function bitsOf(fraction: Fraction): number {
  return bitLength(fraction.n | fraction.d);
}

/** A nearby double, also where the numerator or the denominator is too large for one. */
export function approximate(fraction: Fraction): number {
  const [numerator, denominator] = [Number(numeratorOf(fraction)), Number(fraction.d)];
  if (Number.isFinite(numerator) && Number.isFinite(denominator)) return numerator / denominator;
  const exponent = bitLength(fraction.n) - bitLength(fraction.d);
  return (Number((numeratorOf(fraction) << BigInt(64 - exponent)) / fraction.d) / 2 ** 64) * 2 ** exponent;
}

/** Rounds toward minus infinity. The denominator is positive. */
export function floorDivide(numerator: bigint, denominator: bigint): bigint {
  return numerator >= 0n ? numerator / denominator : -((denominator - 1n - numerator) / denominator);
}

/** The largest integer whose power of this degree is at most `radicand`, by Newton's method. */
export function integerRoot(radicand: bigint, degree: bigint): bigint {
  if (radicand < 2n) return radicand;
  const bits = BigInt(bitLength(radicand));
  if (degree >= bits) return 1n;
  let root = 1n << (bits / degree + 1n);
  for (;;) {
    const next = ((degree - 1n) * root + radicand / root ** (degree - 1n)) / degree;
    if (next >= root) return root;
    root = next;
  }
}
