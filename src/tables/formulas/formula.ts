/**
 * The value of a variable, in terms of the axes of tables and of draws that have not been made yet. An assignment only
 * builds a formula, so a copy needs no axis, and a draw that nothing reads is never made.
 */

import { charge } from "../../algebra/control/meter.js";
import { Rational } from "../../algebra/numbers/rational.js";
import { storedIn } from "../../flow/evaluate.js";
import type { Expression, ExpressionOf, Position } from "../../language/tree.js";
import { applyBinary, applyUnary } from "../../semantics/operations/arithmetic.js";
import { toNatural } from "../../semantics/operations/store.js";
import { ifValid } from "../../semantics/run/refusals.js";
import type { Family } from "../laws/families.js";
import type { Span } from "../laws/law.js";

/** What a variable or a count gets of a value. */
interface Store {
  readonly kind: "store";
  /** Absent for a count. */
  readonly name?: string;
  readonly at?: Position;
}

export type Operation = ExpressionOf<"unary" | "binary"> | Store;

type Node =
  | { readonly kind: "constant"; readonly value: Rational }
  | { readonly kind: "axis"; readonly symbol: number }
  /** A constant that differs among the members of a bundle. It is never a part of another formula. */
  | { readonly kind: "vague"; readonly span: Span }
  /** Given its operands, it is independent of all else. They hold no draw. */
  | { readonly kind: "draw"; readonly symbol: number; readonly family: Family; readonly at?: Position }
  | { readonly kind: "operation"; readonly operation: Operation };

export type Formula = Node & {
  readonly operands: readonly Formula[];
  /** Equal for equal formulas. */
  readonly key: string;
  /** With those of the operands of draws. */
  readonly axes: readonly number[];
  /** The oldest first. */
  readonly draws: readonly Draw[];
  /** Of nodes. */
  readonly size: number;
  /** Whether its shape shows that every value is a natural number. */
  readonly isNatural: boolean;
};

export type Draw = Extract<Formula, { kind: "draw" }>;

const NONE: readonly never[] = [];

export function constant(value: Rational): Formula {
  const isNatural = value.isInteger && value.sign >= 0;
  return { kind: "constant", value, operands: NONE, key: `${value}`, axes: NONE, draws: NONE, size: 1, isNatural };
}

export const whole = (value: number): Formula => constant(Rational.of(BigInt(value)));

export const [ZERO, ONE] = [constant(Rational.ZERO), constant(Rational.ONE)];

export function vague(span: Span): Formula {
  const key = `${span.first}..${span.last}`;
  return { kind: "vague", span, operands: NONE, key, axes: NONE, draws: NONE, size: 1, isNatural: true };
}

/** Thrown where the result of an operation would differ among the members of a bundle. */
export class TooVague {}

export const AXIS_IN_KEY = /@(\d+)/g;

export function onAxis(symbol: number): Formula {
  return {
    kind: "axis",
    symbol,
    operands: NONE,
    key: `@${symbol}`,
    axes: [symbol],
    draws: NONE,
    size: 1,
    isNatural: true,
  };
}

export function drawOf(symbol: number, family: Family, operands: readonly Formula[], at: Position | undefined): Draw {
  const key = `d${symbol}(${operands.map((operand) => operand.key).join()})`;
  const draws: Draw[] = [];
  const draw: Draw = {
    kind: "draw",
    symbol,
    family,
    at,
    operands,
    key,
    axes: axesOf(operands),
    draws,
    size: 1,
    isNatural: true,
  };
  draws.push(draw);
  return draw;
}

export function axesOf(formulas: readonly Formula[]): readonly number[] {
  const read = formulas.filter(({ axes }) => axes.length > 0);
  return read.length <= 1 ? (read[0]?.axes ?? NONE) : [...new Set(read.flatMap(({ axes }) => axes))];
}

export function drawsOf(formulas: readonly Formula[]): readonly Draw[] {
  const drawing = formulas.filter(({ draws }) => draws.length > 0);
  if (drawing.length <= 1) return drawing[0]?.draws ?? NONE;
  const bySymbol = new Map(drawing.flatMap(({ draws }) => draws.map((draw) => [draw.symbol, draw])));
  return [...bySymbol.values()].sort((left, right) => left.symbol - right.symbol);
}

export const operatorOf = (operation: Operation): string =>
  operation.kind === "store"
    ? "store"
    : operation.kind === "unary" && operation.operator === "-"
      ? "negate"
      : operation.operator;

export const operatorIn = (formula: Formula): string | undefined =>
  formula.kind === "operation" ? operatorOf(formula.operation) : undefined;

/** It throws the operation's errors. Of `&` and `||`, the left side must have left the result open. */
export function applyTo(operation: Operation, [first, second]: readonly Rational[]): Rational {
  if (operation.kind === "store") {
    const { name, at } = operation;
    return Rational.of(name === undefined ? toNatural(first, { at }) : storedIn(name, first, at));
  }
  return operation.kind === "unary"
    ? (applyUnary(operation, first) as Rational)
    : applyBinary(operation, first, second);
}

/** Whether the left side of `&` or `||` decides it. */
export const isDecisive = (operator: string, isTrue: boolean): boolean => operator === (isTrue ? "||" : "&");

const KEEPS_NATURAL = new Set(["+", "*", "^"]);
const MAY_BE_NEGATIVE = new Set(["-", "negate", "/", "floor"]);

/** An operation with an error stays as it is: whether a run meets it shows only when it is evaluated. */
export function operate(operation: Operation, operands: readonly Formula[]): Formula {
  const operator = operatorOf(operation);
  const [first, second] = operands;
  charge(2);
  if (operator === "store" && first.isNatural) return first;
  if (first.kind === "constant" && isDecisive(operator, !first.value.isZero)) return first.value.isZero ? ZERO : ONE;
  if (operands.every((operand) => operand.kind === "constant")) {
    const value = ifValid(() =>
      applyTo(
        operation,
        operands.map((operand) => operand.value),
      ),
    );
    if (value) return constant(value);
  }
  if (operator === "+" && (first.key === "0" || second.key === "0")) return first.key === "0" ? second : first;
  if (operator === "*" && (first.key === "0" || second.key === "0")) return ZERO;
  if (operator === "*" && (first.key === "1" || second.key === "1")) return first.key === "1" ? second : first;
  return {
    kind: "operation",
    operation,
    operands,
    key: second ? `(${first.key}${operator}${second.key})` : `${operator}(${first.key})`,
    axes: axesOf(operands),
    draws: drawsOf(operands),
    size: 1 + first.size + (second?.size ?? 0),
    isNatural: KEEPS_NATURAL.has(operator) ? first.isNatural && second.isNatural : !MAY_BE_NEGATIVE.has(operator),
  };
}

const NOTHING: Expression = { kind: "boolean", value: false };

export const combine = (left: Formula, operator: ExpressionOf<"binary">["operator"], right: Formula): Formula =>
  operate({ kind: "binary", operator, left: NOTHING, right: NOTHING }, [left, right]);

export const sumOfAll = (summands: readonly Formula[]): Formula =>
  summands.reduce((sum, summand) => combine(sum, "+", summand), ZERO);

export const summandsOf = (formula: Formula): Formula[] =>
  operatorIn(formula) === "+" ? formula.operands.flatMap(summandsOf) : [formula];

/** With `by` wherever `part` stands, in the operands of draws too. */
export function replaced(formula: Formula, part: Formula, by: Formula): Formula {
  if (formula.key === part.key) return by;
  if (formula.operands.length === 0 || formula.key.length < part.key.length) return formula;
  const operands = formula.operands.map((operand) => replaced(operand, part, by));
  if (operands.every((operand, index) => operand === formula.operands[index])) return formula;
  if (formula.kind === "draw") return drawOf(formula.symbol, formula.family, operands, formula.at);
  return formula.kind === "operation" ? operate(formula.operation, operands) : formula;
}
