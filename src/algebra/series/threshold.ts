/** Splits a power series at a degree in one variable. */

import { charge, requireStates, roomFor, stateLimit } from "../control/meter.js";
import { cancel } from "../forms/cancel.js";
import { poleIn } from "../forms/denominator.js";
import { Form } from "../forms/form.js";
import {
  type Fraction,
  fractionIn,
  fromUnivariate,
  inverseModulo,
  isRationalIn,
  powerModulo,
  toUnivariate,
} from "../forms/univariate.js";
import { deflatePolynomial, strideIn } from "../polynomials/gcd.js";
import { monomialOf } from "../polynomials/monomial.js";
import { wraps } from "../polynomials/symbols.js";
import { taylorCoefficients } from "./expansion.js";

export type Coefficient = readonly [degree: number, value: Form];

/** Reads the coefficients of a power series in ascending order. */
export interface CoefficientReader {
  /** The coefficients below `degree` that are not 0 and have not been taken yet. */
  takeBelow(degree: number): Coefficient[];
  /** What has not been taken, divided by the variable to the degree of the last `takeBelow`. */
  rest(): Form;
}

export function readerOf(form: Form, variable: number): CoefficientReader {
  return hasRecurrence(form, variable) ? new DivisionReader(form, variable) : new SeriesReader(form, variable);
}

/** Rational in the variable, which does not divide the denominator. */
function hasRecurrence(form: Form, variable: number): boolean {
  return isRationalIn(form, variable) && !poleIn(form.denominator, variable);
}

/** Long division from the low end: the denominator's recurrence. Gaps in the support cost nothing. */
class DivisionReader implements CoefficientReader {
  private readonly fraction: Fraction;
  private readonly pivot: Form;
  private readonly steps: Coefficient[];
  /** Descending, so that the next coefficient is last. */
  private readonly remainder: Coefficient[];
  private reached = 0;

  constructor(
    form: Form,
    private readonly variable: number,
  ) {
    this.fraction = fractionIn(form, variable);
    const [, ...higher] = this.fraction.below.coefficientsIn(variable);
    // Factor by factor: an expanded power would not cancel.
    this.pivot = Form.product(
      form.denominator
        .filter(({ factor }) => factor.indeterminates.includes(variable))
        .map(({ factor, exponent }) => Form.of(factor.polynomial.coefficientsIn(variable)[0][1]).power(-exponent)),
    );
    this.steps = higher.map(([degree, part]) => [degree, Form.of(part).negate()]);
    this.remainder = form.numerator.coefficientsIn(variable).map(([degree, part]) => [degree, Form.of(part)]);
    this.remainder.reverse();
  }

  takeBelow(bound: number): Coefficient[] {
    const taken: Coefficient[] = [];
    let room = 0;
    while (this.remainder.length > 0 && this.remainder[this.remainder.length - 1][0] < bound) {
      const [degree, leftover] = this.remainder.pop() as Coefficient;
      if (leftover.isZero) continue;
      const value = cancel(leftover.multiply(this.pivot));
      for (const [step, factor] of this.steps) this.addToRemainder(degree + step, value.multiply(factor));
      taken.push([degree, value.multiply(this.fraction.constant)]);
      room += roomFor(value.scale.words);
      requireStates(room);
      charge(4 + value.scale.words / 2);
    }
    this.reached = bound;
    return taken;
  }

  private addToRemainder(degree: number, value: Form): void {
    let index = this.remainder.length - 1;
    while (index >= 0 && this.remainder[index][0] < degree) index--;
    if (index >= 0 && this.remainder[index][0] === degree)
      this.remainder[index] = [degree, this.remainder[index][1].add(value)];
    else this.remainder.splice(index + 1, 0, [degree, value]);
  }

  rest(): Form {
    const terms = this.remainder.map(([degree, value]) =>
      value.multiply(Form.symbol(this.variable, degree - this.reached)),
    );
    return cancel(Form.sum(terms).multiply(this.fraction.reciprocal));
  }
}

class SeriesReader implements CoefficientReader {
  private readonly coefficient: (degree: number) => Form;
  private readonly taken: Form[] = [];
  private reached = 0;

  constructor(
    private readonly form: Form,
    private readonly variable: number,
  ) {
    this.coefficient = taylorCoefficients(form, variable);
  }

  takeBelow(bound: number): Coefficient[] {
    requireStates(bound);
    const taken: Coefficient[] = [];
    for (; this.reached < bound; this.reached++) {
      const value = this.coefficient(this.reached);
      if (value.isZero) continue;
      taken.push([this.reached, value]);
      this.taken.push(value.multiply(Form.symbol(this.variable, this.reached)));
    }
    return taken;
  }

  rest(): Form {
    return cancel(this.form.subtract(Form.sum(this.taken)).multiply(Form.symbol(this.variable, -this.reached)));
  }
}

/** From this many coefficients on, skipping them by repeated squaring beats reading them. */
const FAR = 200;
const MAX_JUMP_ORDER = 8;

/**
 * The coefficients from a far `degree` on, divided by that power of the variable, in logarithmically many steps:
 * the tail of `X^e / D` is `(X^(e - degree) mod D) / D`. Nothing where reading up to there is the better way.
 */
export function jumpTo(form: Form, variable: number, degree: number): Form | undefined {
  if (degree < FAR || !hasRecurrence(form, variable)) return undefined;
  const { above, below, reciprocal } = fractionIn(form, variable);
  const stride = strideIn(below, variable);
  const order = below.degreeIn(variable) / stride;
  if (stride === 0 || order > MAX_JUMP_ORDER || degree < FAR * stride || above.terms.length > FAR) return undefined;
  // With several symbols in a longer recurrence, the far coefficients are large however they are reached.
  if (order > 1 && below.symbols.length > 1 && below.terms.length > 2 && degree < 10 * FAR) return undefined;
  const modulus = toUnivariate(deflatePolynomial(below, variable, stride), variable);
  const backwards = inverseModulo([Form.ZERO, Form.ONE], modulus);
  const terms = above.coefficientsIn(variable).map(([own, part]) => {
    const steps = Math.max(0, Math.ceil((degree - own) / stride));
    const shifted = Form.of(part.times(1n, monomialOf(variable, own + steps * stride - degree)));
    return shifted.multiply(fromUnivariate(powerModulo(backwards, steps, modulus), variable, stride));
  });
  return cancel(Form.sum(terms).multiply(reciprocal));
}

export function coefficientAt(form: Form, variable: number, degree: number): Form {
  if (!hasRecurrence(form, variable)) return taylorCoefficients(form, variable)(degree);
  const tail = jumpTo(form, variable, degree);
  if (tail) return coefficientAt(tail, variable, 0);
  const last = new DivisionReader(form, variable).takeBelow(degree + 1).pop();
  return last?.[0] === degree ? last[1] : Form.ZERO;
}

/** Whether the variable occurs only as a plain symbol of the numerator. */
export function isPolynomialIn(form: Form, variable: number): boolean {
  return (
    !form.denominator.some((power) => power.factor.indeterminates.includes(variable)) &&
    !form.numerator.symbols.some((symbol) => wraps(symbol, variable))
  );
}

/** The degree of the numerator less that of the denominator: the degree of a polynomial in disguise. */
export function excessDegree({ numerator, denominator }: Form, variable: number): number {
  return denominator.reduce(
    (degree, { factor, exponent }) => degree - exponent * factor.polynomial.degreeIn(variable),
    numerator.degreeIn(variable),
  );
}

/** The form as a polynomial in the variable, if it is one in disguise and its terms can be held. */
export function asPolynomialIn(form: Form, variable: number): Form | undefined {
  if (!isRationalIn(form, variable)) return undefined;
  const degree = excessDegree(form, variable);
  if (degree < 0 || degree > stateLimit()) return undefined;
  const quotient = cancel(form, stateLimit());
  return isPolynomialIn(quotient, variable) ? quotient : undefined;
}
