/**
 * Checks that a closed form is a convergent power series without negative coefficients. No procedure is known that
 * decides this, even for rational functions, so what the shape does not prove is tested on many coefficients.
 */
import { startsAsPowerSeries, taylorCoefficients } from "./expansion.js";
import { NoClosedForm, Singular, unless } from "./failures.js";
import { Form } from "./form.js";
import { exponentOf } from "./monomial.js";
import { signOf } from "./numeric.js";
import type { Polynomial } from "./polynomial.js";
import { Rational } from "./rational.js";
import { realRootsBetween } from "./solving/real-roots.js";
import { substitute } from "./substitute.js";
import { generatorOf, hasGenerators, isVariable } from "./symbols.js";
import { coefficientAt, isPolynomialIn, jumpTo } from "./threshold.js";
import { isRationalIn } from "./univariate.js";

/** How many coefficients are tested in each variable, by the number of variables. */
const TESTED_DEGREES = [32, 10, 5, 3];
const FAR_DEGREE = 500;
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

function coefficientFlaw(series: Form, tested: number): string | undefined {
  if (series.isNumber) return signOf(series) === -1 ? NEGATIVE : undefined;
  if (series.variables.length === 0 || isPlainlyNonnegative(series)) return undefined;
  const [variable] = series.variables;
  if (!startsAsPowerSeries(series, variable, tested)) return NO_POWER_SERIES;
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
  if (series.indeterminates.length > series.variables.length) return;
  const coefficient = taylorCoefficients(series, variable);
  for (let degree = 0; degree < tested; degree++) yield coefficient(degree);
  const exponents = series.polynomials.flatMap(({ terms }) => terms.map((term) => exponentOf(term.monomial, variable)));
  const far = series.variables.length === 1 && isRationalIn(series, variable) ? [FAR_DEGREE, FAR_DEGREE + 1] : [];
  for (const degree of new Set([...exponents, ...far])) {
    const reachable = degree < FAR_DEGREE || (isRationalIn(series, variable) && jumpTo(series, variable, degree));
    if (degree >= tested && reachable) yield coefficientAt(series, variable, degree);
  }
}

/** Positive terms and exponentials of such, over factors of the shape `1 - positive terms`. */
function isPlainlyNonnegative({ scale, numerator, denominator }: Form): boolean {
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
  const isGeometric = ({ terms, symbols }: Polynomial): boolean =>
    symbols.every(isVariable) &&
    terms[0].monomial.length === 0 &&
    terms.slice(1).every((term) => term.coefficient < 0n);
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
