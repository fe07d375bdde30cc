/** The real zeros of a closed form in one parameter. */

import { NoClosedForm } from "../control/failures.js";
import { derivative } from "../forms/derivative.js";
import { Form, type Generator, generatorOf } from "../forms/form.js";
import { exp } from "../forms/functions.js";
import { logarithmOf } from "../forms/relations.js";
import { toUnivariate } from "../forms/univariate.js";
import { Rational } from "../numbers/rational.js";
import { factorsOf } from "../polynomials/factors.js";
import type { Polynomial } from "../polynomials/polynomial.js";
import { Unbounded } from "../series/expansion.js";
import { Isolated } from "./isolated.js";
import { type Direction, limitAtInfinity } from "./limits.js";
import { lowDegreeRoots, polynomialRoots } from "./polynomial-roots.js";
import { type ExactReal, rationalBetween, signAt, signAtRational, signOfNumber, sortReals } from "./reals.js";
import { isFunction, unwrap } from "./unwrap.js";

const MAX_DERIVATIVES = 48;
/** A transcendental equation is tried at fractions with this many bits below the line. */
const GUESSED_BITS = 12;

/**
 * An ascending list that holds every real zero of a form that is not 0, and has no other indeterminate.
 * Where the form has roots of the parameter, the list may hold the zeros of their conjugates too.
 */
export function zerosOf(form: Form, symbol: number, depth: number = 0): ExactReal[] {
  if (depth > MAX_DERIVATIVES) throw new NoClosedForm("an equation does not simplify");
  return sortReals(factorsOf(form.numerator).flatMap((factor) => zerosOfFactor(factor, symbol, depth)));
}

function zerosOfFactor(factor: Polynomial, symbol: number, depth: number): ExactReal[] {
  if (factor.symbols.length === 1 && factor.symbols[0] === symbol) return polynomialRoots(factor, symbol);
  const form = Form.of(factor);
  if (form.isNumber && signOfNumber(form) !== 0) return [];
  const functions = factor.symbols.filter(isFunction).map((own) => generatorOf(own) as Generator);
  if (functions.length === 0 && factor.degreeIn(symbol) <= 2) return lowDegreeRoots(toUnivariate(factor, symbol));
  const simpler = functions.length > 0 ? unwrap(factor) : undefined;
  if (simpler) return zerosOf(simpler, symbol, depth + 1);
  const isEntire = ({ kind, argument }: Generator): boolean =>
    kind === "exp" && argument.denominator.length === 0 && !argument.numerator.symbols.some(isFunction);
  if (!functions.every(isEntire)) throw new NoClosedForm("an equation mixes logarithms or roots with other terms");
  return zerosByRolle(factor, symbol, depth);
}

/** Between the zeros of its derivative a function is monotone. Each derivative shortens the part without `exp`. */
function zerosByRolle(factor: Polynomial, symbol: number, depth: number): ExactReal[] {
  const groups = factor.groupBy(isFunction).sort(([, a], [, b]) => a.degreeIn(symbol) - b.degreeIn(symbol));
  const form = Form.of(factor).multiply(exp(logarithmOf(groups[0][0]).negate()));
  const slope = derivative(form, symbol);
  if (slope.isZero) return [];
  const turns = zerosOf(slope, symbol, depth + 1);
  const signAtEnd = (direction: Direction): number => {
    const limit = limitAtInfinity(form, symbol, Form.ZERO, direction);
    return signOfNumber(limit instanceof Unbounded ? limit.leading : limit);
  };
  const signs = [
    signAtEnd(-1),
    ...turns.map((turn) => signAt(form, new Map([[symbol, turn]])) as number),
    signAtEnd(1),
  ];
  const zeros = turns.filter((_, i) => signs[i + 1] === 0);
  for (let i = 0; i <= turns.length; i++) {
    if (signs[i] * signs[i + 1] >= 0) continue;
    const sign = (point: Rational): number => signAtRational(form, symbol, point);
    const start = rationalBetween(turns[i - 1], turns[i]);
    const low = walk(start, turns[i - 1], -1, (point) => sign(point) === signs[i]);
    const high = walk(start, turns[i], 1, (point) => sign(point) === signs[i + 1]);
    const zero = new Isolated(Form.of(factor), symbol, [low, high], sign);
    const exact = zero.asRational(GUESSED_BITS);
    zeros.push(exact ? Form.rational(exact) : zero);
  }
  return zeros;
}

/** Moves towards an end, which is infinite if it is missing, until `isFound`. */
function walk(
  start: Rational,
  end: ExactReal | undefined,
  direction: Direction,
  isFound: (point: Rational) => boolean,
): Rational {
  let point = start;
  for (let step = BigInt(direction); !isFound(point); step *= 2n) {
    const here = Form.rational(point);
    if (!end) point = point.add(Rational.of(step));
    else point = direction > 0 ? rationalBetween(here, end) : rationalBetween(end, here);
  }
  return point;
}
