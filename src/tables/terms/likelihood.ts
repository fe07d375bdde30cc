/** The chance that a draw meets a comparison, in each cell of a table. An observed draw then needs no axis. */

import { charge } from "../../algebra/control/meter.js";
import { Rational } from "../../algebra/numbers/rational.js";
import type { ComparisonOperator as Relation } from "../../language/tree.js";
import { MIRRORS, NEGATIONS } from "../../semantics/validity/knowledge.js";
import type { Axis } from "../factors/axis.js";
import { Column } from "../formulas/column.js";
import { combine, type Draw, type Formula, operatorIn, ZERO } from "../formulas/formula.js";
import { fixedChanceOf, isSingle, MAX_COUNT, Operands } from "../formulas/operands.js";
import { type Family, lowEnds, type Operand, type OperandRange } from "../laws/families.js";
import type { Law, Span } from "../laws/law.js";
import { Mass } from "../numbers/mass.js";
import { above, below, powerOfTwo } from "../numbers/rounding.js";
import type { Pass } from "./pass.js";

/** It says `draw relation bound`. */
export interface Comparison {
  readonly draw: Draw;
  readonly relation: Relation;
  readonly bound: Formula;
}

export const isComparison = (formula: Formula): boolean => Object.hasOwn(MIRRORS, operatorIn(formula) ?? "");

export const opposite = (comparison: Comparison): Comparison => ({
  ...comparison,
  relation: NEGATIONS[comparison.relation] as Relation,
});

/** The condition, solved for a draw that stands in it once, under nothing but `+` and `-`. */
export function solvedFor(condition: Formula, symbol: number): Comparison | undefined {
  const holdsIt = ({ draws }: Formula): boolean => draws.some((draw) => draw.symbol === symbol);
  const solve = (side: Formula, relation: Relation, bound: Formula): Comparison | undefined => {
    if (holdsIt(bound)) return undefined;
    if (side.kind === "draw") return { draw: side, relation, bound };
    const [operator, [left, right]] = [operatorIn(side), side.operands];
    if (operator !== "+" && operator !== "-") return undefined;
    if (holdsIt(left)) return solve(left, relation, combine(bound, operator === "+" ? "-" : "+", right));
    if (operator === "+") return solve(right, relation, combine(bound, "-", left));
    return solve(right, MIRRORS[relation], combine(left, "-", bound));
  };
  const operator = operatorIn(condition) ?? "";
  if (!isComparison(condition)) return solve(condition, "!=", ZERO);
  const [left, right] = condition.operands;
  return holdsIt(left) ? solve(left, operator as Relation, right) : solve(right, MIRRORS[operator as Relation], left);
}

const COST_OF_CELL = 1;

/** It throws the errors of the operands and of the bound. */
export function likelihoodOf(
  { draw, relation, bound }: Comparison,
  axes: readonly Axis[],
  pass: Pass,
): (cell: number) => Mass {
  const { family } = draw;
  const [operands, bounds] = [new Operands(draw, axes), new Column(bound, axes)];
  // One mass is computed sooner than it is looked up.
  const isCheap = relation === "=" && family.likeliest !== undefined;
  let ranges: OperandRange[] | undefined;
  let law: Law | undefined;
  const chanceIn = (cell: number): Mass => {
    charge(COST_OF_CELL);
    if (!ranges || draw.axes.length > 0) {
      ranges = operands.at(cell);
      const values = ranges.every(isSingle) ? lowEnds(ranges) : undefined;
      law = values && (isCheap ? family.lawAt(values, pass.tail) : pass.lawOf(family, values));
    }
    const { first, last } = endsOf(bounds, cell);
    // Beyond the counts that the formulas hold for, a bound is only known to be large.
    const least = Math.min(first, MAX_COUNT);
    const most = last > MAX_COUNT ? Infinity : last;
    if (!law && relation === "=" && least === most) return greatestMass(family, ranges, least, pass);
    if (!law) return isRuledOut(family.supportIn(ranges), relation, least, most) ? Mass.ZERO : Mass.UP_TO_ONE;
    if (least === most) return chanceOf(law, relation, least);
    if (relation === "!=") return Mass.UP_TO_ONE;
    if (relation === "=") {
      const [upper, lower] = [chanceOf(law, ">=", least), chanceOf(law, "<=", most)];
      return (upper.hasLowerTopThan(lower) ? upper : lower).atMost;
    }
    const [worst, best] = relation[0] === "<" ? [least, most] : [most, least];
    return chanceOf(law, relation, worst).upTo(chanceOf(law, relation, best));
  };
  const formulas = [...draw.operands, bound];
  const [varying, other] = [...operands.columns, bounds].filter((_, index) => formulas[index].axes.length > 0);
  if (axes.length > 1) return other ? chanceIn : byValueOf(varying, chanceIn);
  const successes = bound.kind === "constant" && bound.isNatural ? Number(bound.value.numerator) : Infinity;
  const chance = relation === "=" && successes <= MAX_COUNT && varying ? fixedChanceOf(draw) : undefined;
  return chance ? byRatios(varying, successes, chance.complement, chanceIn) : chanceIn;
}

/** So many masses follow from one that is computed afresh. More would add more rounding than that one has. */
const MAX_RATIOS = 24;
/** Between these, no product with a ratio or with the end of a mass overflows or underflows. */
const [LEAST_PRODUCT, GREATEST_PRODUCT] = [powerOfTwo(-500), powerOfTwo(500)];

/** The mass of `k` successes in `n` trials is that in `n - 1`, times `n / (n - k)` and the chance of a failure. */
function byRatios(
  column: Column,
  successes: number,
  failure: number,
  chanceIn: (cell: number) => Mass,
): (cell: number) => Mass {
  let [fresh, freshTrials, steps, product] = [Mass.ZERO, Number.NaN, 0, 1];
  return (cell) => {
    const trials = column.numeratorAt(cell) / column.denominator;
    if (trials === freshTrials + ++steps && steps <= MAX_RATIOS && fresh.high > 0) {
      product *= (trials / (trials - successes)) * failure;
      // The chance has one rounding, and a step has three more.
      const roundings = 4 * steps + 1;
      if (product > LEAST_PRODUCT && product < GREATEST_PRODUCT)
        return Mass.between(
          fresh.low * product * below(roundings),
          fresh.high * product * above(roundings),
          fresh.exponent,
        );
    }
    [fresh, freshTrials, steps, product] = [chanceIn(cell), trials, 0, 1];
    return fresh;
  };
}

/** A sum over several axes has the same value in many cells. */
function byValueOf(column: Column, chanceIn: (cell: number) => Mass): (cell: number) => Mass {
  const known = new Map<number, Mass>();
  return (cell) => {
    const numerator = column.numeratorAt(cell);
    let chance = known.get(numerator);
    if (!chance) {
      chance = chanceIn(cell);
      if (!Number.isNaN(numerator)) known.set(numerator, chance);
    }
    return chance;
  };
}

function isRuledOut({ first, last }: Span, relation: Relation, least: number, most: number): boolean {
  const [isAbove, isBelow] = [first > most, last < least];
  if (relation[0] === "<") return relation === "<" ? first >= most : isAbove;
  if (relation[0] === ">") return relation === ">" ? last <= least : isBelow;
  return relation === "=" && (isAbove || isBelow);
}

/** Values that compare with every count as the ends of the bound do. A fraction becomes a half. */
function endsOf(bounds: Column, cell: number): { first: number; last: number } {
  const numerator = bounds.numeratorAt(cell);
  if (numerator % bounds.denominator === 0)
    return { first: numerator / bounds.denominator, last: numerator / bounds.denominator };
  const value = bounds.at(cell);
  const { low, high } = value instanceof Rational ? { low: value, high: value } : value;
  return { first: low ? standIn(low) : -Infinity, last: high ? standIn(high) : Infinity };
}

function standIn(value: Rational): number {
  return Number(value.floor()) + (value.isInteger ? 0 : 0.5);
}

function chanceOf(law: Law, relation: Relation, bound: number): Mass {
  switch (relation) {
    case "=":
      return Number.isInteger(bound) ? law.massAt(bound) : Mass.ZERO;
    case "!=":
      return Number.isInteger(bound) ? law.atMost(bound - 1).plus(law.atLeast(bound + 1)) : Mass.ONE;
    case "<":
      return law.atMost(Math.ceil(bound) - 1);
    case "<=":
      return law.atMost(Math.floor(bound));
    case ">":
      return law.atLeast(Math.floor(bound) + 1);
    case ">=":
      return law.atLeast(Math.ceil(bound));
  }
}

/** Covers that the likeliest operand is itself rounded. */
const MARGIN = Mass.between(0, 1.001, 0);

/** The mass of a value is unimodal in each operand. So in a tail, it is greatest at the tail's near end. */
function greatestMass(family: Family, ranges: readonly OperandRange[], value: number, pass: Pass): Mass {
  const { first, last } = family.supportIn(ranges);
  if (!Number.isInteger(value) || value < first || value > last) return Mass.ZERO;
  const index = ranges.findIndex((range) => !isSingle(range));
  if (!family.likeliest || ranges.slice(index + 1).some((range) => !isSingle(range))) return Mass.UP_TO_ONE;
  const operands = lowEnds(ranges);
  const { low, high } = ranges[index];
  const isBelow = (left: Operand, right: Operand): boolean =>
    left.value < right.value || left.complement > right.complement;
  const masses = family.likeliest(value, index, operands).map((best) => {
    operands[index] = isBelow(best, low) ? low : isBelow(high, best) ? high : best;
    return family.lawAt([...operands], pass.tail).massAt(value);
  });
  return masses.reduce((left, right) => (left.hasLowerTopThan(right) ? right : left)).times(MARGIN);
}
