/** The sampler's own exact arithmetic. It shares none with the chain, so that a slip in one shows up in the other. */
import { CredipError } from "../../../src/language/errors.js";
import type { ArithmeticOperator, Position } from "../../../src/language/written-tree.js";

/** In lowest terms, with a positive denominator, and never a safe integer. */
export type Ratio = readonly [top: bigint, bottom: bigint];
export type Rational = number | Ratio;

/** Thrown to end a run that has passed its step limit, or whose numbers have grown too large. */
export const UNFINISHED = Symbol("unfinished");

const LARGEST_BITS = 4096n;
const TOO_LARGE = 1n << LARGEST_BITS;

const size = (integer: bigint): bigint => (integer < 0n ? -integer : integer);

export function ratioOf(value: Rational): Ratio {
  return typeof value === "number" ? [BigInt(value), 1n] : value;
}

export function rational(top: bigint, bottom = 1n): Rational {
  let [common, rest] = [size(top), size(bottom)];
  if (bottom !== 1n) while (rest !== 0n) [common, rest] = [rest, common % rest];
  if (bottom < 0n) common = -common;
  const ratio: Ratio = bottom === 1n ? [top, 1n] : [top / common, bottom / common];
  if (size(ratio[0]) > TOO_LARGE || ratio[1] > TOO_LARGE) throw UNFINISHED;
  return ratio[1] === 1n && Number.isSafeInteger(Number(ratio[0])) ? Number(ratio[0]) : ratio;
}

export function isWhole(value: Rational): boolean {
  return typeof value === "number" || value[1] === 1n;
}

export function toDouble(value: Rational): number {
  if (typeof value === "number") return value;
  let [top, bottom] = value;
  while (!Number.isFinite(Number(top) + Number(bottom))) [top, bottom] = [top >> 64n, bottom >> 64n];
  return Number(top) / Number(bottom);
}

export function toText(value: Rational): string {
  return isWhole(value) ? String(ratioOf(value)[0]) : ratioOf(value).join("/");
}

/** Has the sign of `a - b`. */
export function order(a: Rational, b: Rational): number {
  if (typeof a === "number" && typeof b === "number") return a - b;
  const [[p, q], [r, s]] = [ratioOf(a), ratioOf(b)];
  return Number(p * s - r * q);
}

export function floor(value: Rational): Rational {
  if (isWhole(value)) return value;
  const [top, bottom] = ratioOf(value);
  return rational(top / bottom - (top < 0n ? 1n : 0n));
}

function raise([p, q]: Ratio, exponent: bigint, at?: Position): Rational {
  if (exponent < 0n) return calculate("/", 1, raise([p, q], -exponent), at);
  const digits = BigInt((size(p) > q ? size(p) : q).toString(2).length - 1);
  if (digits * exponent > LARGEST_BITS) throw UNFINISHED;
  return rational(p ** exponent, q ** exponent);
}

/** The result in doubles. It counts only if it is a safe integer. */
function attempt(operator: ArithmeticOperator, a: number, b: number): number {
  if (operator === "+") return a + b;
  if (operator === "-") return a - b;
  if (operator === "*") return a * b;
  if (operator === "%") return a >= 0 && b > 0 ? a % b : Number.NaN;
  return operator === "/" && a % b === 0 ? a / b : Number.NaN;
}

export function calculate(operator: ArithmeticOperator, a: Rational, b: Rational, at?: Position): Rational {
  const quick = typeof a === "number" && typeof b === "number" ? attempt(operator, a, b) : Number.NaN;
  if (Number.isSafeInteger(quick)) return quick;
  const [[p, q], [r, s]] = [ratioOf(a), ratioOf(b)];
  switch (operator) {
    case "+":
      return rational(p * s + r * q, q * s);
    case "-":
      return rational(p * s - r * q, q * s);
    case "*":
      return rational(p * r, q * s);
    case "/":
      if (r === 0n) throw new CredipError("domain", "Division by zero.", at);
      return rational(p * s, q * r);
    case "%":
      if (q !== 1n || s !== 1n || r <= 0n)
        throw new CredipError("domain", "A remainder takes integers and a modulus above 0.", at);
      return rational(p % r < 0n ? (p % r) + r : p % r);
    case "^":
      if (s !== 1n) throw new CredipError("domain", `An exponent must be an integer, not ${toText(b)}.`, at);
      return raise([p, q], r, at);
  }
}

/** A value that is stored or counts something. */
export function toNatural(value: Rational, at?: Position): Rational {
  if (order(value, 0) <= 0) return 0;
  if (isWhole(value)) return value;
  throw new CredipError("domain", `${toText(value)} is no natural number: round it with floor(…).`, at);
}
