/** What is known of a real number: a closed interval with rational or infinite ends. A point is an exact value. */
import Fraction from "fraction.js";
import { approximate, difference, product, sum } from "../../../oracles/index.js";
import { fail } from "./outcome.js";

/** A `number` is `Infinity` or `-Infinity`. */
export type End = Fraction | number;

export interface Span {
  readonly lower: End;
  readonly upper: End;
}

export const point = (value: End): Span => ({ lower: value, upper: value });
export const ZERO = point(new Fraction(0));
export const ONE = point(new Fraction(1));
export const UNIT: Span = { lower: ZERO.lower, upper: ONE.upper };
export const ANYTHING: Span = { lower: -Infinity, upper: Infinity };

export const atLeast = ({ lower }: Span): Span => ({ lower, upper: Infinity });
export const atMost = ({ upper }: Span): Span => ({ lower: -Infinity, upper });

export function compare(a: End, b: End): number {
  if (typeof a !== "number" && typeof b !== "number") return a.compare(b);
  const [left, right] = [a, b].map((end) => (typeof end === "number" ? end : 0));
  return left === right ? 0 : Math.sign(left - right);
}

export const isPoint = ({ lower, upper }: Span) => lower === upper || compare(lower, upper) === 0;
export const overlap = (a: Span, b: Span) => compare(a.lower, b.upper) <= 0 && compare(b.lower, a.upper) <= 0;

function finite({ lower, upper }: Span): Fraction[] | undefined {
  if (typeof lower === "number" || typeof upper === "number") return undefined;
  return lower === upper ? [lower] : [lower, upper];
}

/** For an operation that takes its extremes at the corners. Nothing is claimed where an end is infinite. */
function combine(a: Span, b: Span, operation: (x: Fraction, y: Fraction) => Fraction): Span {
  const [left, right] = [finite(a), finite(b)];
  if (!left || !right) return ANYTHING;
  if (left.length + right.length === 2) return point(operation(left[0], right[0]));
  const corners = left.flatMap((x) => right.map((y) => operation(x, y))).sort((x, y) => x.compare(y));
  return { lower: corners[0], upper: corners[corners.length - 1] };
}

export const plus = (a: Span, b: Span) => combine(a, b, sum);
export const minus = (a: Span, b: Span) => combine(a, b, difference);
export const times = (a: Span, b: Span) => combine(a, b, product);
export const over = (a: Span, b: Span) => (overlap(b, ZERO) ? ANYTHING : combine(a, b, (x, y) => x.div(y)));

export const toNumber = (end: End): number => (typeof end === "number" ? end : approximate(end));

export function showEnd(end: End): string {
  if (typeof end === "number") return end > 0 ? "oo" : "-oo";
  const text = end.toFraction();
  return text.length <= 24 ? text : String(toNumber(end));
}

export function show(span: Span): string {
  const { lower, upper } = span;
  if (!isPoint(span)) {
    const [from, to] = [showEnd(lower), showEnd(upper)];
    return from === to ? `about ${from}` : `in [${from}, ${to}]`;
  }
  if (typeof lower === "number") return showEnd(lower);
  return lower.toFraction().length <= 100 ? lower.toFraction() : `about ${showEnd(lower)}`;
}

/** `Pr[x = 1] = 1/2`, or `Pr[x = 1] in [1/4, 1/2]`. */
export function statement(label: string, span: Span): string {
  const text = show(span);
  return `${label} ${text.startsWith("in") ? "" : "= "}${text}`;
}

/** Shrinking keeps the symptom, and one fault shows now in this value and now in that. So they share one. */
export const WRONG_VALUE = "wrong value";

/** Fails unless some number lies in both. `source` says where the expectation comes from. */
export function expectOverlap(
  symptom: string,
  label: string,
  expected: Span,
  actual: Span,
  source = "the chain",
): void {
  if (!overlap(expected, actual))
    fail(symptom, `${statement(label, expected)}, by ${source}`, statement(label, actual));
}
