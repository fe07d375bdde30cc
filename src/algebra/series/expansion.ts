/** Expands closed forms in one variable, around 0 for coefficients and around 1 for masses. */

import { NoClosedForm, Singular, unless } from "../control/failures.js";
import { cancel } from "../forms/cancel.js";
import { Form, type Generator, generatorOf } from "../forms/form.js";
import { substitute, substituteOne } from "../forms/substitute.js";
import { Rational } from "../numbers/rational.js";
import { powersOf } from "../polynomials/monomial.js";
import { Polynomial } from "../polynomials/polynomial.js";
import { newParameter, wraps } from "../polynomials/symbols.js";
import { Ramified, Series } from "./series.js";

/** The series is in `t`, where the variable is `t^ramification` around 0, and `1 - t^ramification` around 1. */
class Expansion {
  private readonly generators = new Map<number, Series>();
  /** The symbol that stands for `log t`, if it was needed. */
  logarithm: number | undefined;
  readonly series: Series;

  constructor(
    form: Form,
    private readonly variable: number,
    private readonly center: 0 | 1,
    readonly ramification: number,
  ) {
    this.series = this.ofForm(form);
  }

  private ofForm(form: Form): Series {
    const constant = form.denominator.filter((power) => !power.factor.indeterminates.includes(this.variable));
    const above = this.ofPolynomial(form.numerator, Form.of(Polynomial.ONE, form.scale, constant));
    const below = form.denominator
      .filter((power) => power.factor.indeterminates.includes(this.variable))
      .map(({ factor, exponent }) => ({ base: this.ofPolynomial(factor.polynomial, Form.ONE), exponent }));
    // Dividing in turn keeps the factors apart, but nests as deeply as there are factors.
    return below.length > MAX_NESTED_DIVISIONS
      ? above.divide(productOf(below.map(({ base, exponent }) => base.power(exponent))))
      : below.reduce((rest, { base, exponent }) => rest.divide(base, exponent), above);
  }

  private ofPolynomial(polynomial: Polynomial, factor: Form): Series {
    const groups = polynomial.groupBy((symbol) => wraps(symbol, this.variable));
    return Series.sum(
      groups.map(([generators, plain]) =>
        powersOf(generators).reduce(
          (product, [symbol, exponent]) => product.multiply(this.ofGenerator(symbol).power(exponent)),
          this.ofPlain(plain, factor),
        ),
      ),
    );
  }

  /** For a polynomial none of whose generators depends on the variable. */
  private ofPlain(polynomial: Polynomial, factor: Form): Series {
    const parts = polynomial.coefficientsIn(this.variable);
    const step = this.ramification;
    const last = parts[parts.length - 1][0] * step;
    if (this.center === 0) {
      const byDegree = new Map(parts.map(([degree, part]) => [degree * step, part]));
      const coefficient = (degree: number): Form => Form.of(byDegree.get(degree) ?? Polynomial.ZERO).multiply(factor);
      return new Series(parts[0][0] * step, last, coefficient);
    }
    return new Series(0, last, (degree) => {
      if (degree % step !== 0) return Form.ZERO;
      const k = degree / step;
      const sum = Polynomial.sum(parts.length, (i) => parts[i][1].times(binomial(parts[i][0], k)));
      return Form.of(sum, Rational.of(k % 2 === 0 ? 1n : -1n)).multiply(factor);
    });
  }

  private ofGenerator(symbol: number): Series {
    let series = this.generators.get(symbol);
    if (!series) {
      const { kind, argument, degree } = generatorOf(symbol) as Generator;
      const inner = this.ofForm(argument);
      series = kind === "exp" ? inner.exp() : kind === "root" ? inner.power(1, degree) : inner.log(() => this.logOfT());
      this.generators.set(symbol, series);
    }
    return series;
  }

  private logOfT(): Form {
    this.logarithm ??= newParameter("log t");
    return Form.symbol(this.logarithm);
  }
}

const MAX_NESTED_DIVISIONS = 32;

function productOf(factors: readonly Series[]): Series {
  const half = factors.length >> 1;
  return half === 0 ? factors[0] : productOf(factors.slice(0, half)).multiply(productOf(factors.slice(half)));
}

function binomial(n: number, k: number): bigint {
  let value = 1n;
  for (let i = 0; i < k && value !== 0n; i++) value = (value * BigInt(n - i)) / BigInt(i + 1);
  return value;
}

const MAX_RAMIFICATION = 256;

function expand(form: Form, variable: number, center: 0 | 1): Expansion {
  for (let ramification = 1; ramification <= MAX_RAMIFICATION; ) {
    try {
      return new Expansion(form, variable, center, ramification);
    } catch (error) {
      if (!(error instanceof Ramified)) throw error;
      ramification *= error.degree;
    }
  }
  throw new NoClosedForm("roots are nested too deeply");
}

/** The Taylor coefficients of a power series, as closed forms in the other variables. */
export function taylorCoefficients(form: Form, variable: number): (degree: number) => Form {
  const { series, ramification } = expand(form, variable, 0);
  return (degree) => series.at(degree * ramification);
}

/** Whether the expansion around 0 has no pole, logarithm or fractional power up to `degree`. */
export function startsAsPowerSeries(form: Form, variable: number, degree: number): boolean {
  const expansion = expand(form, variable, 0);
  const { series, ramification } = expansion;
  const last = ramification === 1 ? 0 : degree * ramification;
  for (let index = series.from; index <= last; index++) {
    if (!series.at(index).isZero && (index < 0 || index % ramification !== 0)) return false;
  }
  return expansion.logarithm === undefined;
}

/**
 * The sums of the coefficients, each times the `k`-th power of its degree, for `k` up to `order`. They are read off the
 * expansion around 1; nothing if the form is singular there.
 */
export function powerSums(form: Form, variable: number, order: number): Form[] | undefined {
  const expansion = expand(form, variable, 1);
  const { series } = expansion;
  for (let degree = series.from; degree < 0; degree++) if (!series.at(degree).isZero) return undefined;
  const coefficients = Array.from({ length: order + 1 }, (_, degree) => series.at(degree));
  if (expansion.ramification > 1 || expansion.logarithm !== undefined) return undefined;
  // n^k is the sum over j of surjections(k, j) * C(n, j), and (1 - t)^n has the coefficient (-1)^j C(n, j).
  let surjections = [1n];
  return coefficients.map(() => {
    const row = surjections;
    surjections = [...row, 0n].map((count, j) => BigInt(j) * (count + (row[j - 1] ?? 0n)));
    return cancel(Form.sum(row.map((count, j) => coefficients[j].times(Rational.of(j % 2 === 0 ? count : -count)))));
  });
}

/** A limit that does not exist because the form grows without bound. */
export class Unbounded {
  /** `leading` has the sign of the growth. */
  constructor(readonly leading: Form) {}
}

/** The limit as the variable rises to 1. By Abel's theorem it is the sum of the coefficients. */
export function limitAtOne(form: Form, variable: number): Form | Unbounded {
  const direct = unless(Singular, () => substituteOne(form, variable, Form.ONE));
  if (direct) return direct;
  const expansion = expand(cancel(form), variable, 1);
  for (let degree = expansion.series.from; degree <= 0; degree++) {
    const coefficient = expansion.series.at(degree);
    const { logarithm } = expansion;
    if (logarithm !== undefined && coefficient.dependsOn(logarithm)) return logarithmicGrowth(coefficient, logarithm);
    if (degree === 0) return coefficient;
    if (!coefficient.isZero) return new Unbounded(coefficient);
  }
  return Form.ZERO;
}

function logarithmicGrowth(coefficient: Form, logarithm: number): Unbounded {
  const { numerator, scale, denominator } = coefficient;
  const nested = denominator.some((power) => power.factor.indeterminates.includes(logarithm));
  if (nested || numerator.symbols.some((symbol) => wraps(symbol, logarithm))) {
    throw new NoClosedForm("a limit has nested logarithms");
  }
  const [degree, leading] = numerator.coefficientsIn(logarithm).pop() as [number, Polynomial];
  return new Unbounded(Form.of(leading, degree % 2 === 0 ? scale : scale.negate(), denominator));
}

/** Sums the coefficients over the given variables, or tells that the sum is infinite. */
export function sumOrUnbounded(form: Form, variables: readonly number[]): Form | Unbounded {
  const present = variables.filter((variable) => form.dependsOn(variable));
  if (present.length > 1) {
    const direct = unless(Singular, () => substitute(form, new Map(present.map((variable) => [variable, Form.ONE]))));
    if (direct) return direct;
  }
  let rest = form;
  for (const variable of present) {
    const limit = limitAtOne(rest, variable);
    if (limit instanceof Unbounded) return limit;
    rest = limit;
  }
  return rest;
}

/** Sums the coefficients over the given variables, where the sum is known to be finite. */
export function sumOver(form: Form, variables: readonly number[]): Form {
  const sum = sumOrUnbounded(form, variables);
  if (sum instanceof Unbounded) throw new NoClosedForm("a sum that must be finite does not simplify");
  return sum;
}
