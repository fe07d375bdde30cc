/** Signs and order of real numbers that need not have a closed form. What cannot be decided is `NoClosedForm`. */
import { NoClosedForm, unless } from "../control/failures.js";
import { Form } from "../forms/form.js";
import { boundsOf, enclose, signOf } from "../forms/numeric.js";
import { substitute, substituteOne } from "../forms/substitute.js";
import * as intervals from "../numbers/interval.js";
import { type Interval, TooCoarse } from "../numbers/interval.js";
import type { Rational } from "../numbers/rational.js";
import { polynomialGcd } from "../polynomials/gcd.js";
import type { Polynomial } from "../polynomials/polynomial.js";
import { type Bracket, HALF } from "../polynomials/real-roots.js";
import { Isolated, simplestWithin } from "./isolated.js";

export type ExactReal = Form | Isolated;

/** Values of parameters. A form may mention those that are absent, which are free, and those that are `Isolated`. */
export type ParameterValues = ReadonlyMap<number, ExactReal>;

/** The precisions at which a question is tried. */
export const PRECISIONS = [8, 32, 128, 512, 2048];

export function undecided(): never {
  throw new NoClosedForm("two numbers cannot be told apart");
}

export const signOfNumber = (form: Form): number => signOf(form) ?? undecided();

export const signAtRational = (form: Form, symbol: number, point: Rational): number =>
  signOfNumber(substituteOne(form, symbol, Form.rational(point)));

export function bracketOf(real: ExactReal, bits: number): Bracket {
  return real instanceof Isolated ? real.bracket(bits) : (boundsOf(real, bits) ?? undecided());
}

export function closedValuesOf(point: ParameterValues): Map<number, Form> {
  return new Map([...point].filter((entry): entry is [number, Form] => entry[1] instanceof Form));
}

/** Puts in the values that have a closed form. Throws `Singular` at a pole among them. */
export const restrictTo = (form: Form, point: ParameterValues): Form => substitute(form, closedValuesOf(point));

/** Whether the polynomial shares with the root's own a factor that changes sign in the bracket. */
function vanishesAtRoot(polynomial: Polynomial, root: Isolated, bracket: Bracket = root.bracket()): boolean {
  const common = polynomialGcd(polynomial, root.form.numerator);
  if (!common || common.isConstant) return false;
  const [below, above] = bracket.map((end) => signAtRational(Form.of(common), root.symbol, end));
  return below * above <= 0;
}

/** True only if the form, with the closed values put in, is 0 whatever the free symbols are. */
export function vanishesAt(restricted: Form, point: ParameterValues): boolean {
  if (restricted.isZero) return true;
  return [...point.values()].some((real) => real instanceof Isolated && vanishesAtRoot(restricted.numerator, real));
}

/** All indeterminates of the form must be `Isolated` in the point. Nothing if the precision is too low. */
export function encloseAt(form: Form, point: ParameterValues, bits: number): Bracket | undefined {
  const working = bits + 64;
  const ranges = form.indeterminates.map((symbol): [number, Interval] => {
    const [low, high] = bracketOf(point.get(symbol) as ExactReal, bits);
    const radius = intervals.multiply(
      intervals.fromRational(high.subtract(low), working),
      { low: 0n, high: 1n, shift: 0 },
      working,
    );
    return [symbol, intervals.add(intervals.fromRational(low, working), radius, working)];
  });
  return unless(TooCoarse, () => intervals.endsOf(enclose(form, working, new Map(ranges))));
}

/** Nothing where the sign depends on a free symbol. Throws `Singular` at a pole among the closed values. */
export function signAt(unrestricted: Form, point: ParameterValues): number | undefined {
  const form = restrictTo(unrestricted, point);
  if (form.isNumber) return signOfNumber(form);
  if (vanishesAt(form, point)) return 0;
  if (!form.indeterminates.every((symbol) => point.has(symbol))) return undefined;
  for (const bits of PRECISIONS) {
    const bracket = encloseAt(form, point, bits);
    if (bracket && bracket[0].sign * bracket[1].sign > 0) return bracket[0].sign;
  }
  return undecided();
}

export function compareReals(left: ExactReal, right: ExactReal): number {
  if (left instanceof Form && right instanceof Form) return signOfNumber(left.subtract(right));
  for (const bits of PRECISIONS) {
    const [own, other] = [bracketOf(left, bits), bracketOf(right, bits)];
    if (own[1].compare(other[0]) < 0) return -1;
    if (other[1].compare(own[0]) < 0) return 1;
    if (left instanceof Isolated ? isSame(left, right, bits) : isSame(right as Isolated, left, bits)) return 0;
  }
  return undecided();
}

/** The brackets of the two overlap. */
function isSame(root: Isolated, other: ExactReal, bits: number): boolean {
  const [low, high] = root.bracket(bits);
  if (other instanceof Form) {
    const isInside = [low, high].map((end) => signOf(other.subtract(Form.rational(end)))).join() === "1,-1";
    return isInside && substituteOne(root.form, root.symbol, other).isZero;
  }
  const [from, to] = other.bracket(bits);
  const shared: Bracket = [low.compare(from) > 0 ? low : from, high.compare(to) < 0 ? high : to];
  return root.symbol === other.symbol && vanishesAtRoot(other.form.numerator, root, shared);
}

/** Ascending and without repetitions; a closed form is kept before an equal `Isolated`. */
export function sortReals(reals: readonly ExactReal[]): ExactReal[] {
  const sorted = [...reals.filter((real) => real instanceof Form), ...reals.filter((real) => real instanceof Isolated)];
  sorted.sort(compareReals);
  return sorted.filter((real, i) => i === 0 || compareReals(sorted[i - 1], real) !== 0);
}

/** A simple rational strictly between two different reals. A missing end is infinite. */
export function rationalBetween(left: ExactReal | undefined, right: ExactReal | undefined): Rational {
  if (!left || !right) {
    const end = left ? bracketOf(left, 1)[1].floor() + 1n : right ? bracketOf(right, 1)[0].ceiling() - 1n : 0n;
    return Form.integer(end).scale;
  }
  for (const bits of PRECISIONS) {
    const [low, high] = [bracketOf(left, bits)[1], bracketOf(right, bits)[0]];
    const margin = high.subtract(low).multiply(HALF).multiply(HALF);
    if (margin.sign > 0) return simplestWithin([low.add(margin), high.subtract(margin)]);
  }
  return undecided();
}
