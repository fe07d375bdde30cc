/** Which values of the parameters keep a program valid. What cannot be decided is `NoClosedForm`. */
import { NoClosedForm, Singular, unless } from "../../algebra/control/failures.js";
import { Form, type Generator, generatorOf } from "../../algebra/forms/form.js";
import { printForm } from "../../algebra/forms/print.js";
import { squareFreeFactors } from "../../algebra/polynomials/gcd.js";
import { Isolated } from "../../algebra/solving/isolated.js";
import {
  bracketOf,
  type ExactReal,
  type ParameterValues,
  rationalBetween,
  restrictTo,
  signAt,
  sortReals,
  vanishesAt,
} from "../../algebra/solving/reals.js";
import { isFunction } from "../../algebra/solving/unwrap.js";
import { zerosOf } from "../../algebra/solving/zeros.js";
import type { Root } from "../../contract/answers.js";
import type { Constraint } from "./assumptions.js";

/** `margin >= 0`, or `margin > 0` if it is strict. */
export interface Inequality {
  readonly margin: Form;
  readonly strict: boolean;
}

export const nonzero = (value: Form): Inequality => ({ margin: value.power(2), strict: true });

export function inequalitiesOf({ value, domain }: Constraint): Inequality[] {
  if (domain === "nonzero") return [nonzero(value)];
  const margin = domain === "one" ? value.subtract(Form.ONE) : value;
  const lower = { margin, strict: domain === "success" || domain === "proper" };
  return domain === "rate" ? [lower] : [lower, { margin: Form.ONE.subtract(value), strict: domain === "proper" }];
}

/** The forms that are 0 on the parts of the boundary that belong to the domains. */
export function facesOf(constraints: readonly Constraint[]): Form[] {
  const inequalities = constraints.filter(({ domain }) => domain !== "one").flatMap(inequalitiesOf);
  return inequalities.filter(({ margin, strict }) => !strict && !margin.isNumber).map(({ margin }) => margin);
}

/**
 * Whether a branch may have probability 0 at a point, although no constraint before that branch is broken. Then the
 * later constraints need not bind, and only a run with these values can tell.
 */
export function mayUnbind(constraints: readonly Constraint[], point: ParameterValues): boolean {
  const broken = constraints.findIndex((constraint) => breaksAny(inequalitiesOf(constraint), point));
  return broken > 0 && facesOf(constraints.slice(0, broken)).some((face) => signAt(face, point) === 0);
}

export function hasPoleAt(form: Form, point: ParameterValues): boolean {
  const restricted = unless(Singular, () => restrictTo(form, point));
  return !restricted || restricted.denominator.some(({ factor }) => vanishesAt(Form.of(factor.polynomial), point));
}

/** An inequality whose sign depends on a free parameter is not broken. */
export function breaksAny(inequalities: readonly Inequality[], point: ParameterValues): boolean {
  return inequalities.some(({ margin, strict }) => {
    if (hasPoleAt(margin, point)) return true;
    const sign = signAt(margin, point) ?? 1;
    return sign < 0 || (strict && sign === 0);
  });
}

/** The forms whose zeros are the only places where this one may stop being smooth. */
export function singularPartsOf(form: Form): Form[] {
  const generators = form.polynomials.flatMap(({ symbols }) => symbols.filter(isFunction).map(generatorOf));
  return [
    ...form.denominator.map(({ factor }) => Form.of(factor.polynomial)),
    ...(generators as Generator[]).flatMap(({ kind, argument }) => [
      ...(kind === "exp" ? [] : [argument]),
      ...singularPartsOf(argument),
    ]),
  ];
}

/** The form with `s` and with `-s` for each `sqrt(s^2)`, such as the `|1 - 2*p|` of a random walk. */
function branchesOf(form: Form): Form[] {
  for (const own of form.numerator.symbols.filter(isFunction)) {
    const { argument, degree } = generatorOf(own) as Generator;
    const factors = degree === 2 && argument.denominator.length === 0 ? squareFreeFactors(argument.numerator) : [];
    if (!argument.scale.isOne || factors.length === 0 || factors.some(([, count]) => count % 2 !== 0)) continue;
    const base = Form.product(factors.map(([factor, count]) => Form.of(factor).power(count / 2)));
    return [base, base.negate()].flatMap((image) => {
      const parts = form.numerator
        .coefficientsIn(own)
        .map(([power, part]) => Form.of(part).multiply(image.power(power)));
      return branchesOf(Form.sum(parts));
    });
  }
  return [form];
}

/** Points between which each of the forms, all in one parameter, is smooth and keeps its sign. */
export function breakpointsOf(forms: readonly Form[], symbol: number): ExactReal[] {
  const parts = forms
    .flatMap((form) => [form, ...singularPartsOf(form)])
    .flatMap((form) => branchesOf(Form.of(form.numerator)))
    .filter((part) => part.dependsOn(symbol));
  const distinct = parts.filter((part, i) => parts.findIndex((own) => own.numerator.equals(part.numerator)) === i);
  return sortReals(distinct.flatMap((part) => zerosOf(part, symbol)));
}

/** Whether a form in one parameter is 0 on a whole interval of admissible values, as it can be with a root of a square. */
export function vanishesOnInterval(form: Form, inequalities: readonly Inequality[], symbol: number): boolean {
  const points = breakpointsOf([form, ...inequalities.map(({ margin }) => margin)], symbol);
  return [undefined, ...points].some((low, i) => {
    const sample = new Map([[symbol, Form.rational(rationalBetween(low, points[i]))]]);
    return !breaksAny(inequalities, sample) && signAt(Form.of(form.numerator), sample) === 0;
  });
}

/** 0 and the natural numbers next to each breakpoint, ascending. Between these, all naturals are alike. */
export function naturalsAround(breakpoints: readonly ExactReal[]): Form[] {
  const naturals = new Set([0n]);
  for (const point of breakpoints) {
    const floor = bracketOf(point, 256)[0].floor();
    for (let near = floor - 1n; near <= floor + 2n; near++) if (near > 0n) naturals.add(near);
  }
  return [...naturals].sort((left, right) => (left < right ? -1 : 1)).map(Form.integer);
}

export function isNatural(real: ExactReal): boolean {
  if (real instanceof Form && real.isRational) return real.scale.isInteger && real.scale.sign >= 0;
  const [low, high] = bracketOf(real, 128);
  if (high.sign < 0 || high.floor() < low.ceiling()) return false;
  throw new NoClosedForm("a number cannot be told from an integer");
}

export function describeReal(real: ExactReal): string | Root {
  if (!(real instanceof Isolated)) return printForm(real);
  const [lower, upper] = real.ends();
  return { root_of: printForm(real.form), lower, upper };
}
