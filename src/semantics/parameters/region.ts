/** Signs of forms that hold for all values of several parameters at once. */
import { NoClosedForm } from "../../algebra/control/failures.js";
import { Form, generatorOf } from "../../algebra/forms/form.js";
import { signOf } from "../../algebra/forms/numeric.js";
import { substitute } from "../../algebra/forms/substitute.js";
import type { Polynomial } from "../../algebra/polynomials/polynomial.js";
import { type ExactReal, rationalBetween } from "../../algebra/solving/reals.js";
import { breakpointsOf, breaksAny, type Inequality } from "./admissible.js";

/** An open box that, with its boundary, holds every admissible point. */
export class Region {
  /** Each parameter as a function of itself that maps the positive numbers onto its side of the box. */
  private readonly charts = new Map<number, Form>();
  /** Where the box ends, for the parameters that it bounds. */
  readonly ends = new Map<number, Form[]>();

  constructor(symbols: readonly number[], inequalities: readonly Inequality[]) {
    for (const symbol of symbols) {
      const own = inequalities.filter(({ margin }) => margin.indeterminates.join() === `${symbol}`);
      const [low, high] = hullOf(own, symbol);
      if (!(low instanceof Form)) continue;
      const unknown = Form.symbol(symbol);
      const bounded = high instanceof Form && low.add(high.multiply(unknown)).divide(Form.ONE.add(unknown));
      this.charts.set(symbol, bounded || low.add(unknown));
      this.ends.set(symbol, bounded ? [low, high as Form] : [low]);
    }
  }

  /** The sign throughout the box, if the coefficients show one. */
  signOf(form: Form): number | undefined {
    if (form.isNumber) return signOf(form);
    if (!form.indeterminates.every((symbol) => this.charts.has(symbol))) return undefined;
    const { scale, numerator, denominator } = substitute(form, this.charts);
    const below = denominator.map(({ factor, exponent }) => signOfTerms(factor.polynomial) ** exponent);
    return below.reduce((product, sign) => product * sign, scale.sign * signOfTerms(numerator)) || undefined;
  }

  requireSign(form: Form): number {
    const sign = this.signOf(form);
    if (sign === undefined) throw new NoClosedForm("the answer depends on another parameter");
    return sign;
  }
}

/** The sign that all terms have where the parameters are positive, or 0. */
function signOfTerms(polynomial: Polynomial): number {
  const isVarying = (symbol: number): boolean => !Form.symbol(symbol).isNumber;
  if (polynomial.symbols.some((symbol) => isVarying(symbol) && generatorOf(symbol)?.kind === "log")) return 0;
  const signs = new Set(polynomial.groupBy(isVarying).map(([, part]) => signOf(Form.of(part)) ?? 0));
  return signs.size === 1 ? [...signs][0] : 0;
}

/** The least interval that holds the admissible values; a missing end is infinite. */
function hullOf(inequalities: readonly Inequality[], symbol: number): [ExactReal | undefined, ExactReal | undefined] {
  const margins = inequalities.map(({ margin }) => margin);
  const points = breakpointsOf(margins, symbol);
  const ends = [undefined, ...points].flatMap((low, i) => {
    const admits = (value: ExactReal): boolean => !breaksAny(inequalities, new Map([[symbol, value]]));
    const gap = admits(Form.rational(rationalBetween(low, points[i]))) ? [low, points[i]] : [];
    return low && admits(low) ? [low, ...gap] : gap;
  });
  return [ends[0], ends[ends.length - 1]];
}
