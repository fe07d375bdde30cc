/** Initial states in the order of their sums, and the first one at which a second-order series is not 0. */
import { NoClosedForm, Singular, unless } from "../algebra/control/failures.js";
import { Form, generatorOf } from "../algebra/forms/form.js";
import { signOf } from "../algebra/forms/numeric.js";
import { substitute } from "../algebra/forms/substitute.js";
import { Rational } from "../algebra/numbers/rational.js";
import { compareMonomials, exponentOf, type Monomial, weightedDegree } from "../algebra/polynomials/monomial.js";
import type { Polynomial } from "../algebra/polynomials/polynomial.js";
import type { Slot, SlotScope } from "../semantics/pieces/scope.js";
import { State } from "../semantics/pieces/state.js";

export function leastState(scope: SlotScope): State {
  return State.of(scope.slots.map(({ slot, variable }) => [slot, variable.lower]));
}

/** Every state that differs from the least one only in `varied`, by rising sum. */
export function* statesBySum(scope: SlotScope, varied: readonly Slot[]): Generator<State> {
  function* spread(state: State, amount: bigint, index: number): Generator<State> {
    if (index === varied.length) {
      if (amount === 0n) yield state;
      return;
    }
    const { slot, variable } = varied[index];
    const room =
      variable.upper === undefined || variable.upper - variable.lower > amount
        ? amount
        : variable.upper - variable.lower;
    for (let share = room; share >= (index === varied.length - 1 ? amount : 0n); share--) {
      yield* spread(state.plus(slot, share), amount - share, index + 1);
    }
  }
  for (let amount = 0n, found = true; found; amount++) {
    found = false;
    for (const state of spread(leastState(scope), amount, 0)) {
      found = true;
      yield state;
    }
  }
}

/**
 * The lowest monomial in the partners, in a graded order. In such an order the lowest term of a product is the product
 * of the lowest terms, so it can be read off the numerator and the factors of the denominator.
 */
export function firstStateOf(series: Form, partners: ReadonlyMap<number, Slot>, scope: SlotScope): State {
  const isPartner = (symbol: number): boolean => partners.has(symbol);
  if (
    series.polynomials.some(({ symbols }) =>
      symbols.some((symbol) => generatorOf(symbol)?.argument.variables.some(isPartner)),
    )
  ) {
    throw new NoClosedForm("the difference is not rational in the initial state");
  }
  const degreeOf = (monomial: Monomial): number => weightedDegree(monomial, () => 1);
  const lowest = (polynomial: Polynomial): Monomial => {
    const groups = polynomial
      .groupBy(isPartner)
      .sort(([a], [b]) => degreeOf(a) - degreeOf(b) || compareMonomials(b, a));
    const found = groups.find(([, coefficient]) => isCertainlyNonzero(Form.of(coefficient)));
    if (!found) throw new NoClosedForm("the difference cannot be told from 0");
    return found[0];
  };
  const above = lowest(series.numerator);
  const below = series.denominator.map(({ factor, exponent }) => ({ monomial: lowest(factor.polynomial), exponent }));
  let state = leastState(scope);
  for (const [partner, { slot }] of partners) {
    const degree = below.reduce(
      (rest, { monomial, exponent }) => rest - exponent * exponentOf(monomial, partner),
      exponentOf(above, partner),
    );
    state = state.with(slot, BigInt(degree));
  }
  return state;
}

function hasRootOrLogarithm(form: Form): boolean {
  return form.polynomials.some(({ symbols }) =>
    symbols.some((symbol) => {
      const generator = generatorOf(symbol);
      return generator !== undefined && (generator.kind !== "exp" || hasRootOrLogarithm(generator.argument));
    }),
  );
}

/** The algebra's test for 0 is complete but for roots and logarithms; with those, a value at some point must differ. */
export function isCertainlyNonzero(form: Form): boolean {
  if (form.isZero || !hasRootOrLogarithm(form)) return !form.isZero;
  return [3n, 11n, 29n].some((first) => {
    const point = form.indeterminates.map((symbol, i): [number, Form] => [
      symbol,
      Form.rational(Rational.of(first + BigInt(i), 41n + 3n * BigInt(i))),
    ]);
    return unless(Singular, () => unless(NoClosedForm, () => signOf(substitute(form, new Map(point)))));
  });
}
