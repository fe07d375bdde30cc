import { Rational } from "../numbers/rational.js";
import { Polynomial } from "../polynomials/polynomial.js";
import { wraps } from "../polynomials/symbols.js";
import { cancel } from "./cancel.js";
import { Form, type Generator, generatorOf } from "./form.js";

/** The partial derivative by a variable or a parameter. */
export function derivative(form: Form, by: number): Form {
  if (!form.dependsOn(by)) return Form.ZERO;
  // (N / D)' = (N' - N * D'/D) / D, and D'/D is a sum over the factors.
  let logarithmic = Form.ZERO;
  for (const { factor, exponent } of form.denominator) {
    if (!factor.indeterminates.includes(by)) continue;
    const reciprocal = Form.of(Polynomial.ONE, Rational.of(BigInt(exponent)), [{ factor, exponent: 1 }]);
    logarithmic = logarithmic.add(polynomialDerivative(factor.polynomial, by).multiply(reciprocal));
  }
  const above = polynomialDerivative(form.numerator, by).subtract(Form.of(form.numerator).multiply(logarithmic));
  return cancel(above.multiply(Form.of(Polynomial.ONE, form.scale, form.denominator)));
}

function polynomialDerivative(polynomial: Polynomial, by: number): Form {
  const throughGenerators = polynomial.symbols
    .filter((symbol) => wraps(symbol, by))
    .map((symbol) => Form.of(polynomial.derivative(symbol)).multiply(generatorDerivative(symbol, by)));
  return Form.sum([Form.of(polynomial.derivative(by)), ...throughGenerators]);
}

function generatorDerivative(symbol: number, by: number): Form {
  const { kind, argument, degree } = generatorOf(symbol) as Generator;
  const inner = derivative(argument, by);
  if (kind === "exp") return inner.multiply(Form.symbol(symbol));
  if (kind === "log") return inner.divide(argument);
  return inner
    .divide(argument)
    .multiply(Form.symbol(symbol))
    .times(Rational.of(1n, BigInt(degree)));
}
