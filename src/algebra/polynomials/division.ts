import { charge } from "../control/meter.js";
import { productCost, words } from "../numbers/integers.js";
import { compareMonomials, divideMonomials, multiplyMonomials } from "./monomial.js";
import { Polynomial, type Term } from "./polynomial.js";

/** The quotient over the integers, or nothing if there is a remainder or it has more than `maxTerms` terms. */
export function divideExactly(
  dividend: Polynomial,
  divisor: Polynomial,
  maxTerms: number = Infinity,
): Polynomial | undefined {
  if (dividend.isZero) return dividend;
  if (!mayDivide(dividend, divisor)) return undefined;
  const leading = divisor.terms[divisor.terms.length - 1];
  const lowest = divideTerms(dividend.terms[0], divisor.terms[0]) as Term;
  const quotient: Term[] = [];
  // What has been subtracted so far is kept apart from the dividend, which makes insertions short.
  const pending: Term[] = [];
  let next = dividend.terms.length - 1;
  while (next >= 0 || pending.length > 0) {
    const top = pending[pending.length - 1];
    const order = next < 0 ? -1 : top ? compareMonomials(dividend.terms[next].monomial, top.monomial) : 1;
    const own = order >= 0 ? dividend.terms[next--] : undefined;
    const subtracted = order <= 0 ? pending.pop() : undefined;
    const coefficient = (own?.coefficient ?? 0n) + (subtracted?.coefficient ?? 0n);
    if (coefficient === 0n) continue;
    const factor = divideTerms({ monomial: (own ?? top).monomial, coefficient }, leading);
    if (!factor || quotient.length >= maxTerms) return undefined;
    if (compareMonomials(factor.monomial, lowest.monomial) < 0) return undefined;
    quotient.push(factor);
    charge(divisor.terms.length * (1 + productCost(words(factor.coefficient), words(leading.coefficient))));
    for (let i = 0; i < divisor.terms.length - 1; i++) {
      const { monomial, coefficient } = divisor.terms[i];
      insert(pending, {
        monomial: multiplyMonomials(monomial, factor.monomial),
        coefficient: -coefficient * factor.coefficient,
      });
    }
  }
  return new Polynomial(quotient.reverse());
}

/** Cheap necessary conditions, which most failing divisions fail. */
function mayDivide(dividend: Polynomial, divisor: Polynomial): boolean {
  if (dividend.terms.length === 1 && divisor.terms.length > 1) return false;
  if (!divideTerms(dividend.terms[0], divisor.terms[0])) return false;
  if (!divideTerms(dividend.terms[dividend.terms.length - 1], divisor.terms[divisor.terms.length - 1])) return false;
  if (!divisor.symbols.every((symbol) => dividend.symbols.includes(symbol))) return false;
  const divisorAtOne = valueAtOne(divisor);
  const dividendAtOne = valueAtOne(dividend);
  return divisorAtOne === 0n ? dividendAtOne === 0n : dividendAtOne % divisorAtOne === 0n;
}

function valueAtOne(polynomial: Polynomial): bigint {
  charge(polynomial.terms.length / 4);
  let value = 0n;
  for (const term of polynomial.terms) value += term.coefficient;
  return value;
}

function divideTerms(dividend: Term, divisor: Term): Term | undefined {
  const monomial = divideMonomials(dividend.monomial, divisor.monomial);
  if (!monomial || dividend.coefficient % divisor.coefficient !== 0n) return undefined;
  return { monomial, coefficient: dividend.coefficient / divisor.coefficient };
}

function insert(ascending: Term[], term: Term): void {
  let low = 0;
  let high = ascending.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    const order = compareMonomials(ascending[middle].monomial, term.monomial);
    if (order === 0) {
      const coefficient = ascending[middle].coefficient + term.coefficient;
      if (coefficient !== 0n) ascending[middle] = { monomial: term.monomial, coefficient };
      else replace(ascending, middle, 1);
      return;
    }
    if (order < 0) low = middle + 1;
    else high = middle;
  }
  replace(ascending, low, 0, term);
}

/** The terms above the place have to move, which is most of the work of a division with many pending terms. */
function replace(terms: Term[], index: number, count: number, ...inserted: Term[]): void {
  charge((terms.length - index) >> 6);
  terms.splice(index, count, ...inserted);
}
