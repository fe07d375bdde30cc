/** Equations in the parameters that must hold if a power series is to vanish. */

import { NoClosedForm, Singular, unless } from "../../algebra/control/failures.js";
import { reduce } from "../../algebra/forms/cancel.js";
import { Form, generatorOf } from "../../algebra/forms/form.js";
import { substituteOne } from "../../algebra/forms/substitute.js";
import { factorsOf, pseudoRemainder } from "../../algebra/polynomials/factors.js";
import { exponentOf, monomialOf } from "../../algebra/polynomials/monomial.js";
import { Polynomial } from "../../algebra/polynomials/polynomial.js";
import { indeterminatesOf, isVariable, wraps } from "../../algebra/polynomials/symbols.js";
import { taylorCoefficients } from "../../algebra/series/expansion.js";
import { isFunction, unwrap } from "../../algebra/solving/unwrap.js";

/** Solving a few equations leaves little for the next round, and later coefficients are long. */
const COEFFICIENTS_TAKEN = 3;
const COEFFICIENTS_SCANNED = 40;
const EXPANDED_GROUPS = 6;

const isPlain = (equation: Polynomial): boolean => !equation.symbols.some(isFunction);

/**
 * Necessary equations that `solveSystem` accepts. They are sufficient too where the differences are rational
 * functions. Generators are never taken for independent: at a solution, two of them may become the same.
 */
export function necessaryEquations(differences: readonly Form[]): Polynomial[] {
  const groups = differences.filter((form) => !form.isZero).flatMap((form) => byFreeVariables(reduce(form).numerator));
  const hasVariables = (group: Polynomial): boolean => indeterminatesOf(group).some(isVariable);
  const direct = groups.filter((group) => !hasVariables(group)).map(withoutFunctions);
  if (direct.some(isPlain)) return distinct(direct.filter(isPlain));
  const series = groups.filter(hasVariables).sort((left, right) => left.terms.length - right.terms.length);
  const equations = [...direct, ...series.slice(0, EXPANDED_GROUPS).flatMap(byExpansion).map(withoutFunctions)];
  if (equations.some(isPlain)) return distinct(equations.filter(isPlain));
  const combined = eliminateFunctions(equations);
  return distinct(combined.length > 0 ? combined : equations.filter((own) => indeterminatesOf(own).length === 1));
}

/** Combinations of the equations in which the generators cancel, as in the ratio of two masses of `logdist(p)`. */
function eliminateFunctions(equations: readonly Polynomial[]): Polynomial[] {
  const [pivot, ...others] = distinct(equations).sort((left, right) => left.terms.length - right.terms.length);
  if (others.length === 0) return [];
  const symbol = pivot.symbols.find(isFunction) as number;
  const combined = others
    .slice(0, EXPANDED_GROUPS)
    .map((equation) => Form.of(pseudoRemainder(equation, pivot, symbol)))
    .filter((form) => !form.isZero)
    .map((form) => withoutFunctions(form.numerator));
  return combined.some(isPlain) ? combined.filter(isPlain) : eliminateFunctions(combined);
}

function distinct(equations: readonly Polynomial[]): Polynomial[] {
  const keyOf = ({ terms }: Polynomial): string =>
    terms.map((term) => `${term.coefficient}:${term.monomial}`).join(" ");
  const primitive = equations.map((equation) => equation.primitive());
  return [...new Map(primitive.map((equation) => [keyOf(equation), equation])).values()];
}

/** The coefficients with respect to the variables that stand in no generator. */
function byFreeVariables(polynomial: Polynomial): Polynomial[] {
  const free = polynomial.symbols.filter(
    (symbol) => isVariable(symbol) && !polynomial.symbols.some((other) => wraps(other, symbol)),
  );
  return polynomial.groupBy((symbol) => free.includes(symbol)).map(([, part]) => part);
}

/** The first Taylor coefficients at 0 and, for exponentials, at 1, where `exp(p*(X - 1))` has polynomial ones. */
function byExpansion(polynomial: Polynomial): Polynomial[] {
  const variable = indeterminatesOf(polynomial).find(isVariable);
  if (variable === undefined) return [polynomial];
  const shared = monomialOf(variable, exponentOf(polynomial.monomialContent(), variable));
  const form = Form.of(polynomial.over(1n, shared));
  const wrapping = polynomial.symbols.filter((symbol) => wraps(symbol, variable));
  const hasMoments = wrapping.every((symbol) => {
    const generator = generatorOf(symbol);
    return generator?.kind === "exp" && !generator.argument.polynomials.some((part) => part.symbols.some(isFunction));
  });
  const mirrored = hasMoments ? [substituteOne(form, variable, Form.ONE.subtract(Form.symbol(variable)))] : [];
  return [...mirrored, form]
    .flatMap((own) => unless(Singular, () => unless(NoClosedForm, () => firstCoefficients(own, variable))) ?? [])
    .flatMap((coefficient) => byFreeVariables(clearDenominator(coefficient)))
    .flatMap(byExpansion);
}

function firstCoefficients(form: Form, variable: number): Form[] {
  const coefficientAt = taylorCoefficients(form, variable);
  const found: Form[] = [];
  for (let degree = 0; degree < COEFFICIENTS_SCANNED && found.length < COEFFICIENTS_TAKEN; degree++) {
    const coefficient = coefficientAt(degree);
    if (!coefficient.isZero) found.push(reduce(coefficient));
  }
  return found;
}

/** Where the denominator of a coefficient vanishes, the expansion says nothing, so those points stay candidates. */
function clearDenominator(coefficient: Form): Polynomial {
  const free = coefficient.polynomials.slice(1).filter((factor) => !indeterminatesOf(factor).some(isVariable));
  return free.reduce((product, factor) => product.multiply(factor), coefficient.numerator);
}

/** An equation that follows from this one, with as few parameters inside generators as can be. */
function withoutFunctions(equation: Polynomial): Polynomial {
  if (isPlain(equation)) return equation;
  return factorsOf(equation).reduce((product, factor) => {
    const simpler = isPlain(factor) ? undefined : unwrap(factor);
    return product.multiply(simpler ? withoutFunctions(simpler.numerator) : factor);
  }, Polynomial.ONE);
}
