/** Whether a given generating function has a negative coefficient somewhere, beyond the first ones that are tested. */

import { NoClosedForm, Singular, unless } from "../../algebra/control/failures.js";
import { tryWithShare } from "../../algebra/control/meter.js";
import { reduce } from "../../algebra/forms/cancel.js";
import { Form } from "../../algebra/forms/form.js";
import { signOf } from "../../algebra/forms/numeric.js";
import { substitute } from "../../algebra/forms/substitute.js";
import { exponentOf } from "../../algebra/polynomials/monomial.js";
import { isParameter, isVariable } from "../../algebra/polynomials/symbols.js";
import {
  isRationalInOne,
  leastSignAt,
  showsNegativeCoefficient,
  staysNonnegative,
} from "../../algebra/series/far-coefficients.js";
import { isPlainlyNonnegative } from "../../algebra/series/positivity.js";
import { isPolynomialIn } from "../../algebra/series/threshold.js";
import { compareReals, type ExactReal, rationalBetween, signAt, sortReals } from "../../algebra/solving/reals.js";
import { zerosOf } from "../../algebra/solving/zeros.js";
import type { Expression, ExpressionOf } from "../../language/tree.js";
import { type Inequality, inequalitiesOf } from "../parameters/admissible.js";
import type { Constraint } from "../parameters/assumptions.js";
import { Region } from "../parameters/region.js";

/** The sign that all coefficients but the constant one have, unless they are 0. It is 0 if there are none, absent if it is not known. */
type Trend = number | undefined;

const isPolynomial = (form: Form): boolean => form.variables.every((variable) => isPolynomialIn(form, variable));
const isLinear = ({ numerator, denominator }: Form): boolean =>
  denominator.length === 0 &&
  numerator.symbols.every((symbol) => isParameter(symbol) && numerator.degreeIn(symbol) === 1);
const flipped = (trend: Trend): Trend => trend && -trend;
const common = (left: Trend, right: Trend): Trend =>
  left === 0 ? right : right === 0 || left === right ? left : undefined;

/** `formOf` converts a part of the expression. Parameters are taken to meet the constraints. */
export function signsOf(
  expression: Expression,
  series: Form,
  formOf: (part: Expression) => Form,
  constraints: readonly Constraint[],
): "nonnegative" | "negative" | "unknown" {
  if (isPolynomial(series) || isPlainlyNonnegative(series) || staysNonnegative(series)) return "nonnegative";
  const isProved = (): boolean => new Trends(formOf, constraints).rises(expression, series);
  if (unless(Singular, () => tryWithShare(0.1, isProved))) return "nonnegative";
  const isNegative = tryWithShare(0.05, () => breaksPringsheim(series)) || showsNegativeCoefficient(series);
  return isNegative ? "negative" : "unknown";
}

/** Without a negative coefficient, a rational function has a positive pole nearest to 0, and is positive up to it. */
function breaksPringsheim(series: Form): boolean {
  if (!isRationalInOne(series)) return false;
  const [variable] = series.variables;
  const above = Form.of(series.numerator);
  const signWhere = (form: Form, point: ExactReal): number | undefined => signAt(form, new Map([[variable, point]]));
  const isPositive = (point: ExactReal): boolean => compareReals(point, Form.ZERO) > 0;
  const zeros = sortReals(series.denominator.flatMap(({ factor }) => zerosOf(Form.of(factor.polynomial), variable)));
  const poles = zeros.filter((zero) => signWhere(above, zero) !== 0);
  const nearest = poles.find(isPositive);
  if (!nearest) return poles.length > 0;
  const mirrored = poles.findLast((pole) => !isPositive(pole));
  if (mirrored instanceof Form && compareReals(mirrored.negate(), nearest) < 0) return true;
  const turns = sortReals([...zerosOf(above, variable), ...zeros]).filter(
    (point) => isPositive(point) && compareReals(point, nearest) <= 0,
  );
  return turns.some(
    (end, i) => signWhere(series, Form.rational(rationalBetween(turns[i - 1] ?? Form.ZERO, end))) === -1,
  );
}

/** Follows the way in which the series is written: sums, products and compositions of simple ones. */
class Trends {
  constructor(
    private readonly formOf: (part: Expression) => Form,
    private readonly constraints: readonly Constraint[],
  ) {}

  /** The constant coefficient was tested already. A polynomial summand changes only the coefficients that it has. */
  rises(expression: Expression, series: Form): boolean {
    const degrees: number[] = [];
    const [variable, ...others] = series.variables;
    const apart = (node: Expression, sign: number): boolean => {
      const trend = this.of(node);
      if (trend !== undefined && trend * sign >= 0) return true;
      const form = this.formOf(node);
      if (isPolynomial(form) && others.length === 0) {
        for (const { monomial } of form.numerator.terms) degrees.push(exponentOf(monomial, variable));
        return true;
      }
      if (node.kind !== "binary" || !"+-".includes(node.operator)) return false;
      return apart(node.left, sign) && apart(node.right, node.operator === "+" ? sign : -sign);
    };
    return apart(expression, 1) && (degrees.length === 0 || (leastSignAt(series, variable, degrees) ?? -1) >= 0);
  }

  private signOf(value: Form): number | undefined {
    if (value.isNumber) return signOf(value);
    const inequalities = this.constraints.filter(({ domain }) => domain !== "nonzero").flatMap(inequalitiesOf);
    for (const { margin } of inequalities) {
      if (margin.numerator.equals(value.numerator) && reduce(value.divide(margin)).isRational)
        return reduce(value.divide(margin)).scale.sign;
    }
    // The roots of long margins are expensive, and the linear ones mostly give the same box.
    const linear = inequalities.filter(({ margin }) => isLinear(margin));
    const signWithin = (bounds: readonly Inequality[]): number | undefined =>
      unless(NoClosedForm, () => new Region(value.indeterminates, bounds).signOf(value));
    return signWithin(linear) ?? (linear.length > 0 ? undefined : signWithin(inequalities));
  }

  private signAtOrigin(node: Expression): number | undefined {
    const form = this.formOf(node);
    const value = unless(Singular, () => substitute(form, new Map(form.variables.map((own) => [own, Form.ZERO]))));
    return value && this.signOf(value);
  }

  /** The sign of all coefficients, the constant one included. */
  private signOfAll(node: Expression): number | undefined {
    return common(this.of(node), this.signAtOrigin(node));
  }

  private of(node: Expression): Trend {
    const form = this.formOf(node);
    if (isPolynomial(form)) {
      const parts = form.numerator.groupBy(isVariable).filter(([monomial]) => monomial.length > 0);
      return parts.map(([, part]) => this.signOf(Form.of(part, form.scale, form.denominator))).reduce(common, 0);
    }
    if (isPlainlyNonnegative(form)) return 1;
    if (node.kind === "binary") return this.ofBinary(node);
    if (node.kind !== "unary") return undefined;
    if (node.operator === "-") return flipped(this.of(node.operand));
    if (node.operator === "exp") return this.of(node.operand) === 1 ? 1 : undefined;
    return this.isFalling(node.operand) ? -1 : undefined;
  }

  /** A positive number less a series. Its logarithm and roots fall too, and its negative powers rise. */
  private isFalling(node: Expression): boolean {
    return this.of(node) === -1 && this.signAtOrigin(node) === 1;
  }

  private ofBinary({ operator, left, right }: ExpressionOf<"binary">): Trend {
    if (operator === "+") return common(this.of(left), this.of(right));
    if (operator === "-") return common(this.of(left), flipped(this.of(right)));
    if (operator === "^") return this.ofPower(left, this.formOf(right));
    const times = (first: Trend, second: Trend): Trend =>
      first === undefined || second === undefined ? undefined : first * second;
    const [own, other] = [this.formOf(left), this.formOf(right)];
    // A single term only scales and shifts the coefficients. Shifted up, the constant one would count.
    const scales =
      other.variables.length === 0 || (operator === "/" && isPolynomial(other) && other.numerator.terms.length === 1);
    if (scales) return times(this.of(left), this.signOfAll(right));
    if (operator === "/") return times(this.signOfAll(left), this.signOfReciprocal(right));
    return times(this.signOfAll(left), own.variables.length === 0 ? this.of(right) : this.signOfAll(right));
  }

  private ofPower(base: Expression, exponent: Form): Trend {
    if (exponent.variables.length > 0) return undefined;
    if (exponent.isRational && exponent.scale.isInteger && exponent.scale.sign > 0 && this.signOfAll(base) === 1)
      return 1;
    if (!this.isFalling(base)) return undefined;
    const sign = this.signOf(exponent);
    return sign === -1 ? 1 : sign === 1 && this.signOf(exponent.complement()) === 1 ? -1 : undefined;
  }

  private signOfReciprocal(node: Expression): number | undefined {
    const [trend, origin] = [this.of(node), this.signAtOrigin(node)];
    if (origin && (trend === 0 || trend === -origin)) return origin;
    if (node.kind !== "binary") return undefined;
    if (node.operator === "^") {
      const exponent = this.formOf(node.right);
      return exponent.variables.length === 0 && this.signOf(exponent) === 1 && this.isFalling(node.left)
        ? 1
        : undefined;
    }
    const [first, second] =
      node.operator === "*" ? [node.left, node.right].map((own) => this.signOfReciprocal(own)) : [];
    return first && second && first * second;
  }
}
