/** Splits a power series by the residue of the degree in one variable. */

import { NoClosedForm, Singular, unless } from "../control/failures.js";
import { requireStates, requireWork } from "../control/meter.js";
import { cancel, reduce } from "../forms/cancel.js";
import { denominatorOf, multiplyDenominators, NO_DENOMINATOR, poleIn } from "../forms/denominator.js";
import { Form, type Generator, generatorOf } from "../forms/form.js";
import { root } from "../forms/functions.js";
import { mapPolynomials, substitute, substituteOne } from "../forms/substitute.js";
import { fromUnivariate, toUnivariate } from "../forms/univariate.js";
import { smallGcd } from "../numbers/integers.js";
import { Rational } from "../numbers/rational.js";
import { divideExactly } from "../polynomials/division.js";
import { deflatePolynomial, strideIn } from "../polynomials/gcd.js";
import { exponentOf, monomialOf } from "../polynomials/monomial.js";
import { Polynomial, type Term } from "../polynomials/polynomial.js";
import { wraps } from "../polynomials/symbols.js";
import type { Coefficient } from "./threshold.js";

/** The gcd of the variable's exponents, wherever it occurs; 0 if nowhere. */
export function strideOf(form: Form, variable: number): number {
  return form.polynomials.reduce(
    (stride, polynomial) => smallGcd(stride, strideIn(polynomial, variable)),
    strideInGenerators(form, variable),
  );
}

function strideInGenerators(form: Form, variable: number): number {
  return form.polynomials
    .flatMap((polynomial) => polynomial.symbols.filter((symbol) => wraps(symbol, variable)))
    .reduce((stride, symbol) => smallGcd(stride, strideOf((generatorOf(symbol) as Generator).argument, variable)), 0);
}

/** The parts `F_r` of `F = sum of X^r F_r` that are not 0, where each `F_r` is a series in `X^modulus`. */
export function sections(form: Form, variable: number, modulus: number): Coefficient[] {
  const period = smallGcd(strideInGenerators(form, variable), modulus);
  if (period === modulus) return rationalSections(form, variable, modulus);
  // Any other ratio needs complex roots of unity, and so sines and cosines.
  if (modulus !== 2 * period) throw new NoClosedForm(`residues modulo ${modulus} of exp, log or sqrt`);
  return rationalSections(form, variable, period).flatMap(([residue, part]) =>
    parities(deflate(part, variable, period), variable).map(
      ([parity, half]): Coefficient => [
        residue + parity * period,
        substituteOne(half, variable, Form.symbol(variable, period)),
      ],
    ),
  );
}

function parities(form: Form, variable: number): Coefficient[] {
  const mirrored = unless(Singular, () => substituteOne(form, variable, Form.symbol(variable).negate()));
  if (!mirrored) throw new NoClosedForm("the parity of a series in a root");
  const half = Rational.of(1n, 2n);
  const even = form.add(mirrored).times(half);
  const odd = form.subtract(mirrored).times(half).multiply(Form.symbol(variable, -1));
  return [cancel(even), cancel(odd)]
    .map((part, parity): Coefficient => [parity, part])
    .filter(([, part]) => !part.isZero);
}

/** Multiplies by conjugates until the denominator is a polynomial in `X^modulus`; then the numerator splits. */
function rationalSections(form: Form, variable: number, modulus: number): Coefficient[] {
  if (modulus === 1) return [[0, form]];
  let numerator = form.numerator;
  let denominator = NO_DENOMINATOR;
  for (const { factor, exponent } of form.denominator) {
    if (factor === poleIn(form.denominator, variable)?.factor) {
      const missing = (modulus - (exponent % modulus)) % modulus;
      numerator = numerator.times(1n, monomialOf(variable, missing));
      denominator = multiplyDenominators(denominator, [{ factor, exponent: exponent + missing }]);
      continue;
    }
    const cofactor = conjugates(factor.polynomial, variable, modulus);
    numerator = numerator.multiply(cofactor.power(exponent));
    denominator = multiplyDenominators(denominator, denominatorOf(factor.polynomial.multiply(cofactor), exponent));
  }
  const byResidue = new Map<number, Term[]>();
  for (const term of numerator.terms) {
    const residue = exponentOf(term.monomial, variable) % modulus;
    const terms = byResidue.get(residue) ?? [];
    terms.push(term);
    byResidue.set(residue, terms);
  }
  return [...byResidue]
    .map(([residue, terms]): Coefficient => {
      const part = new Polynomial(terms).over(1n, monomialOf(variable, residue));
      return [residue, Form.of(part, form.scale, denominator)];
    })
    .filter(([, part]) => !part.isZero);
}

/** A primitive polynomial whose product with `factor` is a polynomial in `X^modulus`. */
function conjugates(factor: Polynomial, variable: number, modulus: number): Polynomial {
  const stride = strideIn(factor, variable);
  const count = modulus / smallGcd(stride, modulus);
  if (count === 1) return Polynomial.ONE;
  requireStates(count);
  // Generators are opaque here, as the division below needs identities of polynomials.
  if (factor.symbols.some((symbol) => generatorOf(symbol)) && factor.coefficientsIn(variable).length > 2) {
    throw new NoClosedForm("residues of a series whose recurrence is irrational");
  }
  const parts = factor.coefficientsIn(variable);
  const norm =
    parts.length === 2
      ? parts[0][1].power(count).subtract(parts[1][1].times(-1n, monomialOf(variable, stride)).power(count))
      : rootPowers(factor, variable, stride, count);
  return (divideExactly(norm, factor) as Polynomial).primitive();
}

/** A polynomial in `Y^count`, for `Y = X^stride`, that vanishes where `factor` does; by Newton's identities. */
function rootPowers(factor: Polynomial, variable: number, stride: number, count: number): Polynomial {
  const original = toUnivariate(deflatePolynomial(factor, variable, stride), variable);
  const degree = original.length - 1;
  requireWork(degree * degree * count);
  // Scaling the reciprocal roots by the constant term keeps every quantity a polynomial.
  const scaled = original.map((coefficient, i) =>
    i === 0 ? Form.ONE : coefficient.multiply(original[0].power(i - 1)),
  );
  const sums: Form[] = [Form.ZERO];
  for (let k = 1; k <= degree * count; k++) {
    const earlier = scaled.slice(1, k).map((coefficient, i) => coefficient.multiply(sums[k - 1 - i]));
    sums.push(Form.sum([...earlier, (scaled[k] ?? Form.ZERO).multiply(Form.integer(k))]).negate());
  }
  const raised: Form[] = [Form.ONE];
  for (let k = 1; k <= degree; k++) {
    const sum = Form.sum(raised.map((coefficient, i) => coefficient.multiply(sums[(k - i) * count])));
    raised.push(sum.times(Rational.of(-1n, BigInt(k))));
  }
  const unscaled = raised.map((coefficient, k) => reduce(coefficient.multiply(original[0].power(count * (1 - k)))));
  return fromUnivariate(unscaled, variable, stride * count).numerator;
}

/** From a series in `X^stride` to the same series in `X`. */
export function deflate(form: Form, variable: number, stride: number): Form {
  if (stride === 1 || !form.dependsOn(variable)) return form;
  if (strideInGenerators(form, variable) % stride !== 0) {
    return substitute(form, new Map([[variable, root(Form.symbol(variable), stride)]]));
  }
  const aligned = strideOf(form, variable) % stride === 0 ? form : rationalSections(form, variable, stride)[0][1];
  return deflateAligned(aligned, variable, stride);
}

function deflateAligned(form: Form, variable: number, stride: number): Form {
  const pole = poleIn(form.denominator, variable);
  const regular = Form.of(
    form.numerator,
    form.scale,
    form.denominator.filter((power) => power !== pole),
  );
  const deflated = mapPolynomials(
    regular,
    (indeterminates) => indeterminates.includes(variable),
    (polynomial) =>
      Form.sum(
        deflatePolynomial(polynomial, variable, stride)
          .groupBy((symbol) => wraps(symbol, variable))
          .map(([generators, plain]) => {
            let product = Form.of(plain);
            for (let i = 0; i < generators.length; i += 2) {
              const generator = generatorOf(generators[i]) as Generator;
              const image = generator.applyTo(deflate(generator.argument, variable, stride));
              product = product.multiply(image.power(generators[i + 1]));
            }
            return product;
          }),
      ),
  );
  return pole ? deflated.multiply(Form.symbol(variable, -pole.exponent / stride)) : deflated;
}
