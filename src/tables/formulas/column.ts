/** The values of a formula in all cells of a table. Most are computed at once in doubles, as safe integers over one denominator. */

import { LimitExceeded } from "../../algebra/control/failures.js";
import { Rational } from "../../algebra/numbers/rational.js";
import type { Axis } from "../factors/axis.js";
import { cellsIn, sizeOf } from "../factors/factor.js";
import type { Span } from "../laws/law.js";
import { chargeEntries, requireRoom } from "../numbers/masses.js";
import { type Formula, operatorOf } from "./formula.js";
import { type Estimate, estimate, rangeOfSpan, spanOf, truthOf } from "./ranges.js";

/** `NaN` marks a cell that needs exact numbers or ranges, or has an error. A constant has just one numerator. */
interface Fractions {
  readonly numerators: Float64Array;
  readonly denominator: number;
}

export class Column {
  readonly denominator: number;
  private readonly numerators: Float64Array;
  private readonly axes: readonly Axis[];
  /** For each cell of the table, its cell among the axes that the formula reads. Absent if that is the same. */
  private readonly places: Int32Array | undefined;
  private readonly estimates = new Map<number, Estimate>();

  /** The formula has no draw, and reads only axes of the table. */
  constructor(
    private readonly formula: Formula,
    table: readonly Axis[],
  ) {
    this.axes = table.filter(({ symbol }) => formula.axes.includes(symbol));
    requireRoom(sizeOf(this.axes));
    this.places = this.axes.length > 0 && this.axes.length < table.length ? cellsIn(table, this.axes) : undefined;
    ({ numerators: this.numerators, denominator: this.denominator } = fractionsOf(formula, this.axes));
  }

  /** `NaN` where only `at` knows the value. */
  numeratorAt(cell: number): number {
    return this.numerators[this.numerators.length === 1 ? 0 : this.placeOf(cell)];
  }

  private placeOf(cell: number): number {
    return this.places ? this.places[cell] : this.axes.length === 0 ? 0 : cell;
  }

  /** It throws the errors of the formula, as the other methods do. */
  at(cell: number): Estimate {
    const numerator = this.numeratorAt(cell);
    if (!Number.isNaN(numerator)) return Rational.of(BigInt(numerator), BigInt(this.denominator));
    const place = this.placeOf(cell);
    const value = this.estimates.get(place) ?? estimate(this.formula, (symbol) => this.valueOn(symbol, place));
    if (this.places || this.axes.length === 0) this.estimates.set(place, value);
    return value;
  }

  private valueOn(symbol: number, place: number): Estimate {
    const position = this.axes.findIndex((axis) => axis.symbol === symbol);
    const { points, spans, size } = this.axes[position];
    const own = Math.floor(place / sizeOf(this.axes.slice(position + 1))) % size;
    return own < points.length ? Rational.of(BigInt(points[own])) : rangeOfSpan(spans[own - points.length]);
  }

  truthAt(cell: number): boolean | undefined {
    const numerator = this.numeratorAt(cell);
    return Number.isNaN(numerator) ? truthOf(this.at(cell)) : numerator !== 0;
  }

  /** For a formula whose values are natural numbers. */
  countAt(cell: number): number | Span {
    const numerator = this.numeratorAt(cell);
    if (!Number.isNaN(numerator)) return numerator / this.denominator;
    const value = this.at(cell);
    if (!(value instanceof Rational)) {
      const span = spanOf(value);
      return span.first === span.last ? span.first : span;
    }
    if (value.numerator > Number.MAX_SAFE_INTEGER) throw new LimitExceeded("exponent");
    return Number(value.numerator);
  }
}

const UNKNOWN: Fractions = { numerators: Float64Array.of(Number.NaN), denominator: 1 };

const safe = (value: number): number => (Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value : Number.NaN);

function fractionsOf(formula: Formula, axes: readonly Axis[]): Fractions {
  if (formula.kind === "constant") {
    const [numerator, denominator] = [safe(Number(formula.value.numerator)), safe(Number(formula.value.denominator))];
    return Number.isNaN(denominator) ? UNKNOWN : { numerators: Float64Array.of(numerator), denominator };
  }
  if (formula.kind === "axis") {
    const axis = axes.find(({ symbol }) => symbol === formula.symbol) as Axis;
    const values = new Float64Array(axis.size).fill(Number.NaN);
    values.set(axis.points);
    if (axes.length === 1) return { numerators: values, denominator: 1 };
    const cells = cellsIn(axes, [axis]);
    const numerators = new Float64Array(cells.length);
    for (let cell = 0; cell < cells.length; cell++) numerators[cell] = values[cells[cell]];
    return { numerators, denominator: 1 };
  }
  if (formula.kind !== "operation") return UNKNOWN;
  const [left, right = left] = formula.operands.map((operand) => fractionsOf(operand, axes));
  const rule = ruleFor(operatorOf(formula.operation), left.denominator, right);
  if (!rule || Number.isNaN(safe(rule.denominator))) return UNKNOWN;
  const numerators = new Float64Array(Math.max(left.numerators.length, right.numerators.length));
  const [leftStep, rightStep] = [left, right].map((own) => Number(own.numerators.length > 1));
  chargeEntries(8 * numerators.length);
  for (let cell = 0; cell < numerators.length; cell++) {
    const [a, b] = [left.numerators[cell * leftStep], right.numerators[cell * rightStep]];
    numerators[cell] = Number.isNaN(a + b) ? Number.NaN : safe(rule.apply(a, b));
  }
  return { numerators, denominator: rule.denominator };
}

interface Rule {
  readonly denominator: number;
  apply(left: number, right: number): number;
}

const greatestDivisor = (a: number, b: number): number => (b === 0 ? a : greatestDivisor(b, a % b));

const remainder = (a: number, modulus: number): number => {
  const rest = a % modulus;
  return rest < 0 ? rest + modulus : rest;
};

const BY_SIGN: Readonly<Record<string, (gap: number) => boolean>> = {
  "=": (gap) => gap === 0,
  "!=": (gap) => gap !== 0,
  "<": (gap) => gap < 0,
  "<=": (gap) => gap <= 0,
  ">": (gap) => gap > 0,
  ">=": (gap) => gap >= 0,
};

/** `under` is the denominator of the left side. */
function ruleFor(operator: string, under: number, right: Fractions): Rule | undefined {
  const shared = greatestDivisor(under, right.denominator);
  const [toLeft, toRight] = [right.denominator / shared, under / shared];
  const whole = (apply: Rule["apply"]): Rule => ({ denominator: 1, apply });
  const [only] = right.numerators.length === 1 ? right.numerators : [Number.NaN];
  switch (operator) {
    case "+":
      return { denominator: under * toLeft, apply: (a, b) => safe(a * toLeft) + safe(b * toRight) };
    case "-":
      return { denominator: under * toLeft, apply: (a, b) => safe(a * toLeft) - safe(b * toRight) };
    case "*":
      return { denominator: under * right.denominator, apply: (a, b) => a * b };
    case "/":
      return only > 0 ? { denominator: under * only, apply: (a) => a * right.denominator } : undefined;
    case "%":
      return under * right.denominator === 1 ? whole((a, b) => (b > 0 ? remainder(a, b) : Number.NaN)) : undefined;
    case "^":
      return only === 2 * right.denominator ? { denominator: under * under, apply: (a) => a * a } : undefined;
    case "negate":
      return { denominator: under, apply: (a) => 0 - a };
    case "floor":
      return whole((a) => safe(a - remainder(a, under)) / under);
    case "store":
      return whole((a) => (a < 0 ? 0 : a % under === 0 ? a / under : Number.NaN));
    case "indicator":
      return whole((a) => Number(a !== 0));
    case "not":
      return whole((a) => Number(a === 0));
    case "&":
      return whole((a, b) => Number(a !== 0 && b !== 0));
    case "||":
      return whole((a, b) => Number(a !== 0 || b !== 0));
    default: {
      const holds = BY_SIGN[operator];
      return whole((a, b) => {
        const gap = safe(a * toLeft) - safe(b * toRight);
        return Number.isNaN(gap) ? gap : Number(holds(gap));
      });
    }
  }
}
