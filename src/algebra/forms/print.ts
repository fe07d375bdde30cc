/** Closed forms as expressions over integers, names, `+ - * / ^`, `exp`, `log` and `sqrt`. */

import { charge } from "../control/meter.js";
import { abs, productCost, words } from "../numbers/integers.js";
import { type Monomial, mapExponents, powersOf, weightedDegree } from "../polynomials/monomial.js";
import { Polynomial, type Term } from "../polynomials/polynomial.js";
import { hasGenerators, isVariable, nameOf } from "../polynomials/symbols.js";
import { reduce } from "./cancel.js";
import { expandDenominator } from "./denominator.js";
import { Form, generatorOf } from "./form.js";
import { exp } from "./functions.js";
import { approximate } from "./numeric.js";
import { logarithmOf, mergeExponentials } from "./relations.js";

/** Rewriting a form for looks is worth it only while it is short. */
const MAX_POLISHED_TERMS = 40;

export function printForm(unreduced: Form): string {
  if (unreduced.isRational) {
    const { numerator, denominator } = unreduced.scale;
    return denominator === 1n ? printInteger(numerator) : `${printInteger(numerator)}/${printInteger(denominator)}`;
  }
  const form = reduce(unreduced);
  const size = form.polynomials.reduce((total, polynomial) => total + polynomial.terms.length, 0);
  const candidates = [form];
  if (size <= MAX_POLISHED_TERMS && form.denominator.some((power) => hasGenerators(power.factor.polynomial))) {
    candidates.push(withoutRootsBelow(form), ...withPlainTermBelow(form));
  }
  return candidates.map(printFraction).reduce((best, text) => (text.length < best.length ? text : best));
}

/** Joins printed summands, turning `+ -` into `-`. */
export function joinSummands(summands: readonly string[]): string {
  if (summands.length === 0) return "0";
  return summands
    .map((text, i) => (i === 0 ? text : text.startsWith("-") ? ` - ${text.slice(1)}` : ` + ${text}`))
    .join("");
}

/** Multiplies by conjugates, which often lets a fraction with square roots collapse. */
function withoutRootsBelow(form: Form): Form {
  let result = form;
  for (const { factor, exponent } of form.denominator) {
    const root = factor.polynomial.symbols.findLast((symbol) => generatorOf(symbol)?.degree === 2);
    if (root === undefined || exponent > MAX_POLISHED_TERMS) continue;
    const [[, plain], [, rooted]] = factor.polynomial.coefficientsIn(root);
    const conjugate = Form.of(plain.subtract(rooted.multiply(Polynomial.symbol(root))));
    const norm = Form.of(factor.polynomial).multiply(conjugate);
    // With parameters, the conjugate can be 0 where the factor is not, and the fraction would read 0/0 there.
    if (norm.isZero || hasGenerators(norm.numerator) || norm.hasParameters) continue;
    const others = result.denominator.filter((power) => power.factor !== factor);
    if (others.length === result.denominator.length) continue;
    result = Form.of(result.numerator, result.scale, others).multiply(conjugate.divide(norm).power(exponent));
  }
  return reduce(result);
}

/** Divides through by the smallest exponential below, as in `1215/(1215 + 2*exp(4))`. */
function withPlainTermBelow(form: Form): Form[] {
  const [power, ...others] = form.denominator;
  if (others.length > 0 || power.exponent > 1) return [];
  const exponents = power.factor.polynomial.terms.map((term) => logarithmOf(term.monomial));
  if (!exponents.every((exponent) => exponent.isRational)) return [];
  const lowest = exponents.reduce((least, exponent) => (approximate(exponent) < approximate(least) ? exponent : least));
  const unit = exp(lowest.negate());
  const below = Form.of(expandDenominator(form.denominator)).multiply(unit);
  return [Form.of(form.numerator, form.scale).multiply(unit).divide(below)];
}

function printFraction({ scale, numerator, denominator }: Form): string {
  const below = denominator
    .map(({ factor, exponent }) => withExponent(grouped(factor.polynomial), exponent))
    .sort((left, right) => left.length - right.length);
  if (scale.denominator !== 1n) below.unshift(printInteger(scale.denominator));
  const merged = hasGenerators(numerator) ? mergeExponentials(numerator, exp) : numerator;
  const monomial = merged.monomialContent();
  const rest = merged.over(1n, monomial);
  let above: string;
  if (rest.isConstant) above = printPolynomial(merged.times(scale.numerator));
  else if (monomial.length === 0 && (below.length === 0 || abs(scale.numerator) === 1n)) {
    above =
      below.length === 0 ? printPolynomial(merged.times(scale.numerator)) : grouped(merged.times(scale.numerator));
  } else {
    const outside = printTerm({ monomial, coefficient: abs(scale.numerator) });
    above = `${outside}*${grouped(rest.times(BigInt(scale.sign)))}`;
  }
  if (below.length === 0) return above;
  return `${above}/${below.length > 1 ? `(${below.join("*")})` : below[0]}`;
}

function grouped(polynomial: Polynomial): string {
  return polynomial.terms.length > 1 ? `(${printPolynomial(polynomial)})` : printPolynomial(polynomial);
}

/** Low degrees first, as in a power series, but never a minus sign in front if it can be avoided. */
export function printPolynomial(polynomial: Polynomial): string {
  const degreeOf = (monomial: Monomial): number => weightedDegree(monomial, () => 1);
  const variableDegreeOf = (monomial: Monomial): number =>
    degreeOf(mapExponents(monomial, (symbol, exponent) => (isVariable(symbol) ? exponent : 0)));
  const terms = polynomial.terms
    .map((term) => ({ term, first: variableDegreeOf(term.monomial), second: degreeOf(term.monomial) }))
    .reverse()
    .sort((left, right) => left.first - right.first || left.second - right.second)
    .map(({ term }) => term);
  const positive = terms.findIndex((term) => term.coefficient > 0n);
  if (positive > 0) terms.unshift(...terms.splice(positive, 1));
  return joinSummands(terms.map(printTerm));
}

function printTerm({ monomial, coefficient }: Term): string {
  const factors: string[] = [];
  // The algebra keeps the square roots of primes apart, but sqrt(10) reads better than sqrt(2)*sqrt(5).
  let radicand = 1n;
  for (const [symbol, exponent] of powersOf(monomial)) {
    const generator = generatorOf(symbol);
    const isSurd = generator?.degree === 2 && exponent === 1 && generator.argument.isRational;
    if (isSurd) radicand *= generator.argument.scale.numerator;
    else factors.push(printPower(symbol, exponent));
  }
  if (radicand !== 1n) factors.unshift(`sqrt(${radicand})`);
  if (abs(coefficient) !== 1n || factors.length === 0) factors.unshift(printInteger(abs(coefficient)));
  return (coefficient < 0n ? "-" : "") + factors.join("*");
}

function printInteger(value: bigint): string {
  charge(4 * productCost(words(value), words(value)));
  return value.toString();
}

function withExponent(base: string, exponent: number): string {
  return exponent === 1 ? base : `${base}^${exponent}`;
}

function printPower(symbol: number, exponent: number): string {
  const generator = generatorOf(symbol);
  if (!generator) return withExponent(nameOf(symbol), exponent);
  const { kind, degree } = generator;
  const argument = printForm(generator.argument);
  if (degree <= 2) return withExponent(`${kind === "root" ? "sqrt" : kind}(${argument})`, exponent);
  return `${/^\w+$/.test(argument) ? argument : `(${argument})`}^(${exponent}/${degree})`;
}
