/**
 * The real solutions of polynomial equations, by elimination. Whenever a step divides by a coefficient, a second
 * branch takes the case that it is 0, so no solution is lost.
 */

import { NoClosedForm, Singular, unless } from "../control/failures.js";
import { reduce } from "../forms/cancel.js";
import { Form } from "../forms/form.js";
import { root } from "../forms/functions.js";
import { substituteOne } from "../forms/substitute.js";
import { toUnivariate } from "../forms/univariate.js";
import { abs } from "../numbers/integers.js";
import { factorsOf, leadingIn, pseudoRemainder } from "../polynomials/factors.js";
import { squareFreeFactors } from "../polynomials/gcd.js";
import { Polynomial } from "../polynomials/polynomial.js";
import { indeterminatesOf, wraps } from "../polynomials/symbols.js";
import { discriminantOf, quadraticRoots } from "./polynomial-roots.js";
import { type ExactReal, type ParameterValues, restrictTo, signAt, signOfNumber } from "./reals.js";
import { zerosOf } from "./zeros.js";

export interface Preferences {
  /** False for a value that is of no interest, which ends its branch early. */
  admits(symbol: number, value: ExactReal): boolean;
  /** Symbols with integer values, which should stay free in a family, if others can be solved for. */
  readonly free: readonly number[];
}

interface System {
  readonly equations: readonly Polynomial[];
  /** Factors whose zeros another branch has. */
  readonly excluded: readonly Polynomial[];
  /** The symbol that is being eliminated. */
  readonly focus?: number;
}

const MAX_BRANCHES = 4000;

/** A parameter may stand inside a generator only in equations that have no other. */
export function solveSystem(
  equations: readonly Polynomial[],
  preferences: Preferences,
): { points: ParameterValues[]; complete: boolean } {
  const solver = new Solver(preferences);
  const points = solver.solve({ equations, excluded: [] });
  return { points, complete: solver.complete };
}

const mentions = (equation: Polynomial, symbol: number): boolean => indeterminatesOf(equation).includes(symbol);
const extend = (point: ParameterValues, symbol: number, value: ExactReal): ParameterValues =>
  new Map(point).set(symbol, value);
const sizeOf = (equation: Polynomial): number =>
  equation.symbols.reduce((size, symbol) => size + equation.degreeIn(symbol), equation.terms.length);

class Solver {
  complete = true;
  private branches = 0;

  constructor(private readonly preferences: Preferences) {}

  solve(system: System): ParameterValues[] {
    return this.attempt(() => {
      if (++this.branches > MAX_BRANCHES) throw new NoClosedForm("a system has too many cases");
      const equations = system.equations.map(inNormalForm).filter((equation) => !equation.isZero);
      if (equations.length === 0) return [new Map()];
      equations.sort((a, b) => indeterminatesOf(a).length - indeterminatesOf(b).length || sizeOf(a) - sizeOf(b));
      const [first] = equations;
      if (indeterminatesOf(first).length === 0 && signOfNumber(Form.of(first)) !== 0) return [];
      const sorted = { ...system, equations };
      return this.byOneUnknown(sorted) ?? this.byElimination(sorted);
    });
  }

  private attempt(branch: () => ParameterValues[]): ParameterValues[] {
    const points = unless(NoClosedForm, branch);
    if (!points) this.complete = false;
    return points ?? [];
  }

  /** Declines if a root without a closed form would have to be put into other equations. */
  private byOneUnknown({ equations, excluded }: System): ParameterValues[] | undefined {
    const [symbol, ...others] = indeterminatesOf(equations[0]);
    if (others.length > 0) return undefined;
    const own = equations.filter((equation) => indeterminatesOf(equation).join() === `${symbol}`);
    const rest = equations.filter((equation) => !own.includes(equation));
    const solves = (zero: ExactReal): boolean =>
      own.every((equation) => unless(Singular, () => signAt(Form.of(equation), new Map([[symbol, zero]]))) === 0);
    const zeros = zerosOf(Form.of(own[0]), symbol).filter(
      (zero) => this.preferences.admits(symbol, zero) && solves(zero),
    );
    const isShared = rest.some((equation) => mentions(equation, symbol));
    if (isShared && !zeros.every((zero) => zero instanceof Form)) return undefined;
    return zeros.flatMap((zero) => {
      const remaining = zero instanceof Form ? substituted(rest, symbol, zero) : rest;
      return this.solve({ equations: remaining, excluded }).map((point) => extend(point, symbol, zero));
    });
  }

  private byElimination(system: System): ParameterValues[] {
    const { equations, excluded } = system;
    const [symbol, pivot] = this.choosePivot(system);
    const others = equations.filter((equation) => equation !== pivot);
    const factors = factorsOf(pivot).filter((factor) => !excluded.some((known) => known.equals(factor)));
    if (factors.length !== 1 || factors[0].terms.length !== pivot.terms.length || sizeOf(factors[0]) < sizeOf(pivot)) {
      return factors.flatMap((factor, i) =>
        this.solve({ ...system, equations: [factor, ...others], excluded: [...excluded, ...factors.slice(0, i)] }),
      );
    }
    const [leading, tail] = leadingIn(pivot, symbol);
    const regular = this.eliminate(symbol, pivot, {
      equations: others,
      excluded: [...excluded, ...factorsOf(leading)],
    });
    const degenerate = leading.isConstant ? [] : this.solve({ equations: [leading, tail, ...others], excluded });
    return [...regular, ...degenerate];
  }

  /** The equation of lowest degree in some symbol; on a tie the later symbol, which is usually an invariant's. */
  private choosePivot({ equations, focus }: System): [number, Polynomial] {
    const mixed = equations.filter((equation) => indeterminatesOf(equation).length > 1);
    const symbols = [...new Set(mixed.flatMap(indeterminatesOf))].filter(
      (symbol) => !equations.some((equation) => equation.symbols.some((own) => wraps(own, symbol))),
    );
    const choices = (focus !== undefined && symbols.includes(focus) ? [focus] : symbols).flatMap((symbol) =>
      equations
        .filter((equation) => mentions(equation, symbol))
        .map((equation) => {
          const degree = equation.degreeIn(symbol);
          const leading = leadingIn(equation, symbol)[0];
          const isWhole = leading.isConstant && abs(leading.content()) === 1n;
          const reluctance = this.preferences.free.includes(symbol) ? (isWhole ? 1 : 2) : 0;
          const cost = [degree, reluctance, sizeOf(leading), sizeOf(equation)];
          return { symbol, equation, cost: [...cost, -symbol] };
        }),
    );
    if (choices.length === 0) throw new NoClosedForm("transcendental equations are coupled");
    choices.sort((a, b) => a.cost.map((own, i) => own - b.cost[i]).find((gap) => gap !== 0) ?? 0);
    return [choices[0].symbol, choices[0].equation];
  }

  /** The solutions of the pivot and the system at which the pivot's leading coefficient is not 0. */
  private eliminate(symbol: number, pivot: Polynomial, { equations, excluded }: System): ParameterValues[] {
    const leading = Form.of(leadingIn(pivot, symbol)[0]);
    const isRegular = (point: ParameterValues): boolean =>
      unless(Singular, () => signAt(leading, point) !== 0) ?? false;
    const rest = equations.map((equation) => inNormalForm(pseudoRemainder(equation, pivot, symbol)));
    if (rest.some((equation) => mentions(equation, symbol))) {
      return this.solve({ equations: [pivot, ...rest], excluded, focus: symbol }).filter(isRegular);
    }
    const withZero = (factor: Polynomial): ParameterValues[] =>
      this.solve({ equations: [factor, pivot, ...rest], excluded });
    return this.solve({ equations: rest, excluded }).flatMap((point) =>
      this.attempt(() => (isRegular(point) ? lift(restrictTo(Form.of(pivot), point), symbol, point, withZero) : [])),
    );
  }
}

function substituted(equations: readonly Polynomial[], symbol: number, value: Form): Polynomial[] {
  return equations.map((equation) => numeratorOf(substituteOne(Form.of(equation), symbol, value)));
}

export const numeratorOf = (form: Form): Polynomial => (form.isZero ? Polynomial.ZERO : form.numerator);

/** A polynomial takes `exp(1)^2` and `exp(2)` for different things, so a coefficient could be 0 unseen. */
const inNormalForm = (equation: Polynomial): Polynomial => numeratorOf(Form.of(equation));

/** Extends a solution for the other symbols by the real zeros of one equation, whose leading coefficient is not 0. */
function lift(
  equation: Form,
  symbol: number,
  point: ParameterValues,
  withZero: (factor: Polynomial) => ParameterValues[],
): ParameterValues[] {
  if (equation.numerator.symbols.some((own) => wraps(own, symbol))) throw new NoClosedForm("an unknown is wrapped");
  if (indeterminatesOf(equation.numerator).length === 1) {
    return zerosOf(equation, symbol).map((zero) => extend(point, symbol, zero));
  }
  const coefficients = toUnivariate(equation.numerator, symbol);
  const extended = (values: Form[]): ParameterValues[] => values.map((value) => extend(point, symbol, reduce(value)));
  const degree = coefficients.length - 1;
  if (degree === 1) return extended([coefficients[0].divide(coefficients[1]).negate()]);
  if (degree > 2) throw new NoClosedForm("a family of solutions has no closed form");
  const discriminant = reduce(discriminantOf(coefficients));
  const squares = squareFreeFactors(discriminant.numerator).filter(([, count]) => count > 1);
  const outside = Form.product(squares.map(([factor, count]) => Form.of(factor).power(count >> 1)));
  const inside = reduce(discriminant.divide(outside.power(2)));
  const isNegative = (signAt(inside, point) ?? 0) < 0;
  // Where the part outside the root is 0, the double root is real even if the part inside is negative.
  const isolated = inside.isNumber && !isNegative ? [] : squares.flatMap(([factor]) => withZero(factor));
  return [...(isNegative ? [] : extended(quadraticRoots(coefficients, outside.multiply(root(inside))))), ...isolated];
}
