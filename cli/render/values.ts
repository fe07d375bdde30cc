/** Values, for a person. */
import type { ExactValue, IntervalValue, Solution, Value } from "../../src/contract/answers.js";
import { evaluateConstant } from "../../src/language/constant.js";
import { CredipError } from "../../src/language/errors.js";
import { DEFAULT_LIMITS } from "../../src/language/limits.js";
import { parseExpression } from "../../src/language/parse.js";

/** How closed forms are written. */
export interface Notation {
  expression(text: string): string;
  readonly approximately: string;
  /** A number that is longer than this is shown only as a decimal. */
  readonly longestNumber: number;
}

export const PLAIN: Notation = { expression: (text) => text, approximately: "≈", longestNumber: 240 };

const DIGITS = 16;

/** `subject = 5/3 ≈ 1.67`, or `subject in [a, b]`. */
export function equation(subject: string, value: Value, notation: Notation): string {
  if (!("exact" in value)) return `${subject} in ${showInterval(value)}`;
  const { exact, decimal } = value;
  if (!needsDecimal(value)) return `${subject} = ${notation.expression(exact)}`;
  if (exact.length <= notation.longestNumber) {
    return `${subject} = ${notation.expression(exact)} ${notation.approximately} ${decimal}`;
  }
  return `${subject} ${notation.approximately} ${decimal}  (exact in ${exact.length} characters: see --json)`;
}

/** Whether the decimal says something that the expression does not. */
export function needsDecimal({ exact, decimal }: ExactValue): boolean {
  return decimal !== undefined && decimal !== exact && !/^-?\d{1,30}$/.test(exact);
}

/** Short enough for a cell of a table. */
export function showBriefly(value: Value, notation: Notation): string {
  if (!("exact" in value)) return showInterval(value, 6);
  if (value.decimal === undefined || value.exact.length <= 24) return notation.expression(value.exact);
  return `${notation.approximately} ${showRoughly(value.decimal)}`;
}

/** Six digits of a decimal, which may lie beyond the range of a double. */
export function showRoughly(decimal: string): string {
  const [, mantissa, exponent] = /^([^e]*)(.*)$/.exec(decimal) ?? [];
  return `${Number(Number(mantissa).toPrecision(6))}${exponent}`;
}

export function isZero(value: Value): boolean {
  return "exact" in value ? value.exact === "0" : value.upper === "0";
}

/** For drawing: of an interval, the lower end. `undefined` while the value has parameters. */
export function approximate(value: Value): number | undefined {
  const decimal = "exact" in value ? value.decimal : rounded(value.lower, "down", DIGITS);
  return decimal === undefined || Number.isNaN(Number(decimal)) ? undefined : Number(decimal);
}

/** For drawing. `undefined` while an end is infinite or has parameters. */
export function approximateEnds(value: Value): readonly [number, number] | undefined {
  const [lower, upper] = [
    approximate(value),
    "exact" in value ? approximate(value) : approximate({ ...value, lower: value.upper }),
  ];
  return lower === undefined || upper === undefined ? undefined : [lower, upper];
}

/** Rounded outwards, so that it still holds the true value. */
export function showInterval({ lower, upper }: IntervalValue, digits = DIGITS): string {
  return `[${rounded(lower, "down", digits) ?? lower}, ${rounded(upper, "up", digits) ?? upper}]`;
}

/** `undefined` for an expression that is no rational number. */
function rounded(text: string, direction: "down" | "up", digits: number): string | undefined {
  const ratio = rationalOf(text);
  if (ratio === undefined) return undefined;
  const { numerator, denominator } = ratio;
  if (numerator === 0n) return "0";
  const size = numerator < 0n ? -numerator : numerator;
  let shift = digits - (String(size).length - String(denominator).length);
  const scaled = (): [bigint, bigint] =>
    shift >= 0 ? [size * 10n ** BigInt(shift), denominator] : [size, denominator * 10n ** BigInt(-shift)];
  if (String(scaled()[0] / scaled()[1]).length > digits) shift--;
  const [above, below] = scaled();
  const isAwayFromZero = numerator > 0n === (direction === "up");
  const mantissa = above / below + (isAwayFromZero && above % below !== 0n ? 1n : 0n);
  return `${numerator < 0n ? "-" : ""}${placePoint(String(mantissa), shift)}`;
}

/** The number `digits / 10^shift`. */
function placePoint(digits: string, shift: number): string {
  const exponent = digits.length - shift - 1;
  if (exponent < -6 || shift <= 0) return `${digits[0]}.${digits.slice(1)}`.replace(/\.?0*$/, `e${exponent}`);
  const padded = digits.padStart(shift + 1, "0");
  return `${padded.slice(0, -shift)}.${padded.slice(-shift)}`.replace(/\.?0*$/, "");
}

function rationalOf(text: string): { numerator: bigint; denominator: bigint } | undefined {
  try {
    return evaluateConstant(parseExpression(text), DEFAULT_LIMITS);
  } catch (error) {
    if (error instanceof CredipError) return undefined;
    throw error;
  }
}

export function showSolution(solution: Solution, notation: Notation): string {
  const parts = Object.entries(solution).map(([name, value]) =>
    typeof value === "string"
      ? `${name} = ${notation.expression(value)}`
      : `${name} = the root of ${notation.expression(value.root_of)} in ${showInterval(value)}`,
  );
  return parts.length === 0 ? "every admissible value" : parts.join(", ");
}
