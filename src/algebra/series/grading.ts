/** Splits a power series by the sign of a weighted degree, such as `deg X - deg Y`. */

import { NoClosedForm, Singular, unless } from "../control/failures.js";
import { cancel, reduce } from "../forms/cancel.js";
import { excess, expandDenominator } from "../forms/denominator.js";
import { Form, generatorOf } from "../forms/form.js";
import { substitute, substituteOne } from "../forms/substitute.js";
import {
  divideUnivariate,
  fractionIn,
  fromUnivariate,
  inverseModulo,
  multiplyModulo,
  powerModulo,
  toUnivariate,
} from "../forms/univariate.js";
import { checkedExponent, weightedDegree } from "../polynomials/monomial.js";
import { Polynomial } from "../polynomials/polynomial.js";

export type Weights = ReadonlyMap<number, number>;

/** Above this degree, partial fractions cost more than cutting off a tail. */
const MAX_PARTIAL_FRACTION_DEGREE = 12;
const MAX_SEPARATE_TERMS = 64;

const negated = (weights: Weights): Weights => new Map([...weights].map(([symbol, weight]) => [symbol, -weight]));

/** Records each term's weighted degree as its degree in `marker`, which can be negative. */
export function markDegrees(form: Form, weights: Weights, marker: number): Form {
  const images = [...weights].map(([variable, weight]): [number, Form] => [
    variable,
    Form.symbol(variable).multiply(Form.symbol(marker, weight)),
  ]);
  return substitute(form, new Map(images));
}

function isNonzeroAtOrigin(polynomial: Polynomial): boolean {
  const form = Form.of(polynomial);
  const value = unless(Singular, () =>
    substitute(form, new Map(form.variables.map((variable) => [variable, Form.ZERO]))),
  );
  return value !== undefined && !value.isZero;
}

function lowestDegree(polynomial: Polynomial, weights: Weights): number {
  const weightOf = (symbol: number): number => weights.get(symbol) ?? 0;
  return polynomial.terms.reduce((least, term) => Math.min(least, weightedDegree(term.monomial, weightOf)), Infinity);
}

function generatorsStayAbove(polynomial: Polynomial, weights: Weights): boolean {
  return polynomial.symbols.every((symbol) => {
    const generator = generatorOf(symbol);
    if (!generator?.argument.variables.some((variable) => weights.has(variable))) return true;
    if (generator.kind !== "exp" && !generator.argument.polynomials.every(isNonzeroAtOrigin)) return false;
    return (lowerBound(generator.argument, weights) ?? -1) >= 0;
  });
}

/** Whether one over the factor is a series whose terms have no negative weighted degree. */
function factorStaysAbove(factor: Polynomial, weights: Weights): boolean {
  if (!Form.of(factor).variables.some((variable) => weights.has(variable))) return true;
  return lowestDegree(factor, weights) >= 0 && generatorsStayAbove(factor, weights) && isNonzeroAtOrigin(factor);
}

/** A weighted degree that no term of the series is below, if its shape shows one. */
export function lowerBound(form: Form, weights: Weights): number | undefined {
  if (!generatorsStayAbove(form.numerator, weights)) return undefined;
  let bound = lowestDegree(form.numerator, weights);
  for (const { factor, exponent } of form.denominator) {
    const { polynomial } = factor;
    if (polynomial.terms.length === 1 && weights.has(polynomial.symbols[0])) {
      bound -= exponent * lowestDegree(polynomial, weights);
    } else if (!factorStaysAbove(polynomial, weights)) return undefined;
  }
  return bound;
}

const NO_SPLIT = new NoClosedForm("a comparison of two unbounded variables");

/**
 * The terms whose weighted degree plus `shift` is at least 0, and the others, by partial fractions. Each factor of the denominator must
 * push the degree in one direction only; otherwise the parts are in general not rational.
 */
export function splitBySign(
  form: Form,
  weights: Weights,
  shift: number,
  marker: number,
): [atLeastZero: Form, negative: Form] {
  const negative = reduce(negativePart(form, weights, shift, 0, marker));
  return negative.isZero ? [form, negative] : [reduce(form.subtract(negative)), negative];
}

/** Like `splitBySign`, for a short numerator whose terms lie far apart, as those of wide uniform draws do. */
export function splitTermsBySign(
  form: Form,
  weights: Weights,
  shift: number,
  marker: number,
): [atLeastZero: Form, negative: Form] {
  const weightOf = (symbol: number): number => weights.get(symbol) ?? 0;
  if (form.numerator.terms.length > MAX_SEPARATE_TERMS || hasWeightedGenerator(form, weights)) throw NO_SPLIT;
  const reciprocal = Form.of(Polynomial.ONE, form.scale, form.denominator);
  const parts = form.numerator.terms.map((term) => {
    const degree = checkedExponent(shift + weightedDegree(term.monomial, weightOf));
    const part =
      degree >= 0
        ? negativePart(reciprocal, weights, 0, degree, marker)
        : reciprocal.subtract(negativePart(reciprocal, negated(weights), 0, -degree - 1, marker));
    return part.multiply(Form.of(new Polynomial([term])));
  });
  const negative = cancel(Form.sum(parts));
  return [cancel(form.subtract(negative)), negative];
}

function hasWeightedGenerator(form: Form, weights: Weights): boolean {
  const isWeighted = (symbol: number): boolean =>
    generatorOf(symbol)?.argument.variables.some((variable) => weights.has(variable)) ?? false;
  return form.polynomials.some((polynomial) => polynomial.symbols.some(isWeighted));
}

/** The degrees are shifted by `shift` and by `farShift`, which is not negative and is reached by repeated squaring. */
function negativePart(form: Form, weights: Weights, shift: number, farShift: number, marker: number): Form {
  const rising = form.denominator.filter((power) => factorStaysAbove(power.factor.polynomial, weights));
  const falling = form.denominator.filter((power) => !rising.includes(power));
  if (
    hasWeightedGenerator(form, weights) ||
    !falling.every((power) => factorStaysAbove(power.factor.polynomial, negated(weights)))
  ) {
    throw NO_SPLIT;
  }
  const varying = rising.filter((power) => power.factor.indeterminates.some((symbol) => weights.has(symbol)));
  const others = Form.of(form.numerator, form.scale, excess(form.denominator, varying));
  // Marked, the form is above / (up * below), and its negative part is (above / up mod below) / below.
  const up = markDegrees(Form.of(expandDenominator(varying)), weights, marker).numerator;
  const { above, below, reciprocal } = fractionIn(
    cancel(markDegrees(others, weights, marker).multiply(Form.symbol(marker, shift))),
    marker,
  );
  if (Math.max(up.degreeIn(marker), below.degreeIn(marker)) > MAX_PARTIAL_FRACTION_DEGREE) throw NO_SPLIT;
  if (below.degreeIn(marker) === 0) return Form.ZERO;
  // Modulo several factors, a high power has as many terms as its exponent.
  if (farShift > MAX_SEPARATE_TERMS && (falling.length > 1 || falling[0].factor.polynomial.terms.length > 2))
    throw NO_SPLIT;
  const modulus = toUnivariate(below, marker);
  const near = divideUnivariate(toUnivariate(above, marker), modulus).rest;
  const remainder =
    farShift === 0 ? near : multiplyModulo(near, powerModulo([Form.ZERO, Form.ONE], farShift, modulus), modulus);
  const part = multiplyModulo(remainder, inverseModulo(toUnivariate(up, marker), modulus), modulus);
  return substituteOne(fromUnivariate(part, marker).multiply(reciprocal), marker, Form.ONE);
}
