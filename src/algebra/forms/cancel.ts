import { divideExactly } from "../polynomials/division.js";
import { polynomialGcd } from "../polynomials/gcd.js";
import { exponentOf, monomialOf } from "../polynomials/monomial.js";
import type { Polynomial } from "../polynomials/polynomial.js";
import { type Denominator, denominatorKey, denominatorOf, multiplyDenominators, type Power } from "./denominator.js";
import { Form } from "./form.js";

/** `(1 - X^1000000)/(1 - X)` is shorter as it is. */
const shortQuotient = (dividend: Polynomial): number => 64 + 4 * dividend.terms.length;

/** Cancels the factors of the denominator that divide the numerator, unless the quotient is over `maxTerms` long. */
export function cancel(form: Form, maxTerms: number = shortQuotient(form.numerator)): Form {
  if (form.denominator.length === 0 || form.numerator.isConstant) return form;
  let numerator = form.numerator;
  const denominator: Power[] = [];
  for (const power of form.denominator) {
    const divisor = power.factor.polynomial;
    let exponent = power.exponent;
    if (divisor.terms.length === 1) {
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
    if (exponent > 0) denominator.push({ factor: power.factor, exponent });
  }
  return numerator === form.numerator ? form : Form.of(numerator, form.scale, denominator);
}

/** Lowest terms, as far as `polynomialGcd` reaches: factors that share only a part with the numerator are split. */
export function reduce(unreduced: Form): Form {
  const form = cancel(unreduced);
  if (form.numerator.terms.length === 1) return form;
  for (const power of form.denominator) {
    const { polynomial } = power.factor;
    if (polynomial.terms.length === 1 || isPlainlyIrreducible(polynomial)) continue;
    const common = polynomialGcd(form.numerator, polynomial);
    if (!common || common.isConstant || common.equals(polynomial)) continue;
    const cofactor = divideExactly(polynomial, common, shortQuotient(polynomial));
    if (!cofactor) continue;
    const parts = multiplyDenominators(denominatorOf(common, power.exponent), denominatorOf(cofactor, power.exponent));
    const others: Denominator = form.denominator.filter((other) => other !== power);
    return reduce(Form.of(form.numerator, form.scale, multiplyDenominators(others, parts)));
  }
  return form;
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
