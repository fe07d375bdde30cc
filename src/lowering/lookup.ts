/** `list[index]`, as arithmetic on the index. */
import { max, min } from "../algebra/numbers/integers.js";
import { Rational } from "../algebra/numbers/rational.js";
import { binary, indicator, number } from "../language/build.js";
import type { Expression, Failure, Position } from "../language/tree.js";
import { hasParameter } from "../language/walk.js";
import { rangeOf } from "../semantics/analysis/ranges.js";
import { failing, fixedValue, integer } from "./fixed.js";
import { gridOf } from "./grid.js";
import type { Formula } from "./sharing.js";

/** Up to this length, a lookup is a sum with one indicator for each element, which every analysis can read. */
const LONGEST_SUMMED = 16;
/** Above this common denominator, numerators and denominators are looked up apart. */
const LARGEST_SCALE = 1n << 64n;

/** An integer for each index: `least` plus a digit in `base`. Each of the `rows` holds `width` digits. */
interface Table {
  readonly least: bigint;
  readonly base: bigint;
  readonly width: number;
  readonly rows: readonly bigint[];
}

export class Lookup {
  private reader: ((index: Expression, check: Expression[]) => Expression) | undefined;

  constructor(
    readonly elements: readonly Expression[],
    private readonly outside: Failure,
  ) {}

  /** Nothing if the index is not fixed. */
  fixedAt(index: Expression, at: Position | undefined): Expression | undefined {
    const value = fixedValue(index);
    if (!value) return undefined;
    return (value.isInteger ? this.elements[Number(value.numerator)] : undefined) ?? failing(this.outside, at);
  }

  /** For the value that stands for `index`. The errors that the text of `index` rules out are not tested for. */
  formulaFor(index: Expression, at: Position | undefined): Formula {
    const [grid, { low, high }] = [gridOf(index), rangeOf(index, new Map())];
    const length = BigInt(this.elements.length);
    this.reader ??= readerOf(this.elements);
    const { reader } = this;
    return (value) => {
      const faults = [
        ...(grid?.depth === 0n || (low && low.sign >= 0) ? [] : [binary(value, "<", number(0n))]),
        ...(high && high.floor() < length ? [] : [binary(value, ">=", number(length))]),
        ...(grid?.scale === 1n ? [] : [binary(value, "!=", { kind: "unary", operator: "floor", operand: value })]),
      ];
      return reader(
        value,
        faults.map((fault) => indicator(binary(fault, "&", failing(this.outside, at)))),
      );
    };
  }
}

/** The `checks` are 0 or an error, and are evaluated first. */
function readerOf(elements: readonly Expression[]): (index: Expression, checks: Expression[]) => Expression {
  const values = elements.map(fixedValue);
  if (!values.every((value) => value !== undefined)) {
    return (index, checks) =>
      sumOf([
        ...checks,
        ...elements.map((element, k) => {
          const isPicked = binary(index, "=", number(BigInt(k)));
          // An element that is an error must be evaluated only where it is picked.
          const isError = !values[k] && !hasParameter(element);
          return isError ? indicator(binary(isPicked, "&", element)) : binary(indicator(isPicked), "*", element);
        }),
      ]);
  }
  const scale = Rational.commonUnit(values).denominator;
  if (scale > LARGEST_SCALE) {
    const [above, below] = [tableOf(values.map((own) => own.numerator)), tableOf(values.map((own) => own.denominator))];
    return (index, checks) => binary(entryOf(above, index, checks), "/", entryOf(below, index, []));
  }
  const table = tableOf(values.map(({ numerator, denominator }) => numerator * (scale / denominator)));
  return (index, checks) =>
    scale === 1n ? entryOf(table, index, checks) : binary(entryOf(table, index, checks), "/", number(scale));
}

/** With rows of about √n digits, a lookup takes about √n steps on numbers of that length. */
function tableOf(values: readonly bigint[]): Table {
  const least = values.reduce(min);
  const base = values.reduce(max) - least + 1n;
  const width = values.length <= LONGEST_SUMMED ? 1 : Math.ceil(2 * Math.sqrt(values.length));
  const rows = Array.from({ length: Math.ceil(values.length / width) }, (_, row) =>
    values.slice(row * width, (row + 1) * width).reduceRight((higher, value) => higher * base + value - least, 0n),
  );
  return { least, base, width, rows };
}

function entryOf({ least, base, width, rows }: Table, index: Expression, checks: readonly Expression[]): Expression {
  const start = (row: number): Expression => number(BigInt(row * width));
  const isIn = (row: number): Expression =>
    width === 1
      ? binary(index, "=", start(row))
      : binary(binary(index, ">=", start(row)), "&", binary(index, "<", start(row + 1)));
  const row = sumOf([...checks, ...rows.map((digits, k) => binary(indicator(isIn(k)), "*", number(digits)))]);
  const unit = binary(number(base), "^", binary(index, "%", start(1)));
  const shifted: Expression = width === 1 ? row : { kind: "unary", operator: "floor", operand: binary(row, "/", unit) };
  // Even where it changes nothing, the remainder shows the analyses the range of the elements.
  const digit = binary(shifted, "%", number(base));
  return least === 0n ? digit : binary(digit, "+", integer(least));
}

function sumOf(terms: readonly Expression[]): Expression {
  const middle = terms.length >> 1;
  return middle === 0 ? terms[0] : binary(sumOf(terms.slice(0, middle)), "+", sumOf(terms.slice(middle)));
}
