import { charge } from "../control/meter.js";
import { type Monomial, mapExponents, multiplyMonomials, UNIT } from "../polynomials/monomial.js";
import { Polynomial } from "../polynomials/polynomial.js";
import { cancel } from "./cancel.js";
import { Form, generatorOf } from "./form.js";

/**
 * Replaces variables or parameters, all at once. Throws `Singular` if a denominator vanishes, even where the
 * singularity is removable; `limitAt` deals with those.
 */
export function substitute(form: Form, images: ReadonlyMap<number, Form>): Form {
  charge(6);
  const known = new Map<number, Form | undefined>(images);
  const touches = (indeterminates: readonly number[]): boolean => indeterminates.some((symbol) => images.has(symbol));
  const imageOf = (symbol: number): Form | undefined => {
    if (!known.has(symbol)) {
      const generator = generatorOf(symbol);
      const changes = generator && touches(generator.argument.indeterminates);
      known.set(symbol, changes ? generator.applyTo(rewrite(generator.argument)) : undefined);
    }
    return known.get(symbol);
  };
  const rewrite = (part: Form): Form => mapPolynomials(part, touches, (polynomial) => evaluate(polynomial, imageOf));
  return rewrite(form);
}

export function substituteOne(form: Form, symbol: number, image: Form): Form {
  return form.dependsOn(symbol) ? substitute(form, new Map([[symbol, image]])) : form;
}

/** Applies a ring homomorphism to the numerator and to each factor that it `touches`. */
export function mapPolynomials(
  form: Form,
  touches: (indeterminates: readonly number[]) => boolean,
  map: (polynomial: Polynomial) => Form,
): Form {
  if (!touches(form.indeterminates)) return form;
  const kept = form.denominator.filter((power) => !touches(power.factor.indeterminates));
  let result = Form.of(Polynomial.ONE, form.scale, kept);
  let above = Form.ONE;
  for (const power of form.denominator) {
    if (!touches(power.factor.indeterminates)) continue;
    const image = map(power.factor.polynomial);
    result = result.multiply(Form.of(image.numerator, image.scale).power(-power.exponent));
    above = above.multiply(Form.of(Polynomial.ONE, undefined, image.denominator).power(power.exponent));
  }
  // One division, so that the images' own denominators cancel before they are expanded.
  return cancel(result.multiply(map(form.numerator)).divide(above));
}

function asMonomial(form: Form): Monomial | undefined {
  const isMonomial = form.scale.isOne && form.denominator.length === 0 && form.numerator.terms.length === 1;
  return isMonomial ? form.numerator.terms[0].monomial : undefined;
}

function evaluate(polynomial: Polynomial, imageOf: (symbol: number) => Form | undefined): Form {
  if (polynomial.isConstant) return Form.of(polynomial);
  const general = polynomial.symbols.find((symbol) => {
    const image = imageOf(symbol);
    return image !== undefined && asMonomial(image) === undefined;
  });
  if (general === undefined) return Form.of(polynomial.mapMonomials((monomial) => renameMonomial(monomial, imageOf)));
  const image = imageOf(general) as Form;
  const summands: Form[] = [];
  let power = Form.ONE;
  let reached = 0;
  for (const [degree, coefficient] of polynomial.coefficientsIn(general)) {
    power = power.multiply(image.power(degree - reached));
    reached = degree;
    if (power.isZero) break;
    summands.push(evaluate(coefficient, imageOf).multiply(power));
  }
  return Form.sum(summands);
}

function renameMonomial(monomial: Monomial, imageOf: (symbol: number) => Form | undefined): Monomial {
  let renamed = UNIT;
  for (let i = 0; i < monomial.length; i += 2) {
    const base = imageOf(monomial[i])?.numerator.terms[0].monomial ?? [monomial[i], 1];
    const exponent = monomial[i + 1];
    renamed = multiplyMonomials(renamed, exponent === 1 ? base : mapExponents(base, (_, own) => own * exponent));
  }
  return renamed;
}
