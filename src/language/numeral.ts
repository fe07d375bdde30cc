/** Numbers as they are written, in both directions. */
import { type Limits, limitError } from "./limits.js";
import type { ExpressionOf, Position } from "./tree.js";

const BITS_PER_DIGIT = Math.log2(10);
/** A double holds it. */
const SMALL_INTEGER = /^\d{1,15}$/;
/** The commonest numbers by far, which need not be allocated each time. */
const BIT = [0n, 1n];

/** `text` is digits with an optional fraction and exponent. */
export function readNumeral(text: string, at: Position, limits: Limits): ExpressionOf<"number"> & { at: Position } {
  if (SMALL_INTEGER.test(text)) {
    const small = Number(text);
    return { kind: "number", numerator: small < 2 ? BIT[small] : BigInt(small), denominator: 1n, at };
  }
  const [whole, fraction = ""] = text.split(/e/i)[0].split(".");
  const shift = exponentOf(text) - fraction.length;
  if (Math.max(whole.length + fraction.length + Math.max(shift, 0), -shift) * BITS_PER_DIGIT > limits.bits) {
    throw limitError("bits", `This number needs more than ${limits.bits} bits.`, at);
  }
  const digits = BigInt(whole + fraction);
  if (shift >= 0) return { kind: "number", numerator: digits * 10n ** BigInt(shift), denominator: 1n, at };
  const common = powerDividing(digits, 2n, -shift) * powerDividing(digits, 5n, -shift);
  return { kind: "number", numerator: digits / common, denominator: 10n ** BigInt(-shift) / common, at };
}

export function exponentOf(text: string): number {
  const index = text.search(/e/i);
  return index < 0 ? 0 : Number(text.slice(index + 1));
}

/** A number that no decimal gives is written as a division. */
export function writeNumeral({ numerator, denominator }: ExpressionOf<"number">): string {
  if (denominator === 1n) return String(numerator);
  const places = denominator.toString(2).length;
  const scaled = numerator * 10n ** BigInt(places);
  if (scaled % denominator !== 0n) return `(${numerator}/${denominator})`;
  const digits = String(scaled / denominator).padStart(places + 1, "0");
  let end = digits.length;
  while (end > digits.length - places + 1 && digits[end - 1] === "0") end--;
  return `${digits.slice(0, -places)}.${digits.slice(-places, end)}`;
}

/** The largest power of `prime` that divides `value`, with an exponent of at most `most`, found bit by bit. */
function powerDividing(value: bigint, prime: bigint, most: number): bigint {
  if (value % prime !== 0n) return 1n;
  let exponent = 0;
  for (let step = 2 ** Math.floor(Math.log2(most)); step >= 1; step /= 2) {
    if (exponent + step <= most && value % prime ** BigInt(exponent + step) === 0n) exponent += step;
  }
  return prime ** BigInt(exponent);
}
