/** The values of the parameters at which a closed form cannot be evaluated as it is printed. */
import { Singular, unless } from "../../algebra/control/failures.js";
import { Form, generatorOf } from "../../algebra/forms/form.js";
import { substitute } from "../../algebra/forms/substitute.js";
import { factorsOf } from "../../algebra/polynomials/factors.js";
import type { Polynomial } from "../../algebra/polynomials/polynomial.js";
import { HALF } from "../../algebra/polynomials/real-roots.js";
import { hasGenerators, isVariable } from "../../algebra/polynomials/symbols.js";

/** The different factors of the numerators that have a parameter. */
export function distinctFactors(forms: readonly Form[]): Form[] {
  const factors = forms.filter((form) => form.hasParameters).flatMap((form) => factorsOf(form.numerator));
  const distinct = factors.filter((factor, i) => factors.findIndex((own) => own.equals(factor)) === i);
  return distinct.map((factor) => Form.of(factor)).filter((factor) => factor.hasParameters);
}

/** Forms in the parameters alone. Where none is 0, no divisor is 0, and no argument of a logarithm. */
export function singularitiesOf(forms: readonly Form[], harmless: readonly Polynomial[] = []): Form[] {
  const divisors = new Set<Polynomial>();
  const seen = new Set<number>();
  const visit = (form: Form): void => {
    if (!form.hasParameters) return;
    for (const { factor } of form.denominator) divisors.add(factor.polynomial);
    for (const symbol of form.polynomials.flatMap(({ symbols }) => symbols)) {
      const generator = seen.has(symbol) ? undefined : generatorOf(symbol);
      seen.add(symbol);
      if (generator?.kind === "log") divisors.add(generator.argument.numerator);
      if (generator) visit(generator.argument);
    }
  };
  forms.forEach(visit);
  const suspects = [...divisors].filter((divisor) => !harmless.includes(divisor)).map((divisor) => Form.of(divisor));
  const found = distinctFactors(distinctFactors(suspects.filter(mayVanish)).flatMap(withoutVariables));
  const known = found.length > 0 ? distinctFactors(harmless.map((divisor) => Form.of(divisor))) : [];
  return found.filter(({ numerator }) => !known.some((factor) => factor.numerator.equals(numerator)));
}

function coefficientsOf({ numerator }: Form): Form[] {
  return numerator.groupBy(isVariable).map(([, part]) => Form.of(part));
}

function mayVanish(divisor: Form): boolean {
  return hasGenerators(divisor.numerator) || !coefficientsOf(divisor).some(({ isNumber }) => isNumber);
}

/** A form that is 0 wherever the factor is 0 for all values of its variables. */
function withoutVariables(factor: Form): Form[] {
  const { variables, indeterminates, numerator } = factor;
  if (variables.length === 0) return [factor];
  if (!hasGenerators(numerator)) {
    // The coefficients have no common factor, so in one parameter they have no common zero.
    if (!mayVanish(factor) || indeterminates.length === variables.length + 1) return [];
    return coefficientsOf(factor).slice(0, 1);
  }
  for (const value of [Form.ZERO, Form.rational(HALF)]) {
    const sample = unless(Singular, () => substitute(factor, new Map(variables.map((own) => [own, value]))));
    if (sample && !sample.isZero) return [sample];
  }
  return [];
}
