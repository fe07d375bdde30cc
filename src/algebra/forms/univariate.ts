/** Dense polynomials in one variable over the field of closed forms, lowest degree first and without leading zeros. */

import { NoClosedForm } from "../control/failures.js";
import { requireStates } from "../control/meter.js";
import { Polynomial } from "../polynomials/polynomial.js";
import { wraps } from "../polynomials/symbols.js";
import { cancel, reduce } from "./cancel.js";
import { expandDenominator } from "./denominator.js";
import { Form } from "./form.js";

export type Univariate = readonly Form[];

/** Whether the variable occurs in no generator. */
export function isRationalIn(form: Form, variable: number): boolean {
  return !form.polynomials.some((polynomial) => polynomial.symbols.some((symbol) => wraps(symbol, variable)));
}

/** A form as `constant * above / below`, where the constant is free of the variable. It must be rational in it. */
export interface Fraction {
  readonly constant: Form;
  readonly above: Polynomial;
  readonly below: Polynomial;
  /** `constant / below`, with the factors kept apart. */
  readonly reciprocal: Form;
}

export function fractionIn(form: Form, variable: number): Fraction {
  const varying = form.denominator.filter((power) => power.factor.indeterminates.includes(variable));
  const fixed = form.denominator.filter((power) => !varying.includes(power));
  return {
    constant: Form.of(Polynomial.ONE, form.scale, fixed),
    above: form.numerator,
    below: expandDenominator(varying),
    reciprocal: Form.of(Polynomial.ONE, form.scale, form.denominator),
  };
}

export function toUnivariate(polynomial: Polynomial, variable: number): Univariate {
  const degree = polynomial.degreeIn(variable);
  requireStates(degree);
  const coefficients = new Array<Form>(degree + 1).fill(Form.ZERO);
  for (const [own, coefficient] of polynomial.coefficientsIn(variable)) coefficients[own] = Form.of(coefficient);
  return trim(coefficients);
}

export function fromUnivariate(coefficients: Univariate, variable: number, stride: number = 1): Form {
  return Form.sum(
    coefficients.map((coefficient, degree) => coefficient.multiply(Form.symbol(variable, degree * stride))),
  );
}

export function trim(coefficients: Form[]): Univariate {
  while (coefficients.length > 0 && coefficients[coefficients.length - 1].isZero) coefficients.pop();
  return coefficients;
}

export function subtractUnivariate(left: Univariate, right: Univariate): Univariate {
  const difference = (i: number): Form => cancel((left[i] ?? Form.ZERO).subtract(right[i] ?? Form.ZERO));
  return trim(Array.from({ length: Math.max(left.length, right.length) }, (_, i) => difference(i)));
}

export function multiplyUnivariate(left: Univariate, right: Univariate): Univariate {
  const products = Array.from({ length: left.length + right.length }, (): Form[] => []);
  left.forEach((a, i) => {
    if (!a.isZero) for (const [j, b] of right.entries()) products[i + j].push(a.multiply(b));
  });
  return trim(products.map((summands) => cancel(Form.sum(summands))));
}

export function divideUnivariate(
  dividend: Univariate,
  divisor: Univariate,
): { quotient: Univariate; rest: Univariate } {
  const rest = [...dividend];
  const degree = divisor.length - 1;
  const quotient = new Array<Form>(Math.max(0, dividend.length - degree)).fill(Form.ZERO);
  for (let shift = quotient.length - 1; shift >= 0; shift--) {
    const factor = reduce((rest.pop() as Form).divide(divisor[degree]));
    quotient[shift] = factor;
    for (let i = 0; i < degree && !factor.isZero; i++) {
      rest[shift + i] = cancel(rest[shift + i].subtract(factor.multiply(divisor[i])));
    }
  }
  return { quotient, rest: trim(rest) };
}

export function multiplyModulo(left: Univariate, right: Univariate, modulus: Univariate): Univariate {
  return divideUnivariate(multiplyUnivariate(left, right), modulus).rest;
}

export function powerModulo(base: Univariate, exponent: number, modulus: Univariate): Univariate {
  if (exponent === 0) return [Form.ONE];
  const half = powerModulo(base, Math.floor(exponent / 2), modulus);
  const square = multiplyModulo(half, half, modulus);
  return exponent % 2 === 0 ? square : multiplyModulo(square, base, modulus);
}

/** By the extended Euclidean algorithm. */
export function inverseModulo(value: Univariate, modulus: Univariate): Univariate {
  let [previous, current] = [modulus, divideUnivariate(value, modulus).rest];
  let [previousFactor, factor]: Univariate[] = [[], [Form.ONE]];
  while (current.length > 1) {
    const { quotient, rest } = divideUnivariate(previous, current);
    [previous, current] = [current, rest.map(reduce)];
    [previousFactor, factor] = [factor, subtractUnivariate(previousFactor, multiplyUnivariate(quotient, factor))];
  }
  if (current.length === 0) throw new NoClosedForm("two denominators share a root");
  return factor.map((coefficient) => reduce(coefficient.divide(current[0])));
}
