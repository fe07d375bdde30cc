/** From closed forms to the values of the JSON answers. */

import { NoClosedForm } from "../../algebra/control/failures.js";
import { reduce } from "../../algebra/forms/cancel.js";
import { decimalOf, rationalToDecimal } from "../../algebra/forms/decimal.js";
import type { Form } from "../../algebra/forms/form.js";
import { boundsOf } from "../../algebra/forms/numeric.js";
import { printForm } from "../../algebra/forms/print.js";
import type { IntervalValue, Value } from "../../contract/answers.js";

export type EnclosureEnd = Form | "oo" | "-oo";

/** A quantity lies from `low` to `high`. They are the same object if it is known exactly. */
export interface ValueBounds {
  readonly low: EnclosureEnd;
  readonly high: EnclosureEnd;
}

export const exactEnclosure = (value: EnclosureEnd): ValueBounds => ({ low: value, high: value });

/** A fraction longer than this is printed as a decimal that is rounded outwards. */
const MAX_FRACTION_LENGTH = 24;

/** `digits` are the significant digits of an interval's ends. */
export function printValue({ low, high }: ValueBounds, digits: number = 18): Value {
  if (low !== high) return intervalOf(low, high, digits);
  if (typeof low === "string") return { exact: low, decimal: low };
  const form = reduce(low);
  if (!form.isNumber) return { exact: printForm(form) };
  const decimal = decimalOf(form);
  return decimal === undefined ? intervalOf(form, form, digits) : { exact: printForm(form), decimal };
}

/** Rounding outwards must not take an end beyond 0 or 1. */
export function printProbability(bounds: ValueBounds, digits: number = 18): Value {
  return withinUnit(printValue(bounds, digits));
}

/** Ends with parameters are not rounded, and stay as they are. */
export function withinUnit(value: Value): Value {
  if (!("lower" in value)) return value;
  const clamp = (end: string): string => {
    const [, sign, whole, decimals = "", exponent = "0", below = "1"] = NUMERAL.exec(end) ?? [];
    if (whole === undefined) return end === "oo" ? "1" : end === "-oo" ? "0" : end;
    if (sign || Number(exponent) < 0) return sign ? "0" : end;
    const above = BigInt(whole + decimals) * 10n ** BigInt(exponent);
    return above > BigInt(below) * 10n ** BigInt(decimals.length) ? "1" : end;
  };
  return { lower: clamp(value.lower), upper: clamp(value.upper) };
}

const NUMERAL = /^(-?)(\d+)(?:\.(\d+))?(?:e\+?(-?\d+))?(?:\/(\d+))?$/;

function intervalOf(low: EnclosureEnd, high: EnclosureEnd, digits: number): IntervalValue {
  return { lower: printEnd(low, "down", digits), upper: printEnd(high, "up", digits) };
}

function printEnd(end: EnclosureEnd, direction: "down" | "up", digits: number): string {
  if (typeof end === "string") return end;
  if (!end.isNumber) return printForm(end);
  if (end.isRational && end.scale.words === 1 && `${end.scale}`.length <= MAX_FRACTION_LENGTH) return `${end.scale}`;
  const bounds = boundsOf(end, 4 * digits);
  if (!bounds) throw new NoClosedForm("a number has a divisor that cannot be told from 0");
  return rationalToDecimal(bounds[direction === "down" ? 0 : 1], direction, digits);
}
