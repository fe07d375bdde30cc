/** A linear program on the coefficients of polynomials. Its unknowns are parameters that are not negative. */

import { Form } from "../../algebra/forms/form.js";
import { Rational } from "../../algebra/numbers/rational.js";
import { newParameter } from "../../algebra/polynomials/symbols.js";
import { Affine } from "../../algebra/solving/affine.js";
import { leastSolution } from "../../algebra/solving/covering.js";
import { mapCoefficients, termsOf } from "../system/polynomials.js";
import type { Between } from "./magnitudes.js";

/** The form is linear in the unknowns. */
function affineOf({ numerator, scale }: Form): Affine {
  const coefficients = new Map<number, Rational>();
  let offset = Rational.ZERO;
  for (const { monomial, coefficient } of numerator.terms) {
    const value = scale.multiply(Rational.of(coefficient));
    if (monomial.length === 0) offset = value;
    else coefficients.set(monomial[0], value);
  }
  return new Affine(offset, coefficients);
}

const hasOnly = (sign: number, { numerator, scale }: Form): boolean =>
  numerator.terms.every(({ coefficient }) => (coefficient > 0n ? 1 : -1) * scale.sign === sign);

export class Inequalities {
  private readonly symbols: number[] = [];
  private readonly demands: Affine[] = [];

  unknown(): Form {
    const symbol = newParameter("coefficient");
    this.symbols.push(symbol);
    return Form.symbol(symbol);
  }

  /** Demands that no coefficient is negative. */
  require(polynomial: Form): void {
    for (const [, coefficient] of termsOf(polynomial))
      if (!hasOnly(1, coefficient)) this.demands.push(affineOf(coefficient));
  }

  /** At least the polynomial, and at least 0. */
  positivePart(polynomial: Form): Form {
    return mapCoefficients(polynomial, (coefficient) => {
      if (hasOnly(1, coefficient)) return coefficient;
      if (hasOnly(-1, coefficient)) return Form.ZERO;
      const bound = this.unknown();
      this.require(bound.subtract(coefficient));
      return bound;
    });
  }

  largest(polynomials: readonly Form[]): Form {
    return polynomials.reduce((most, own) => most.add(this.positivePart(own.subtract(most))));
  }

  /** At least the polynomial times any factor between the two. */
  scaled(polynomial: Form, [low, high]: Between): Form {
    const doubt = low === high ? Form.ZERO : high.subtract(low);
    return polynomial.multiply(low).add(doubt.isZero ? doubt : this.positivePart(polynomial).multiply(doubt));
  }

  /** The values with the least sum, if there are any. */
  solve(): Map<number, Form> | undefined {
    const point = leastSolution(this.demands);
    return point && new Map(this.symbols.map((symbol) => [symbol, Form.rational(point.get(symbol) ?? Rational.ZERO)]));
  }
}
