/** The exact value of a rational function at an algebraic number. */
import { expandDenominator } from "../forms/denominator.js";
import { Form } from "../forms/form.js";
import { fromUnivariate, inverseModulo, multiplyModulo, toUnivariate, type Univariate } from "../forms/univariate.js";
import { Rational } from "../numbers/rational.js";
import { quotientOf, univariateGcd } from "../polynomials/factors.js";
import { hasGenerators } from "../polynomials/symbols.js";
import type { Isolated } from "./isolated.js";
import { polynomialRoots } from "./polynomial-roots.js";
import { bracketOf, type ExactReal, encloseAt, PRECISIONS, undecided } from "./reals.js";

const MAX_DEGREE = 24;

/** As a root in `symbol`, if it has no closed form. Nothing unless both are algebraic, and of a modest degree. */
export function algebraicValue(form: Form, root: Isolated, symbol: number): ExactReal | undefined {
  const own = root.form.numerator;
  const isPlain = ![own, ...form.polynomials].some(hasGenerators) && form.indeterminates.join() === `${root.symbol}`;
  if (!isPlain || own.degreeIn(root.symbol) > MAX_DEGREE) return undefined;
  const below = expandDenominator(form.denominator);
  const modulus = toUnivariate(quotientOf(own, univariateGcd(own, below, root.symbol)), root.symbol);
  const above = toUnivariate(form.numerator, root.symbol).map((coefficient) => coefficient.times(form.scale));
  const residue = multiplyModulo(above, inverseModulo(toUnivariate(below, root.symbol), modulus), modulus);
  const candidates = polynomialRoots(fromUnivariate(characteristic(residue, modulus), symbol).numerator, symbol);
  for (const bits of PRECISIONS) {
    const value = encloseAt(form, new Map([[root.symbol, root]]), bits);
    const near = candidates.filter((candidate) => {
      const [low, high] = bracketOf(candidate, bits);
      return !value || (low.compare(value[1]) <= 0 && value[0].compare(high) <= 0);
    });
    if (near.length === 1) return near[0];
  }
  return undecided();
}

/** The polynomial whose roots are the residue's values at the roots of the modulus, by Newton's identities. */
function characteristic(residue: Univariate, modulus: Univariate): Univariate {
  const degree = modulus.length - 1;
  const monic = modulus.map((coefficient) => coefficient.divide(modulus[degree])).reverse();
  const rootSums = [Form.integer(degree)];
  for (let k = 1; k < degree; k++) {
    const earlier = monic.slice(1, k).map((coefficient, i) => coefficient.multiply(rootSums[k - 1 - i]));
    rootSums.push(Form.sum([...earlier, monic[k].multiply(Form.integer(k))]).negate());
  }
  const traces = [Form.ZERO];
  const coefficients = [Form.ONE];
  for (let k = 1, power = residue; k <= degree; k++, power = multiplyModulo(power, residue, modulus)) {
    traces.push(Form.sum(power.map((coefficient, i) => coefficient.multiply(rootSums[i]))));
    const sum = Form.sum(coefficients.map((coefficient, i) => coefficient.multiply(traces[k - i])));
    coefficients.push(sum.times(Rational.of(-1n, BigInt(k))));
  }
  return coefficients.reverse();
}
