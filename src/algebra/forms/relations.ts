/** The identities between generators that polynomial arithmetic does not know. They make the test for zero work. */

import { NoClosedForm } from "../control/failures.js";
import { charge } from "../control/meter.js";
import { Rational } from "../numbers/rational.js";
import { type Monomial, mapExponents, multiplyMonomials, powersOf } from "../polynomials/monomial.js";
import { Polynomial } from "../polynomials/polynomial.js";
import { symbolCache } from "../polynomials/symbols.js";
import { type Denominator, denominatorOf } from "./denominator.js";
import { exponentialRing } from "./exponential-ring.js";
import { Form, type Generator, generatorOf, isExponential, type Relations } from "./form.js";
import { signOf } from "./numeric.js";

/** `exp` is passed in, because the generators that it makes carry these relations. */
type Exponential = (argument: Form) => Form;

export function relationsWith(exp: Exponential): Relations {
  return {
    apply: (numerator, scale, denominator) => applyRelations(numerator, scale, denominator, exp),
    invert: (polynomial) => invertGenerators(polynomial, exp),
    ringOf: (polynomials) => exponentialRing(polynomials, exp),
  };
}

function applyRelations(
  numerator: Polynomial,
  scale: Rational,
  denominator: Denominator,
  exp: Exponential,
): Form | undefined {
  for (const symbol of numerator.symbols) {
    const generator = generatorOf(symbol);
    if (generator?.kind === "root" && numerator.degreeIn(symbol) >= generator.degree) {
      return lowerRoot(numerator, symbol, generator).multiply(Form.of(Polynomial.ONE, scale, denominator));
    }
  }
  const merged = mergeExponentials(numerator, exp);
  return merged === numerator ? undefined : Form.of(merged, scale, denominator);
}

function lowerRoot(polynomial: Polynomial, symbol: number, { argument, degree }: Generator): Form {
  return Form.sum(
    polynomial.coefficientsIn(symbol).map(([exponent, coefficient]) => {
      const lowered = Form.of(coefficient.multiply(Polynomial.symbol(symbol, exponent % degree)));
      return lowered.multiply(argument.power(Math.floor(exponent / degree)));
    }),
  );
}

const products = symbolCache<string, Monomial>();

/** Leaves at most one exponential in each term. */
export function mergeExponentials(polynomial: Polynomial, exp: Exponential): Polynomial {
  if (!polynomial.terms.some((term) => countExponentials(term.monomial) > 1)) return polynomial;
  charge(3 * polynomial.terms.length);
  return polynomial.mapMonomials((monomial) => {
    if (countExponentials(monomial) <= 1) return monomial;
    const exponentials = mapExponents(monomial, (symbol, exponent) => (isExponential(symbol) ? exponent : 0));
    const key = exponentials.join();
    const product = products.get(key) ?? exp(logarithmOf(exponentials)).numerator.terms[0].monomial;
    products.set(key, product);
    return multiplyMonomials(
      mapExponents(monomial, (symbol, exponent) => (isExponential(symbol) ? 0 : exponent)),
      product,
    );
  });
}

function countExponentials(monomial: Monomial): number {
  let count = 0;
  for (let i = 0; i < monomial.length; i += 2) if (isExponential(monomial[i])) count += monomial[i + 1];
  return count;
}

/** The sum of the arguments of the exponentials in a monomial. */
export function logarithmOf(monomial: Monomial): Form {
  return Form.sum(
    powersOf(monomial)
      .filter(([symbol]) => isExponential(symbol))
      .map(([symbol, exponent]) => (generatorOf(symbol) as Generator).argument.multiply(Form.integer(exponent))),
  );
}

function invertGenerators(polynomial: Polynomial, exp: Exponential): Form {
  const unit = unitOf(polynomial, exp);
  if (unit) return Form.of(polynomial).multiply(unit).inverse().multiply(unit);
  const movable = mapExponents(polynomial.monomialContent(), (symbol, exponent) =>
    isExponential(symbol) || generatorOf(symbol)?.kind === "root" ? exponent : 0,
  );
  const rest = polynomial.over(1n, movable);
  requireNonzero(rest);
  let inverse = Form.of(Polynomial.ONE, Rational.ONE, denominatorOf(rest)).multiply(exp(logarithmOf(movable).negate()));
  for (const [symbol, exponent] of powersOf(movable)) {
    const { kind, argument, degree } = generatorOf(symbol) as Generator;
    if (kind === "root") inverse = inverse.multiply(Form.symbol(symbol, degree - exponent)).divide(argument);
  }
  return inverse;
}

/**
 * Where each of several terms has an exponential, the one to multiply by so that a term has none. Divisors that differ
 * only by an exponential then become the same factor.
 */
function unitOf({ terms }: Polynomial, exp: Exponential): Form | undefined {
  if (terms.length === 1 || terms.some(({ monomial }) => countExponentials(monomial) === 0)) return undefined;
  const logarithms = terms.map(({ monomial }) => logarithmOf(monomial));
  if (!logarithms.every(({ isRational }) => isRational)) return undefined;
  return exp(logarithms.reduce((most, own) => (own.scale.compare(most.scale) > 0 ? own : most)).negate());
}

/** Roots and logarithms can obey identities that are not known here, so a divisor is checked by its digits. */
function requireNonzero(polynomial: Polynomial): void {
  if (polynomial.terms.length === 1) return;
  const form = Form.of(polynomial);
  if (form.isNumber && !signOf(form)) throw new NoClosedForm("a divisor cannot be told from 0");
}
