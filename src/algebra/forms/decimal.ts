import { abs, bitLength } from "../numbers/integers.js";
import * as intervals from "../numbers/interval.js";
import type { Rational } from "../numbers/rational.js";
import type { Form } from "./form.js";
import { encloseTightly } from "./numeric.js";

const DIGITS = 18;
const BITS = 72;

type Rounding = "nearest" | "down" | "up";

/** A number to 18 significant digits, off by less than one unit of the last; nothing if it cannot be told from 0. */
export function decimalOf(form: Form): string | undefined {
  if (form.isRational) return rationalToDecimal(form.scale, "nearest");
  const value = encloseTightly(form, BITS);
  if (!value) return undefined;
  // Scaling the interval, not the integers, keeps exp(-10^9) cheap.
  const tens = Math.floor((value.shift + bitLength(value.low)) * Math.log10(2));
  const bits = 3 * BITS;
  const unit = intervals.power(intervals.point(10n), Math.abs(tens), bits);
  const scaled = intervals.multiply(value, tens < 0 ? unit : intervals.inverse(unit, bits), bits);
  return rationalToDecimal(intervals.endsOf(scaled)[0], "nearest", DIGITS, tens);
}

/** `value * 10^tens` as a decimal. */
export function rationalToDecimal(
  value: Rational,
  rounding: Rounding,
  digits: number = DIGITS,
  tens: number = 0,
): string {
  if (value.isZero) return "0";
  const size = abs(value.numerator);
  let exponent = Math.floor((bitLength(size) - bitLength(value.denominator) - 1) * Math.log10(2)) - 1;
  for (;;) {
    const places = digits - 1 - exponent;
    const above = places > 0 ? size * 10n ** BigInt(places) : size;
    const below = places < 0 ? value.denominator * 10n ** BigInt(-places) : value.denominator;
    const truncated = above / below;
    const surplus = truncated.toString().length - digits;
    if (surplus > 0) {
      exponent += surplus;
      continue;
    }
    const rest = above - truncated * below;
    const away = rounding === "nearest" ? 2n * rest >= below : rest > 0n && (rounding === "up") === value.sign > 0;
    const text = (away ? truncated + 1n : truncated).toString();
    return (value.sign < 0 ? "-" : "") + layOut(text, exponent + tens + text.length - digits);
  }
}

function layOut(padded: string, exponent: number): string {
  const digits = padded.replace(/0+$/, "");
  if (exponent < -6 || exponent >= DIGITS)
    return `${digits[0]}${digits.length > 1 ? "." : ""}${digits.slice(1)}e${exponent}`;
  if (exponent < 0) return `0.${"0".repeat(-exponent - 1)}${digits}`;
  const fraction = digits.slice(exponent + 1);
  return digits.slice(0, exponent + 1).padEnd(exponent + 1, "0") + (fraction ? `.${fraction}` : "");
}
