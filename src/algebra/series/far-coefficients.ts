/** The signs of coefficients beyond those that are always tested. Each method settles some series and leaves others open. */
import { Singular, unless } from "../control/failures.js";
import { tryWithShare } from "../control/meter.js";
import { Form } from "../forms/form.js";
import { signOf } from "../forms/numeric.js";
import { exponentOf } from "../polynomials/monomial.js";
import type { Polynomial } from "../polynomials/polynomial.js";
import { hasGenerators } from "../polynomials/symbols.js";
import { sumOver, taylorCoefficients } from "./expansion.js";
import { isGeometric } from "./positivity.js";
import { readerOf } from "./threshold.js";

const SAMPLED_DEGREES = [64, 128, 256, 512, 1024, 2048];
const SHARE = 0.04;

export const isRationalInOne = (series: Form): boolean =>
  series.indeterminates.length === 1 && series.variables.length === 1 && !series.polynomials.some(hasGenerators);

/** The least sign among these coefficients; nothing if one could not be computed before a negative one was seen. */
export function leastSignAt(series: Form, variable: number, degrees: readonly number[]): number | undefined {
  const least = (): number | undefined => {
    const coefficient = taylorCoefficients(series, variable);
    let sign: number | undefined = 1;
    for (const degree of [...new Set(degrees)].sort((left, right) => left - right)) {
      const value = coefficient(degree);
      const own = value.isNumber ? signOf(value) : undefined;
      if (own === -1) return own;
      sign = own === undefined || sign === undefined ? undefined : Math.min(sign, own);
    }
    return sign;
  };
  return unless(Singular, () => tryWithShare(SHARE, least));
}

/** Tries the degrees that the series mentions and some far ones, for each variable with the others summed out. */
export function showsNegativeCoefficient(series: Form): boolean {
  if (series.hasParameters) return false;
  return series.variables.some((variable) => {
    const others = series.variables.filter((other) => other !== variable);
    const marginal = unless(Singular, () => tryWithShare(SHARE, () => sumOver(series, others)));
    if (!marginal) return false;
    const mentioned = marginal.numerator.terms.map(({ monomial }) => exponentOf(monomial, variable));
    const degrees = [...mentioned, ...SAMPLED_DEGREES].flatMap((degree) => [degree, degree + 1]);
    return leastSignAt(marginal, variable, degrees) === -1;
  });
}

/**
 * True only if no coefficient is negative. Dividing by `1 - positive terms` keeps that, and gives a recurrence that
 * stays at 0 or above once it is past the numerator. So it is enough that one factor makes up for the negative terms.
 */
export function staysNonnegative(series: Form): boolean {
  const factors = series.denominator.map(({ factor }) => factor.polynomial);
  if (!isRationalInOne(series) || !factors.every(isGeometric)) return false;
  const [variable] = series.variables;
  const above = Form.of(series.numerator, series.scale);
  const suffices = (factor: Polynomial): boolean => {
    if (Form.of(factor).equals(Form.symbol(variable).complement())) return hasNonnegativeSums(above);
    const head = readerOf(above.divide(Form.of(factor)), variable).takeBelow(series.numerator.degreeIn(variable) + 1);
    return head.every(([, coefficient]) => coefficient.scale.sign >= 0);
  };
  return factors.some((factor) => tryWithShare(SHARE, () => suffices(factor)));
}

function hasNonnegativeSums({ numerator, scale }: Form): boolean {
  let sum = 0n;
  return numerator.terms.every(({ coefficient }) => {
    sum += coefficient * BigInt(scale.sign);
    return sum >= 0n;
  });
}
