/**
 * Checks that a closed form is a convergent power series without negative coefficients. No procedure is known that
 * decides this, even for rational functions, so what the shape does not prove is tested on many coefficients.
 */

import { LimitExceeded, NoClosedForm, Singular, unless } from "../control/failures.js";
import { charge, withShare } from "../control/meter.js";
import { reduce } from "../forms/cancel.js";
import { Form, generatorOf } from "../forms/form.js";
import { signOf } from "../forms/numeric.js";
import { substitute } from "../forms/substitute.js";
import { fractionIn } from "../forms/univariate.js";
import { power, words } from "../numbers/integers.js";
import { Rational } from "../numbers/rational.js";
import { exponentOf } from "../polynomials/monomial.js";
import type { Polynomial } from "../polynomials/polynomial.js";
import { realRootsBetween } from "../polynomials/real-roots.js";
import { hasGenerators, isVariable } from "../polynomials/symbols.js";
import { startsAsPowerSeries, taylorCoefficients } from "./expansion.js";
import { deflate, strideOf } from "./residue.js";
import { isPolynomialIn, jumpTo, readerOf } from "./threshold.js";

/** How many coefficients are tested in each variable, by the number of variables. */
const TESTED_DEGREES = [32, 10, 5, 3];
/** A rational function of one variable has a recurrence over the integers, which is far cheaper. */
const RECURRED_COEFFICIENTS = 600;
const ASSUMED_COEFFICIENTS = 2;
const MAX_ISOLATED_DEGREE = 200;

const NO_POWER_SERIES = "is no power series around 0";
const NEGATIVE = "has a negative coefficient";

/** What is wrong with the series, as the end of a sentence. */
export function flawOf(series: Form): string | undefined {
  const tested = TESTED_DEGREES[Math.min(series.variables.length, TESTED_DEGREES.length) - 1];
  const flaw = unless(Singular, () => unless(NoClosedForm, () => [coefficientFlaw(series, tested)])) ?? [
    NO_POWER_SERIES,
  ];
  return flaw[0] ?? (diverges(series) ? "has infinite mass: its series does not converge at 1" : undefined);
}

/** Coefficients that depend on parameters, whose signs must be assumed: all of a polynomial, else the first few. */
export function symbolicCoefficients(series: Form): Form[] {
  const [variable] = series.variables;
  if (!series.hasParameters) return [];
  if (variable === undefined) return [reduce(series)];
  const reader = readerOf(series, variable);
  const count = isPolynomialIn(series, variable) ? Infinity : ASSUMED_COEFFICIENTS;
  const coefficients = reader.takeBelow(count === Infinity ? count : 2 * count).slice(0, count);
  return coefficients.flatMap(([, coefficient]) => symbolicCoefficients(coefficient));
}

function coefficientFlaw(series: Form, tested: number): string | undefined {
  if (series.isNumber) return signOf(series) === -1 ? NEGATIVE : undefined;
  if (series.variables.length === 0 || isPlainlyNonnegative(series)) return undefined;
  const [variable] = series.variables;
  if (!startsAsPowerSeries(series, variable, tested)) return NO_POWER_SERIES;
  const isPlain = series.indeterminates.length === 1 && !series.polynomials.some(hasGenerators);
  if (isPlain && series.denominator.length > 0) return recursToNegative(series, variable) ? NEGATIVE : undefined;
  for (const coefficient of coefficientsToTest(series, variable, tested)) {
    const flaw = coefficientFlaw(coefficient, tested);
    if (flaw) return flaw;
  }
  return undefined;
}

function* coefficientsToTest(series: Form, variable: number, tested: number): Generator<Form> {
  if (isPolynomialIn(series, variable)) {
    for (const [, part] of series.numerator.coefficientsIn(variable))
      yield Form.of(part, series.scale, series.denominator);
    return;
  }
  // The signs of symbolic coefficients cannot be tested.
  if (series.hasParameters) return;
  const coefficient = taylorCoefficients(series, variable);
  for (let degree = 0; degree < tested; degree++) yield coefficient(degree);
  const exponents = series.polynomials.flatMap(({ terms }) => terms.map((term) => exponentOf(term.monomial, variable)));
  for (const degree of new Set(exponents))
    if (degree >= tested && degree < RECURRED_COEFFICIENTS) yield coefficient(degree);
}

/** Tests the coefficients from 0 on, and from each far term of the numerator on. */
function recursToNegative(series: Form, variable: number): boolean {
  const form = deflate(series, variable, strideOf(series, variable));
  const far = form.numerator.terms
    .map((term) => exponentOf(term.monomial, variable))
    .filter((degree) => degree >= RECURRED_COEFFICIENTS);
  const tails = far.flatMap(
    (degree) => unless(LimitExceeded, () => withShare(0.01, () => jumpTo(form, variable, degree))) ?? [],
  );
  return [form, ...tails.filter((tail) => !tail.isZero)].some((tail) => {
    const { above, below, constant } = fractionIn(tail, variable);
    const [lowest, ...steps] = below.terms.map(({ monomial, coefficient }) => ({
      degree: exponentOf(monomial, variable),
      coefficient,
    }));
    const given = new Map(
      above.terms.map(({ monomial, coefficient }) => [exponentOf(monomial, variable), coefficient]),
    );
    const near = steps.filter(({ degree }) => degree < RECURRED_COEFFICIENTS);
    // The coefficient of degree n, times the (n + 1)-th power of the denominator's constant term, which is positive.
    const scaled: bigint[] = [];
    const factors = near.map(({ degree, coefficient }) => coefficient * power(lowest.coefficient, BigInt(degree - 1)));
    for (let n = 0; n < RECURRED_COEFFICIENTS; n++) {
      let value = given.has(n) ? (given.get(n) as bigint) * power(lowest.coefficient, BigInt(n)) : 0n;
      for (let i = 0; i < near.length && near[i].degree <= n; i++) value -= factors[i] * scaled[n - near[i].degree];
      if (constant.scale.sign > 0 ? value < 0n : value > 0n) return true;
      charge(near.length * (1 + words(value) / 32));
      scaled.push(value);
    }
    return false;
  });
}

/** Whether it has the shape `1 - positive terms`. */
export const isGeometric = ({ terms, symbols }: Polynomial): boolean =>
  symbols.every(isVariable) && terms[0].monomial.length === 0 && terms.slice(1).every((term) => term.coefficient < 0n);

/** Positive terms and exponentials of such, over factors of the shape `1 - positive terms`. */
export function isPlainlyNonnegative({ scale, numerator, denominator }: Form): boolean {
  const isPlainSymbol = (symbol: number): boolean => {
    const generator = generatorOf(symbol);
    if (!generator) return isVariable(symbol);
    const { argument } = generator;
    if (generator.kind !== "exp" || argument.denominator.length > 0) return false;
    const rises = argument.numerator.terms.every(
      ({ monomial, coefficient }) => monomial.length === 0 || coefficient > 0n === argument.scale.sign > 0,
    );
    return rises && argument.numerator.symbols.every(isVariable);
  };
  return (
    scale.sign > 0 &&
    numerator.symbols.every(isPlainSymbol) &&
    numerator.terms.every((term) => term.coefficient > 0n) &&
    denominator.every((power) => isGeometric(power.factor.polynomial))
  );
}

/** By Pringsheim's theorem, such a series diverges at 1 only through a singularity on the way from 0 to 1. */
function diverges(series: Form): boolean {
  const exponents = series.numerator.symbols.flatMap((symbol) => {
    const generator = generatorOf(symbol);
    return generator?.kind === "exp" ? [generator.argument] : [];
  });
  if (exponents.some(diverges)) return true;
  // A root or a logarithm above the line can cancel a pole.
  if (series.numerator.symbols.some(generatorOf) && series.numerator.terms.length > 1) return false;
  return series.denominator.some(({ factor }) => {
    if (hasGenerators(factor.polynomial) || !factor.indeterminates.every(isVariable)) return false;
    const [first] = factor.indeterminates;
    const diagonal = substitute(
      Form.of(factor.polynomial),
      new Map(factor.indeterminates.map((v) => [v, Form.symbol(first)])),
    );
    const [constant, ...others] = diagonal.numerator.terms.map((term) => term.coefficient);
    if (others.every((coefficient) => coefficient < 0n)) return others.reduce((sum, next) => sum + next, constant) < 0n;
    if (diagonal.numerator.degreeIn(first) > MAX_ISOLATED_DEGREE) return false;
    return realRootsBetween(diagonal.numerator, first, Rational.ZERO, Rational.ONE) > 0;
  });
}
