import { divideExactly } from "../polynomials/division.js";
import { polynomialGcd } from "../polynomials/gcd.js";
import { exponentOf, monomialOf } from "../polynomials/monomial.js";
import { Polynomial } from "../polynomials/polynomial.js";
import { type Denominator, denominatorKey, denominatorOf, multiplyDenominators, type Power } from "./denominator.js";
import { Form, hasExponentials, ringOf } from "./form.js";

/** `(1 - X^1000000)/(1 - X)` is shorter as it is. */
const shortQuotient = (dividend: Polynomial): number => 64 + 4 * dividend.terms.length;

/** Cancels the factors of the denominator that divide the numerator, unless the quotient is over `maxTerms` long. */
export function cancel(form: Form, maxTerms: number = shortQuotient(form.numerator)): Form {
  if (form.denominator.length === 0 || form.numerator.isConstant) return form;
  const factors = form.denominator.map(({ factor }) => factor.polynomial);
  const mayHide = form.numerator.terms.length > 1 && factors.some(hasExponentials);
  const ring = mayHide ? ringOf([form.numerator, ...factors]) : undefined;
  const dividend = ring ? ring.lifted[0] : form.numerator;
  let numerator = dividend;
  const left = form.denominator.map((power, index): Power => {
    const divisor = ring ? ring.lifted[index + 1] : factors[index];
    let exponent = power.exponent;
    if (factors[index].terms.length === 1) {
      const shared = Math.min(exponent, exponentOf(numerator.monomialContent(), divisor.symbols[0]));
      numerator = numerator.over(1n, monomialOf(divisor.symbols[0], shared));
      exponent -= shared;
    } else {
      for (; exponent > 0; exponent--) {
        const quotient = divideExactly(numerator, divisor, maxTerms);
        if (!quotient) break;
        numerator = quotient;
      }
    }
    return exponent === power.exponent ? power : { factor: power.factor, exponent };
  });
  if (numerator === dividend) return form;
  const lost = form.denominator.map(({ exponent }, index) => left[index].exponent - exponent);
  const denominator = left.filter(({ exponent }) => exponent > 0);
  return Form.of(ring ? ring.lower(numerator, [1, ...lost]) : numerator, form.scale, denominator);
}

/** Lowest terms, as far as `polynomialGcd` reaches: factors that share only a part with the numerator are split. */
export function reduce(unreduced: Form): Form {
  const form = cancel(unreduced);
  if (form.numerator.terms.length === 1) return form;
  for (const power of form.denominator) {
    const reciprocal = splitReciprocal(power, form.numerator);
    if (!reciprocal) continue;
    const others: Denominator = form.denominator.filter((other) => other !== power);
    return reduce(Form.of(form.numerator, form.scale, others).multiply(reciprocal));
  }
  return form;
}

/** One over the power, with the part that it shares with the numerator as a factor of its own. */
function splitReciprocal({ factor: { polynomial }, exponent }: Power, numerator: Polynomial): Form | undefined {
  if (polynomial.terms.length === 1) return undefined;
  const ring = hasExponentials(polynomial) ? ringOf([numerator, polynomial]) : undefined;
  const [above, below] = ring?.lifted ?? [numerator, polynomial];
  const common = isPlainlyIrreducible(below) ? undefined : polynomialGcd(above, below);
  if (!common || common.isConstant || common.equals(below)) return undefined;
  const cofactor = divideExactly(below, common, shortQuotient(below));
  if (!cofactor || cofactor.isConstant) return undefined;
  if (ring) {
    const parts = [ring.lower(common, []), ring.lower(cofactor, [0, 1])];
    return Form.product(parts.map((part) => Form.of(part).power(-exponent)));
  }
  const parts = multiplyDenominators(denominatorOf(common, exponent), denominatorOf(cofactor, exponent));
  return Form.of(Polynomial.ONE, undefined, parts);
}

/** Linear in a symbol that only one term has. */
function isPlainlyIrreducible(polynomial: Polynomial): boolean {
  return polynomial.symbols.some(
    (symbol) => polynomial.terms.reduce((total, term) => total + exponentOf(term.monomial, symbol), 0) === 1,
  );
}

/** Summands with the same denominator, added up. */
export function groupByDenominator(summands: readonly Form[]): Form[] {
  const groups = new Map<string, Form[]>();
  for (const form of summands) {
    const key = denominatorKey(form.denominator);
    const group = groups.get(key);
    if (group) group.push(form);
    else groups.set(key, [form]);
  }
  return [...groups.values()].map((group) => cancel(Form.sum(group))).filter((form) => !form.isZero);
}

/** A sum that cancels as it goes, which keeps the common denominator of many fractions small. */
export function sumAndCancel(summands: readonly Form[]): Form {
  if (summands.every((form) => form.denominator.length === 0)) return Form.sum(summands);
  let groups = groupByDenominator(summands);
  for (let count = Infinity; groups.length < count && groups.length > 1; groups = groupByDenominator(groups)) {
    count = groups.length;
  }
  groups.sort((left, right) => right.denominator.length - left.denominator.length);
  return groups.reduce((total, form) => cancel(total.add(form)), Form.ZERO);
}
