/** The language's operators on extents. */
import type { BinaryOperator, ExpressionOf, UnaryOperator } from "../../../src/language/written-tree.js";
import { RealExtent } from "./extent.js";

function truth(isSure: boolean, isImpossible: boolean): RealExtent {
  return isSure ? RealExtent.ONE : isImpossible ? RealExtent.ZERO : RealExtent.UNIT;
}

/** 1 where the value holds as a condition, and 0 where it does not. */
export const truthOf = (a: RealExtent): RealExtent => truth(!a.holdsZero, a.low === 0 && a.high === 0);

const less = (a: RealExtent, b: RealExtent): RealExtent => truth(a.high < b.low, a.low >= b.high);
const equal = (a: RealExtent, b: RealExtent): RealExtent =>
  truth(a.high <= b.low && b.high <= a.low, a.high < b.low || b.high < a.low);

export const ON_TWO_EXTENTS: Readonly<Record<BinaryOperator, (a: RealExtent, b: RealExtent) => RealExtent>> = {
  "+": (a, b) => a.plus(b),
  "-": (a, b) => a.minus(b),
  "*": (a, b) => a.times(b),
  "/": (a, b) => a.over(b),
  "%": (a, b) => a.modulo(b),
  "^": (a, b) => a.power(b),
  "=": equal,
  "!=": (a, b) => equal(a, b).complement(),
  "<": less,
  "<=": (a, b) => less(b, a).complement(),
  ">": (a, b) => less(b, a),
  ">=": (a, b) => less(a, b).complement(),
  "&": (a, b) => truthOf(a).times(truthOf(b)),
  "||": (a, b) => truthOf(truthOf(a).plus(truthOf(b))),
};

export const ON_ONE_EXTENT: Readonly<Record<UnaryOperator, (a: RealExtent) => RealExtent>> = {
  "-": (a) => a.negated(),
  not: (a) => truthOf(a).complement(),
  indicator: truthOf,
  floor: (a) => a.floor(),
  exp: (a) => a.exp(),
  log: (a) => a.log(),
  sqrt: (a) => a.power(0.5),
};

export function extentOfExtremum(operator: "min" | "max", extents: readonly RealExtent[]): RealExtent {
  const pick = Math[operator];
  return extents.reduce((a, b) => new RealExtent(pick(a.low, b.low), pick(a.high, b.high)));
}

export function extentOfNumber({ numerator, denominator }: ExpressionOf<"number">): RealExtent {
  const top = RealExtent.ofInteger(numerator);
  return denominator === 1n ? top : top.over(RealExtent.ofInteger(denominator));
}

/** The comparison that holds where this one fails. */
export const OPPOSITE: Readonly<Partial<Record<BinaryOperator, BinaryOperator>>> = {
  "=": "!=",
  "!=": "=",
  "<": ">=",
  "<=": ">",
  ">": "<=",
  ">=": "<",
};
