/** Polynomials in variables that hold natural numbers. They are forms whose coefficients are free of variables. */

import { Form } from "../../algebra/forms/form.js";
import { Rational } from "../../algebra/numbers/rational.js";
import { type Monomial, multiplyMonomials, powersOf, UNIT } from "../../algebra/polynomials/monomial.js";
import { isVariable } from "../../algebra/polynomials/symbols.js";
import { falling } from "../../flow/laws.js";

export type Term = readonly [monomial: Monomial, coefficient: Form];

export function termsOf(polynomial: Form, isChosen: (symbol: number) => boolean = isVariable): Term[] {
  if (polynomial.isZero) return [];
  const { numerator, scale, denominator } = polynomial;
  return numerator.groupBy(isChosen).map(([monomial, part]) => [monomial, Form.of(part, scale, denominator)]);
}

export function mapCoefficients(polynomial: Form, map: (coefficient: Form, monomial: Monomial) => Form): Form {
  return Form.sum(termsOf(polynomial).map(([monomial, own]) => map(own, monomial).multiply(Form.monomial(monomial))));
}

export const degreeOf = (monomial: Monomial): number => powersOf(monomial).reduce((sum, [, power]) => sum + power, 0);

/** The monomial with `x (x - 1) … (x - k + 1)` in place of each `x^k`. */
export function fallingProduct(monomial: Monomial): Form {
  return Form.product(powersOf(monomial).map(([symbol, order]) => falling(Form.symbol(symbol), order)));
}

/** Stirling's numbers of the second kind: `x^power` is the sum of these times the falling products of each order. */
function stirling(power: number): bigint[] {
  let row = [1n];
  for (let done = 0; done < power; done++) {
    const last = row;
    row = [...last, 0n].map((own, order) => BigInt(order) * own + (last[order - 1] ?? 0n));
  }
  return row;
}

/**
 * The polynomial as a sum of falling products of the chosen variables. In that basis no sum, product or draw has a
 * negative coefficient, and each moment is positive just if some run has a large enough value.
 */
export function fallingTermsOf(polynomial: Form, isChosen: (symbol: number) => boolean): Term[] {
  const parts = new Map<string, [Monomial, Form[]]>();
  for (const [monomial, coefficient] of termsOf(polynomial, isChosen)) {
    let expanded: [Monomial, bigint][] = [[UNIT, 1n]];
    for (const [symbol, power] of powersOf(monomial)) {
      const factors = [...stirling(power).entries()].slice(1);
      expanded = expanded.flatMap(([own, count]) =>
        factors.map(([order, factor]): [Monomial, bigint] => [multiplyMonomials(own, [symbol, order]), count * factor]),
      );
    }
    for (const [own, count] of expanded) {
      const entry = parts.get(own.join()) ?? [own, []];
      entry[1].push(coefficient.times(Rational.of(count)));
      parts.set(own.join(), entry);
    }
  }
  return [...parts.values()].map(([own, summands]): Term => [own, Form.sum(summands)]).filter(([, sum]) => !sum.isZero);
}
