/** The operands of a draw in the cells of a table, checked against their domains. */

import { NoClosedForm } from "../../algebra/control/failures.js";
import type { Range } from "../../algebra/numbers/range.js";
import { Rational } from "../../algebra/numbers/rational.js";
import { brief, domainError } from "../../semantics/run/refusals.js";
import type { Axis } from "../factors/axis.js";
import { FAMILIES, type Operand, type OperandKind, type OperandRange, quotient } from "../laws/families.js";
import { binaryOf } from "../numbers/mass.js";
import { exponentOf, powerOfTwo } from "../numbers/rounding.js";
import { Column } from "./column.js";
import type { Draw } from "./formula.js";
import { spanOf } from "./ranges.js";

/** The formulas for masses hold for counts and rates up to here, and for chances down to `2^-MAX_EXPONENT`. */
export const MAX_COUNT = 2 ** 48;
const MAX_EXPONENT = 400;

const ENDLESS: Operand = { value: Infinity, complement: -Infinity };

const REQUIREMENTS: Readonly<Record<OperandKind, { text: string; holds(operand: Operand): boolean }>> = {
  count: { text: "be a natural number", holds: ({ value }) => value >= 0 && Number.isInteger(value) },
  rate: { text: "be at least 0", holds: ({ value }) => value >= 0 },
  probability: { text: "lie in [0, 1]", holds: ({ value, complement }) => value >= 0 && complement >= 0 },
  success: { text: "be above 0 and at most 1", holds: ({ value, complement }) => value > 0 && complement >= 0 },
  proper: { text: "be above 0 and below 1", holds: ({ value, complement }) => value > 0 && complement > 0 },
};

export const isSingle = ({ low, high }: OperandRange): boolean => low === high;

export class Operands {
  readonly columns: Column[];

  constructor(
    private readonly draw: Draw,
    axes: readonly Axis[],
  ) {
    this.columns = draw.operands.map((operand) => new Column(operand, axes));
  }

  /** It throws the errors of the draw. */
  at(cell: number): OperandRange[] {
    return this.columns.map((column, index) => {
      const kind = this.draw.family.kinds[index];
      const numerator = column.numeratorAt(cell);
      const value = Number.isNaN(numerator) ? column.at(cell) : undefined;
      if (value && !(value instanceof Rational)) return withinDomain(value, kind);
      const operand = value ? operandOf(value) : quotient(numerator, column.denominator);
      const { text, holds } = REQUIREMENTS[kind];
      if (!holds(operand)) {
        const message = `An argument of this draw is ${brief(column.at(cell))}, but it must ${text}.`;
        throw domainError(message, this.draw);
      }
      if (operand.value > MAX_COUNT) outOfRange();
      return { low: operand, high: operand };
    });
  }
}

/** Of a binomial draw, if it is the same in all runs, above 0 and below 1. */
export function fixedChanceOf({ family, operands: [, chance] }: Draw): Operand | undefined {
  if (family !== FAMILIES.binomial || chance.kind !== "constant") return undefined;
  return chance.value.sign > 0 && chance.value.compare(Rational.ONE) < 0 ? operandOf(chance.value) : undefined;
}

function outOfRange(): never {
  throw new NoClosedForm("an argument of a draw is beyond the range of floating point");
}

function doubleOf(value: Rational): number {
  if (value.isZero) return 0;
  const [mantissa, exponent] = binaryOf(value.sign < 0 ? value.negate() : value);
  if (Math.abs(exponent + exponentOf(mantissa)) > MAX_EXPONENT) outOfRange();
  return value.sign * mantissa * powerOfTwo(exponent);
}

const operandOf = (value: Rational): Operand => ({ value: doubleOf(value), complement: doubleOf(value.complement()) });

const [SMALL, LARGE] = [Rational.of(1n, 1n << 300n), Rational.of(BigInt(MAX_COUNT))];

/** The part of a range in which runs go on, with ends that are moved outwards to what doubles hold. */
export function withinDomain(range: Range, kind: OperandKind): OperandRange {
  if (kind === "count") {
    const { first, last } = spanOf(range);
    return { low: quotient(Math.min(first, MAX_COUNT), 1), high: last > MAX_COUNT ? ENDLESS : quotient(last, 1) };
  }
  const most = kind === "rate" ? LARGE : SMALL.complement();
  const { low, high } = range;
  return {
    low: operandOf(!low || low.compare(SMALL) < 0 ? Rational.ZERO : low.compare(most) > 0 ? most : low),
    high:
      high && high.compare(most) <= 0
        ? operandOf(high.compare(SMALL) < 0 ? SMALL : high)
        : kind === "rate"
          ? ENDLESS
          : quotient(1, 1),
  };
}
