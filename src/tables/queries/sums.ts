/** Sums of a quantity over the final terms. None is normalized. */

import { Rational } from "../../algebra/numbers/rational.js";
import type { Expression } from "../../language/tree.js";
import { type Factor, factorOf, massOf, product } from "../factors/factor.js";
import { type Formula, operatorIn } from "../formulas/formula.js";
import { growthOf } from "../formulas/growth.js";
import { mostAddedBy } from "../numbers/growth.js";
import { Mass } from "../numbers/mass.js";
import { formulaOf } from "../terms/expressions.js";
import { split } from "../terms/guards.js";
import type { Pass } from "../terms/pass.js";
import { eachValid } from "../terms/tabulation.js";
import { axisOf, massOfAll, type Term } from "../terms/term.js";
import { Marginal } from "./marginal.js";

export const probabilityOf = (condition: Expression, terms: readonly Term[], pass: Pass): Mass =>
  massOfAll(split(terms, condition, [true, false], () => false, pass)[0]);

/** The sum of the positive or the negative part of a quantity. Where that has no upper bound, only its lower end counts. */
export interface Part {
  readonly sum: Mass;
  readonly isBounded: boolean;
}

export type Parts = readonly [gain: Part, loss: Part];

export function expectationOf(quantity: Expression, terms: readonly Term[], pass: Pass): Parts {
  // By linearity, a sum of independent variables needs no joint table.
  const parts = eachValid(terms, (term) =>
    multiplesIn(formulaOf(quantity, term), Rational.ONE).map(([summand, times]): Parts => {
      const size = Mass.of(times.sign < 0 ? times.negate() : times);
      const [gain, loss] = partsOf(new Marginal(term, [summand], pass)).map((part) => ({
        ...part,
        sum: part.sum.times(size),
      }));
      return times.sign < 0 ? [loss, gain] : [gain, loss];
    }),
  );
  const total = (side: 0 | 1): Part => ({
    sum: Mass.sum(parts.map((own) => own[side].sum)),
    isBounded: parts.every((own) => own[side].isBounded),
  });
  return [total(0), total(1)];
}

/** `times * formula`, as a sum of multiples. */
function multiplesIn(formula: Formula, times: Rational): [Formula, Rational][] {
  const [operator, [left, right]] = [operatorIn(formula), formula.operands];
  if (operator === "+" || operator === "-")
    return [...multiplesIn(left, times), ...multiplesIn(right, operator === "+" ? times : times.negate())];
  if (operator === "negate") return multiplesIn(left, times.negate());
  if (operator === "*" && left.kind === "constant") return multiplesIn(right, times.multiply(left.value));
  if ((operator === "*" || operator === "/") && right.kind === "constant" && !right.value.isZero)
    return multiplesIn(left, operator === "*" ? times.multiply(right.value) : times.divide(right.value));
  return [[formula, times]];
}

function partsOf(marginal: Marginal): Parts {
  const { term, joint, weight, formulas, columns } = marginal;
  const [column] = columns;
  const weighed = (by: Factor | undefined): Mass => {
    const factor = by && product(joint, by);
    return factor ? massOf(factor).times(weight) : Mass.ZERO;
  };
  const partOf = (sign: 1 | -1): Part => {
    if (sign < 0 && formulas[0].isNatural) return { sum: Mass.ZERO, isBounded: true };
    const sizeOf = (end: Rational | undefined): Mass =>
      end?.sign === sign ? Mass.of(sign < 0 ? end.negate() : end) : Mass.ZERO;
    const endless = new Set<number>();
    const sizes = factorOf(joint.axes, (cell) => {
      const size = sign * column.numeratorAt(cell);
      if (!Number.isNaN(size)) return size > 0 ? Mass.near(size / column.denominator, 1) : Mass.ZERO;
      const [value] = marginal.valuesAt(cell) ?? [Rational.ZERO];
      if (value instanceof Rational) return sizeOf(value);
      const [near, far] = sign > 0 ? [value.low, value.high] : [value.high, value.low];
      if (!far) endless.add(cell);
      return far ? sizeOf(near).upTo(sizeOf(far)) : Mass.ZERO;
    });
    const sum = weighed(sizes);
    if (endless.size === 0) return { sum, isBounded: true };
    const far = Mass.sum([...endless].map((cell) => marginal.massAt(cell)));
    const added = mostAddedBy(
      far,
      growthOf(formulas[0], (symbol) => axisOf(term, symbol)),
    );
    return { sum: added ? sum.plus(added) : sum, isBounded: added !== undefined };
  };
  return [partOf(1), partOf(-1)];
}
