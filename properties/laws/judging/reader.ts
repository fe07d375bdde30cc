/** Reads the values in an engine's answer as rigorous intervals. What makes no sense is a failure. */

import Fraction from "fraction.js";
import { enclose } from "../../../oracles/index.js";
import { CredipError, type Expression, parseExpression } from "../../../src/language/index.js";
import { namesIn, nodesIn } from "../../cases/nodes.js";
import { domainErrorIn, unlessRefused } from "../../cases/refused.js";
import { fail, skip } from "./outcome.js";
import { compare, type End, isPoint, minus, overlap, plus, point, type Span, toNumber } from "./span.js";

export type Values = ReadonlyMap<string, Fraction>;

/** A decimal has at least 15 correct digits. */
const DECIMAL_ERROR = 1e-14;
const RATIONAL = /^(-?\d+)(?:\/([1-9]\d*))?$/;
const INFINITE: Readonly<Record<string, number>> = { oo: Infinity, "-oo": -Infinity };

export function malformed(what: string, seen: unknown): never {
  return fail("malformed", what, JSON.stringify(seen)?.slice(0, 300) ?? "nothing");
}

export class Reader {
  /** `values` are those at which the parameters are judged. */
  constructor(
    readonly tolerance: number,
    readonly values: Values,
  ) {}

  /** An expression in the parameters and in `names`. */
  expression(text: unknown, label: string, names: readonly string[] = []): Expression {
    const parsed = typeof text === "string" ? this.parse(text) : undefined;
    const isKnown = (name: string) => this.values.has(name) || names.includes(name);
    return parsed && namesIn(nodesIn(parsed)).every(isKnown) ? parsed : malformed(`an expression for ${label}`, text);
  }

  /** The number that an expression stands for, without any tolerance. */
  number(text: unknown, label: string): Span {
    if (typeof text === "string") {
      const [, above, below = "1"] = RATIONAL.exec(text) ?? [];
      if (above) return point(new Fraction(BigInt(above), BigInt(below)));
      if (Object.hasOwn(INFINITE, text)) return point(INFINITE[text]);
    }
    try {
      return enclose(this.expression(text, label), { values: this.values });
    } catch (error) {
      if (!(error instanceof CredipError) || error.code !== "domain") throw error;
      return this.values.size > 0 ? skip("a pole at the parameters' values") : malformed(`a number for ${label}`, text);
    }
  }

  /** An exact value, a decimal or an interval. */
  value(value: unknown, label: string): Span {
    const { exact, decimal, lower, upper } = Object(value) as Record<string, unknown>;
    if (exact === undefined && lower !== undefined) {
      const span = { lower: this.number(lower, label).lower, upper: this.number(upper, label).upper };
      return compare(span.lower, span.upper) <= 0 ? this.widened(span) : malformed(`an interval for ${label}`, value);
    }
    if (exact === undefined && decimal === undefined) malformed(`a value for ${label}`, value);
    const span = this.number(exact ?? decimal, label);
    if (decimal !== undefined && exact !== undefined && this.tolerance === 0) this.expectDigits(span, decimal, label);
    return exact === undefined && this.tolerance === 0 ? widenedBy(span, DECIMAL_ERROR, 0) : this.widened(span);
  }

  /** What a floating-point engine may mean by a number. */
  widened(span: Span): Span {
    return this.tolerance === 0 ? span : widenedBy(span, this.tolerance, 1);
  }

  private parse(text: string): Expression | undefined {
    try {
      return parseExpression(text);
    } catch (error) {
      if (error instanceof CredipError && error.code !== "limit") return undefined;
      throw error;
    }
  }

  private expectDigits(exact: Span, decimal: unknown, label: string): void {
    const [written, lower, upper] = [Number(decimal), toNumber(exact.lower), toNumber(exact.upper)];
    const isClose = (end: number) => Math.abs(written - end) <= DECIMAL_ERROR * Math.abs(end);
    if (Math.abs(written) > 1e-290 && isClose(lower) && isClose(upper)) return;
    const precise = this.number(decimal, `the decimal of ${label}`);
    if (overlap(precise, isPoint(exact) && typeof exact.lower === "number" ? exact : relative(exact))) return;
    fail("decimal", `the decimal of ${label} has 15 correct digits of ${lower}`, String(decimal));
  }
}

function relative(span: Span): Span {
  const { lower } = span;
  if (typeof lower === "number") return span;
  const error = point(lower.abs().div(10n ** 14n));
  return { lower: minus(span, error).lower, upper: plus(span, error).upper };
}

/** Widens by `share` of the size, or of `least` if that is more. */
function widenedBy(span: Span, share: number, least: number): Span {
  const move = (end: End, direction: number) => {
    const size = share * Math.max(least, Math.abs(toNumber(end)));
    if (typeof end === "number" || size === 0) return end;
    if (size === Infinity) return direction * Infinity;
    const exponent = Math.floor(Math.log2(size)) - 10;
    return end.add(new Fraction(2).pow(exponent).mul(direction * Math.ceil(size / 2 ** exponent)));
  };
  return { lower: move(span.lower, -1), upper: move(span.upper, 1) };
}

/** Whether the values meet assumptions such as `0 < p < 1`. One that cannot be read is taken to hold. */
export function meetsAssumptions(assumptions: unknown, values: Values): boolean {
  return !Array.isArray(assumptions) || assumptions.every((text) => holds(String(text), values));
}

function holds(assumption: string, values: Values): boolean {
  if (assumption.startsWith("valid:")) return true;
  const parts = assumption.split(/(<=|>=|!=|<|>|=)/);
  const signOf = (left: string, right: string) => {
    const difference = () => enclose(parseExpression(`(${left}) - (${right})`), { values });
    // A side that has no value here is neither below, above nor equal to the other.
    if (domainErrorIn(difference)) return "none";
    const gap = unlessRefused(difference);
    return gap && (gap.lower.gt(0) ? ">" : gap.upper.lt(0) ? "<" : "=");
  };
  return parts.every((operator, index) => {
    const sign = index % 2 === 1 && signOf(parts[index - 1], parts[index + 1]);
    return !sign || (operator === "!=" ? sign === "<" || sign === ">" : operator.includes(sign));
  });
}
