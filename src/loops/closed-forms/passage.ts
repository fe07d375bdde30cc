/** First passage through the levels of a folded variable. Here `level` counts whole periods above the threshold. */

import { NoClosedForm, Singular, unless } from "../../algebra/control/failures.js";
import { cancel, reduce } from "../../algebra/forms/cancel.js";
import { derivative } from "../../algebra/forms/derivative.js";
import { Form } from "../../algebra/forms/form.js";
import { root } from "../../algebra/forms/functions.js";
import { signOf } from "../../algebra/forms/numeric.js";
import { substituteOne } from "../../algebra/forms/substitute.js";
import {
  divideUnivariate,
  fractionIn,
  inverseModulo,
  isRationalIn,
  multiplyModulo,
  powerModulo,
  subtractUnivariate,
  toUnivariate,
  type Univariate,
} from "../../algebra/forms/univariate.js";
import type { Polynomial } from "../../algebra/polynomials/polynomial.js";
import { limitAtOne, sumOver } from "../../algebra/series/expansion.js";
import { readerOf } from "../../algebra/series/threshold.js";
import { addTo, type Vector } from "./elimination.js";

export function valueAt(series: Form, level: number, point: Form): Form {
  if (point.isOne) return sumOver(series, [level]);
  // The flow out of one control state has a divisor that vanishes where the next one is evaluated, if both fall alike.
  const asLimit = (): Form => sumOver(substituteOne(series, level, point.multiply(Form.symbol(level))), [level]);
  return unless(Singular, () => substituteOne(series, level, point)) ?? asLimit();
}

/**
 * The generating function of going down one level, for one control state that falls with the weight `fall` and
 * otherwise rises by `rise`. It is the least solution of `y = fall + y * rise(y)`. Nothing if that is not quadratic.
 */
export function firstPassage(fall: Form, rise: Form, level: number): Form | undefined {
  const y = Form.symbol(level);
  const offspring = fall.add(y.multiply(rise));
  const isLossless = sumOver(offspring, [level]).equals(Form.ONE);
  const mean = isLossless ? limitAtOne(derivative(offspring, level), level) : undefined;
  const drift = mean instanceof Form && mean.isNumber ? signOf(mean.subtract(Form.ONE)) : undefined;
  // As for a branching process: without upward drift, the way down is certain.
  if (drift !== undefined && drift <= 0) return Form.ONE;
  const equation = reduce(offspring.subtract(y));
  if (!isRationalIn(equation, level)) return undefined;
  const { constant, above, below } = fractionIn(equation, level);
  if (above.degreeIn(level) > 3) return undefined;
  // Scaled to be positive at 0, where it is `fall`.
  const unit = constant.divide(Form.of(below.coefficientsIn(level)[0][1]));
  let coefficients: Univariate = toUnivariate(above, level).map((coefficient) => cancel(coefficient.multiply(unit)));
  if (drift === 1) coefficients = divideUnivariate(coefficients, [Form.ONE, Form.ONE.negate()]).quotient;
  if (coefficients.length > 3) return undefined;
  const [c, b, a] = coefficients;
  if (!a) return reduce(c.divide(b).negate());
  const discriminant = b.power(2).subtract(a.multiply(c).multiply(Form.integer(4)));
  return reduce(c.multiply(Form.integer(2)).divide(root(discriminant).subtract(b)));
}

/** `start * series(M)`, where `descend` multiplies a row vector by the matrix `M` of going down one level. */
export function applySeries<Key>(
  series: Form,
  level: number,
  start: Key,
  descend: (vector: Vector<Key>) => Vector<Key>,
): Vector<Key> {
  const { powers, minimal } = krylov(start, descend);
  const result: Vector<Key> = new Map();
  remainder(series, level, minimal).forEach((coefficient, k) => {
    for (const [key, value] of powers[k]) addTo(result, key, value.multiply(coefficient));
  });
  return result;
}

/** The vectors `start * M^k` while they are independent, and the monic polynomial that the next one satisfies. */
function krylov<Key>(
  start: Key,
  descend: (vector: Vector<Key>) => Vector<Key>,
): { powers: Vector<Key>[]; minimal: Univariate } {
  const powers: Vector<Key>[] = [];
  const basis: { pivot: Key; vector: Vector<Key>; combination: Univariate }[] = [];
  for (let power: Vector<Key> = new Map([[start, Form.ONE]]); ; power = descend(power)) {
    const vector = new Map(power);
    let combination: Univariate = [...powers.map(() => Form.ZERO), Form.ONE];
    for (const earlier of basis) {
      const factor = reduce((vector.get(earlier.pivot) ?? Form.ZERO).divide(earlier.vector.get(earlier.pivot) as Form));
      for (const [key, value] of earlier.vector) addTo(vector, key, value.multiply(factor).negate());
      combination = subtractUnivariate(
        combination,
        earlier.combination.map((entry) => entry.multiply(factor)),
      );
    }
    if (vector.size === 0) return { powers, minimal: combination.map(reduce) };
    basis.push({ pivot: [...vector.keys()][0], vector, combination });
    powers.push(power);
  }
}

/** The polynomial of lower degree than `modulus` that agrees with the series at its roots. */
function remainder(series: Form, level: number, modulus: Univariate): Univariate {
  if (modulus.length === 2 && !modulus[0].isZero) return [valueAt(series, level, modulus[0].negate())];
  if (modulus[0].isZero) {
    const reader = readerOf(series, level);
    const lowest = reader.takeBelow(1)[0]?.[1] ?? Form.ZERO;
    return modulus.length === 2 ? [lowest] : [lowest, ...remainder(reader.rest(), level, modulus.slice(1))];
  }
  if (isRationalIn(series, level)) {
    const { constant, above, below } = fractionIn(reduce(series), level);
    const reciprocal = inverseModulo(polynomialModulo(below, level, modulus), modulus);
    return multiplyModulo(polynomialModulo(above, level, modulus), reciprocal, modulus).map((entry) =>
      entry.multiply(constant),
    );
  }
  if (modulus.length > 3)
    throw new NoClosedForm("its input is not rational, and its control states mix in three or more ways");
  const center = modulus[1].divide(Form.integer(-2));
  const radius = root(center.power(2).subtract(modulus[0]));
  const [upper, lower] = [center.add(radius), center.subtract(radius)].map(reduce);
  const value = valueAt(series, level, upper);
  const slope = radius.isZero
    ? valueAt(derivative(series, level), level, upper)
    : value.subtract(valueAt(series, level, lower)).divide(upper.subtract(lower));
  return [value.subtract(slope.multiply(upper)), slope];
}

/** By Horner's rule, with repeated squaring across gaps. */
function polynomialModulo(polynomial: Polynomial, level: number, modulus: Univariate): Univariate {
  const parts = polynomial.coefficientsIn(level).reverse();
  return parts.reduce<Univariate>((value, [degree, part], i) => {
    const sum = subtractUnivariate(value, [Form.of(part).negate()]);
    return multiplyModulo(sum, powerModulo([Form.ZERO, Form.ONE], degree - (parts[i + 1]?.[0] ?? 0), modulus), modulus);
  }, []);
}
