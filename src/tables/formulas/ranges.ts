/** The value of a formula where some axes are only known to lie in ranges. */

import { LimitExceeded, unless } from "../../algebra/control/failures.js";
import { charge } from "../../algebra/control/meter.js";
import { ANYTHING, greatest, isNonnegative, NATURAL, negate, type Range, TRUTH } from "../../algebra/numbers/range.js";
import { Rational } from "../../algebra/numbers/rational.js";
import { rangeOfBinary } from "../../semantics/analysis/ranges.js";
import { truth } from "../../semantics/operations/arithmetic.js";
import type { Span } from "../laws/law.js";
import { applyTo, type Formula, isDecisive, operatorOf } from "./formula.js";

export type Estimate = Rational | Range;

export const rangeOf = (value: Estimate): Range => (value instanceof Rational ? { low: value, high: value } : value);

export const rangeOfSpan = ({ first, last }: Span): Range => ({
  low: Rational.of(BigInt(first)),
  high: last === Infinity ? undefined : Rational.of(BigInt(last)),
});

/** What a range of stored values holds. Ends beyond the safe integers move outwards. */
export function spanOf({ low, high }: Range): Span {
  const [first, last] = [low ? Number(low.ceiling()) : 0, high ? Number(high.floor()) : Infinity];
  const least = Math.min(Math.max(first, 0), Number.MAX_SAFE_INTEGER);
  return { first: least, last: last > Number.MAX_SAFE_INTEGER ? Infinity : Math.max(last, least) };
}

/** Nothing if the range holds 0 and other values. */
export function truthOf(value: Estimate): boolean | undefined {
  const { low, high } = rangeOf(value);
  if (low?.isZero && high?.isZero) return false;
  return (low && low.sign > 0) || (high && high.sign < 0) ? true : undefined;
}

const ofTruth = (holds: boolean | undefined): Estimate => (holds === undefined ? TRUTH : truth(holds));

/** The formula has no draw. An operation on single numbers throws its errors; a range holds the values of the runs that have none. */
export function estimate(formula: Formula, valueOn: (symbol: number) => Estimate): Estimate {
  if (formula.kind === "constant") return formula.value;
  if (formula.kind === "vague") return rangeOfSpan(formula.span);
  if (formula.kind !== "operation") return valueOn(formula.symbol);
  charge(2);
  const operator = operatorOf(formula.operation);
  const left = estimate(formula.operands[0], valueOn);
  if (operator === "&" || operator === "||") return connect(operator, truthOf(left), formula.operands[1], valueOn);
  const operands = [left, ...formula.operands.slice(1).map((operand) => estimate(operand, valueOn))];
  if (operands.every((operand) => operand instanceof Rational)) return applyTo(formula.operation, operands);
  return onRanges(operator, rangeOf(left), rangeOf(operands[1] ?? ANYTHING));
}

function connect(
  operator: string,
  first: boolean | undefined,
  right: Formula,
  valueOn: (symbol: number) => Estimate,
): Estimate {
  if (first !== undefined) return ofTruth(isDecisive(operator, first) ? first : truthOf(estimate(right, valueOn)));
  // An error on the right does not rule out the runs that stop on the left.
  const second = truthOf(estimate(right, (symbol) => rangeOf(valueOn(symbol))));
  return ofTruth(second !== undefined && isDecisive(operator, second) ? second : undefined);
}

export function onRanges(operator: string, left: Range, right: Range): Estimate {
  switch (operator) {
    case "store":
      return { low: greatest(left.low ?? Rational.ZERO, Rational.ZERO), high: greatest(left.high, Rational.ZERO) };
    case "negate":
      return negate(left);
    case "floor":
      return { low: left.low && Rational.of(left.low.floor()), high: left.high && Rational.of(left.high.floor()) };
    case "indicator":
      return ofTruth(truthOf(left));
    case "not":
      return ofTruth(not(truthOf(left)));
    case "+":
    case "-":
    case "*":
    case "/":
    case "%":
      return rangeOfBinary(operator, left, right);
    case "^":
      return power(left, right);
    default:
      return ofTruth(compare(operator, rangeOfBinary("-", left, right)));
  }
}

const not = (holds: boolean | undefined): boolean | undefined => (holds === undefined ? undefined : !holds);

function compare(operator: string, gap: Range): boolean | undefined {
  if (operator === "=" || operator === "!=") return operator === "=" ? not(truthOf(gap)) : truthOf(gap);
  const { low, high } = operator[0] === "<" ? gap : negate(gap);
  const edge = operator.length === 1 ? 0 : 1;
  return high && high.sign < edge ? true : low && low.sign >= edge ? false : undefined;
}

const MAX_EXPONENT = 4096n;

/** With a base and an exponent that are not negative, a power is monotone in each. */
function power(base: Range, exponent: Range): Range {
  if (!isNonnegative(base) || !isNonnegative(exponent)) return isNonnegative(base) ? NATURAL : ANYTHING;
  const [low, first] = [base.low as Rational, (exponent.low as Rational).floor()];
  const last = exponent.high?.ceiling();
  const raised = (value: Rational, times: bigint | undefined): Rational | undefined =>
    times === undefined || times > MAX_EXPONENT ? undefined : unless(LimitExceeded, () => value.power(times));
  const capped = first < MAX_EXPONENT ? first : MAX_EXPONENT;
  const isSmall = (value: Rational): boolean => value.compare(Rational.ONE) <= 0;
  return {
    low: raised(low, low.compare(Rational.ONE) < 0 ? last : capped) ?? Rational.ZERO,
    high: base.high && raised(base.high, isSmall(base.high) ? capped : last),
  };
}
