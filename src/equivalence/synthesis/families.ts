/** Whether a family of solutions has an admissible point. What cannot be decided is `NoClosedForm`. */
import { NoClosedForm, Singular, unless } from "../../algebra/control/failures.js";
import { Form } from "../../algebra/forms/form.js";
import { Rational } from "../../algebra/numbers/rational.js";
import { hasGenerators, unionOf } from "../../algebra/polynomials/symbols.js";
import { Affine } from "../../algebra/solving/affine.js";
import {
  type ExactReal,
  type ParameterValues,
  rationalBetween,
  restrictTo,
  signAt,
} from "../../algebra/solving/reals.js";
import { isFeasible } from "../../algebra/solving/simplex.js";
import {
  breakpointsOf,
  breaksAny,
  hasPoleAt,
  type Inequality,
  isNatural,
  naturalsAround,
} from "../../semantics/parameters/admissible.js";

export interface Requirements {
  readonly inequalities: readonly Inequality[];
  /** Forms whose values must be natural numbers. */
  readonly naturals: readonly Form[];
}

const SAMPLES = [
  [1n, 2n],
  [1n, 1n],
  [1n, 10n],
  [9n, 10n],
  [0n, 1n],
  [2n, 1n],
  [3n, 1n],
  [1n, 1000n],
  [6n, 1n],
  [-1n, 2n],
];
const MAX_TRIALS = 400;
const NATURALS_TRIED = 64;

/** The point with values for some of its free parameters. Throws `Singular` where one of its own has a pole. */
export function narrow(point: ParameterValues, values: ParameterValues): ParameterValues {
  const updated = [...point].map(([symbol, real]): [number, ExactReal] => [
    symbol,
    real instanceof Form ? restrictTo(real, values) : real,
  ]);
  return new Map([...updated, ...values]);
}

export function breaksRequirements({ inequalities, naturals }: Requirements, point: ParameterValues): boolean {
  const isBroken = (form: Form): boolean => {
    const value = restrictTo(form, point);
    if (value.isNumber) return !isNatural(value);
    const own = value.numerator.terms.length === 1 && value.equals(Form.symbol(value.indeterminates[0]));
    const root = own ? point.get(value.indeterminates[0]) : undefined;
    if (root) return !isNatural(root);
    if (signAt(value, point) !== undefined) throw new NoClosedForm("a natural parameter depends on a root");
    return false;
  };
  const values = [...point.values()].filter((real) => real instanceof Form);
  return (
    [...values, ...naturals].some((form) => hasPoleAt(form, point)) ||
    breaksAny(inequalities, point) ||
    naturals.some(isBroken)
  );
}

/** The family itself if it has an admissible point, or its few admissible points if it has no more. */
export function admissibleParts(point: ParameterValues, requirements: Requirements): ParameterValues[] {
  if (breaksRequirements(requirements, point)) return [];
  const values = [...point.values()].filter((real) => real instanceof Form);
  const forms = [...requirements.inequalities.map(({ margin }) => margin), ...requirements.naturals, ...values];
  const freeIn = (form: Form): number[] => restrictTo(form, point).indeterminates.filter((own) => !point.has(own));
  let parts = [point];
  for (const group of connected(forms.map(freeIn))) {
    const related = forms.filter((form) => freeIn(form).some((symbol) => group.includes(symbol)));
    const search = new FamilySearch(requirements, related);
    const isFamily = values.some((value) => related.includes(value));
    const found = group.length === 1 ? search.along(point, group[0]) : search.across(point, group);
    if (found === "many") continue;
    if (found.length === 0) return [];
    if (isFamily) parts = parts.flatMap((part) => found.map((value) => narrow(part, new Map([[group[0], value]]))));
  }
  return parts;
}

/** Merges the lists that overlap. */
function connected(lists: readonly (readonly number[])[]): (readonly number[])[] {
  let groups: (readonly number[])[] = [];
  for (const list of lists.filter((own) => own.length > 0)) {
    const touching = groups.filter((group) => group.some((symbol) => list.includes(symbol)));
    groups = [...groups.filter((group) => !touching.includes(group)), unionOf([list, ...touching])];
  }
  return groups;
}

class FamilySearch {
  private trials = 0;

  constructor(
    private readonly requirements: Requirements,
    private readonly forms: readonly Form[],
  ) {}

  private admitted(point: ParameterValues, symbol: number, value: ExactReal): ParameterValues | undefined {
    const narrowed = unless(Singular, () => narrow(point, new Map([[symbol, value]])));
    return narrowed && !breaksRequirements(this.requirements, narrowed) ? narrowed : undefined;
  }

  /** Decides a family with one free parameter: nothing changes between the breakpoints. */
  along(point: ParameterValues, symbol: number): ExactReal[] | "many" {
    const forms = this.forms.map((form) => restrictTo(form, point));
    if (forms.some((form) => form.indeterminates.some((own) => own !== symbol))) return this.across(point, [symbol]);
    const breakpoints = breakpointsOf(forms, symbol);
    const admits = (value: ExactReal): boolean => this.admitted(point, symbol, value) !== undefined;
    const samples = [undefined, ...breakpoints].map((low, i) => Form.rational(rationalBetween(low, breakpoints[i])));
    if (!this.requirements.naturals.some((form) => restrictTo(form, point).dependsOn(symbol))) {
      return samples.some(admits) ? "many" : breakpoints.filter(admits);
    }
    const naturals = naturalsAround(breakpoints);
    const last = naturals[naturals.length - 1];
    const first = Array.from({ length: NATURALS_TRIED }, (_, i) => Form.integer(i));
    const bounds = [
      ...this.requirements.inequalities,
      ...this.requirements.naturals.map((margin) => ({ margin, strict: false })),
    ];
    const fits = (value: ExactReal): boolean =>
      unless(Singular, () => !breaksAny(bounds, narrow(point, new Map([[symbol, value]])))) ?? false;
    const isFreeNatural = this.requirements.naturals.some((form) => form.equals(Form.symbol(symbol)));
    if (isFreeNatural && last.scale.numerator < NATURALS_TRIED && !fits(last.add(Form.ONE)))
      return first.filter(admits);
    if ([...naturals, ...first, ...samples].some(admits)) return "many";
    if (![...samples, ...breakpoints].some(fits)) return [];
    throw new NoClosedForm("a family may have no natural point");
  }

  /** Looks for one admissible point; only linear inequalities can show that there is none. */
  across(point: ParameterValues, symbols: readonly number[]): [] | "many" {
    if (this.hasWitness(point, symbols)) return "many";
    const margins = this.requirements.inequalities.flatMap(({ margin }) => asAffine(restrictTo(margin, point)) ?? []);
    if (!isFeasible(margins)) return [];
    throw new NoClosedForm("a family may have no admissible point");
  }

  private hasWitness(point: ParameterValues, [symbol, ...others]: readonly number[]): boolean {
    if (symbol === undefined) return true;
    const isAlone =
      others.length === 0 &&
      this.forms.every((form) => restrictTo(form, point).indeterminates.every((own) => own === symbol));
    const found = isAlone ? unless(NoClosedForm, () => this.along(point, symbol)) : undefined;
    if (found) return found === "many" || found.length > 0;
    return SAMPLES.some(([above, below]) => {
      if (++this.trials > MAX_TRIALS) return false;
      const next = unless(NoClosedForm, () => this.admitted(point, symbol, Form.rational(Rational.of(above, below))));
      return next !== undefined && this.hasWitness(next, others);
    });
  }
}

/** Each parameter is the difference of two unknowns, since these may not be negative. */
function asAffine({ scale, numerator, denominator }: Form): Affine | undefined {
  const isLinear = numerator.terms.every(
    ({ monomial }) => monomial.length === 0 || (monomial.length === 2 && monomial[1] === 1),
  );
  if (!isLinear || denominator.length > 0 || hasGenerators(numerator)) return undefined;
  return numerator.terms.reduce((sum, { monomial: [symbol], coefficient }) => {
    const part =
      symbol === undefined ? Affine.ONE : Affine.unknown(2 * symbol).subtract(Affine.unknown(2 * symbol + 1));
    return sum.add(part, scale.multiply(Rational.of(coefficient)));
  }, Affine.ZERO);
}
