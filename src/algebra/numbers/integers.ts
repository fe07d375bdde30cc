import { charge, requireBits } from "../control/meter.js";

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const WORD = 1n << 64n;
const NEGATIVE_WORD = -WORD;
/** Each longer number gets fresh memory from the system, which costs more than a pass over it. */
const UNCACHED_BITS = 1 << 20;
/** `LADDER[k]` has `2^k` words. A comparison looks at lengths first, so it sizes a number without reading it. */
const LADDER: bigint[] = [WORD];

export const abs = (value: bigint): bigint => (value < 0n ? -value : value);

export const min = (left: bigint, right: bigint): bigint => (left - right < 0n ? left : right);
export const max = (left: bigint, right: bigint): bigint => (left - right > 0n ? left : right);

/** The number of 64-bit words, rounded up to a power of two. */
export function words(value: bigint): number {
  if (value < WORD && value > NEGATIVE_WORD) return 1;
  const size = abs(value);
  let step = 1;
  for (; ; step++) {
    LADDER[step] ??= 1n << BigInt(64 * 2 ** step);
    if (size < LADDER[step]) break;
  }
  requireBits(32 * 2 ** step);
  return 2 ** step;
}

/** The work of multiplying numbers of these sizes; long ones use Karatsuba's method or better. */
export function productCost(leftWords: number, rightWords: number): number {
  const short = Math.min(leftWords, rightWords);
  const long = Math.max(leftWords, rightWords);
  return 1 + (long * (short <= 32 ? short + 2 : 6 * Math.sqrt(short))) / 96;
}

export function bitLength(value: bigint): number {
  if (value === 0n) return 0;
  const digits = abs(value).toString(16);
  return 4 * digits.length + 28 - Math.clz32(Number.parseInt(digits[0], 16));
}

export function smallGcd(left: number, right: number): number {
  let a = left;
  let b = right;
  while (b !== 0) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

export function gcd(left: bigint, right: bigint): bigint {
  if (left === 1n || right === 1n) return 1n;
  if (left <= SAFE && right <= SAFE && left >= 0n && right >= 0n) {
    const common = smallGcd(Number(left), Number(right));
    return common === 1 ? 1n : BigInt(common);
  }
  let a = abs(left);
  let b = abs(right);
  if (a < b) [a, b] = [b, a];
  if (b > SAFE) [a, b] = lehmer(a, b);
  if (b === 0n) return a;
  return BigInt(smallGcd(Number(b), Number(a > SAFE ? a % b : a)));
}

/** Lehmer's algorithm: runs Euclid's on the leading 50 bits in doubles, and applies the steps all at once. */
function lehmer(larger: bigint, smaller: bigint): [bigint, bigint] {
  charge(productCost(words(larger), words(smaller)));
  let a = smaller;
  let b = larger % smaller;
  let bits = b > SAFE ? bitLength(a) : 0;
  while (b > SAFE) {
    charge(4 + bits / (bits > UNCACHED_BITS ? 300 : 1000));
    let x = Number(a >> BigInt(bits - 50));
    if (x < 2 ** 49) {
      bits = x === 0 ? bitLength(a) : bits - 50 + Math.floor(Math.log2(x)) + 1;
      x = Number(a >> BigInt(bits - 50));
    }
    let y = Number(b >> BigInt(bits - 50));
    let [p, q, r, s] = [1, 0, 0, 1];
    while (y + r !== 0 && y + s !== 0) {
      const quotient = Math.floor((x + p) / (y + r));
      if (quotient !== Math.floor((x + q) / (y + s))) break;
      const nextR = p - quotient * r;
      const nextS = q - quotient * s;
      const nextY = x - quotient * y;
      p = r;
      q = s;
      x = y;
      r = nextR;
      s = nextS;
      y = nextY;
    }
    const next = q === 0 ? a % b : BigInt(r) * a + BigInt(s) * b;
    a = q === 0 ? b : BigInt(p) * a + BigInt(q) * b;
    b = next;
  }
  return [a, b];
}

export function lcm(left: bigint, right: bigint): bigint {
  return left === right ? left : (left / gcd(left, right)) * right;
}

export function floorDivide(dividend: bigint, divisor: bigint): bigint {
  const quotient = dividend / divisor;
  return dividend < 0n !== divisor < 0n && quotient * divisor !== dividend ? quotient - 1n : quotient;
}

export function modulo(dividend: bigint, modulus: bigint): bigint {
  const rest = dividend % modulus;
  return rest < 0n ? rest + modulus : rest;
}

/** Checks the size of the result before computing it. */
export function power(base: bigint, exponent: bigint): bigint {
  if (exponent === 0n || base === 1n) return 1n;
  if (exponent === 2n && words(base) === 1) return base * base;
  if (base === 0n) return 0n;
  if (base === -1n) return exponent % 2n === 0n ? 1n : -1n;
  const size = abs(base);
  const bits = (size <= SAFE ? Math.log2(Number(size)) : bitLength(size)) * Number(exponent);
  requireBits(bits);
  charge(productCost(bits / 64, bits / 64));
  return base ** exponent;
}

/** The largest integer whose `degree`-th power is at most `value`. */
export function integerRoot(value: bigint, degree: number): bigint {
  if (value < 2n) return value;
  const order = BigInt(degree);
  let guess = 1n << BigInt(Math.ceil(bitLength(value) / degree));
  for (;;) {
    charge(productCost(words(value), words(guess)));
    const next = ((order - 1n) * guess + value / guess ** (order - 1n)) / order;
    if (next >= guess) return guess;
    guess = next;
  }
}

const TRIAL_BOUND = 1000n;

/** Powers of the primes below 1000, then whatever is left, which need not be prime. */
export function smallFactors(value: bigint): [bigint, number][] {
  const factors: [bigint, number][] = [];
  let rest = value;
  for (let prime = 2n; prime < TRIAL_BOUND && prime * prime <= rest; prime += prime === 2n ? 1n : 2n) {
    let count = 0;
    for (; rest % prime === 0n; count++) {
      charge(words(rest) / 8);
      rest /= prime;
    }
    if (count > 0) factors.push([prime, count]);
  }
  if (rest > 1n) factors.push([rest, 1]);
  return factors;
}
