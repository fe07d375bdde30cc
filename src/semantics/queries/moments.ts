/** Expected values by differentiation: `X d/dX` multiplies each coefficient by its exponent. */

import { NoClosedForm, unless } from "../../algebra/control/failures.js";
import { cancel, sumAndCancel } from "../../algebra/forms/cancel.js";
import { derivative } from "../../algebra/forms/derivative.js";
import { Form } from "../../algebra/forms/form.js";
import { signOf } from "../../algebra/forms/numeric.js";
import { substitute } from "../../algebra/forms/substitute.js";
import { type Monomial, mapExponents, powersOf } from "../../algebra/polynomials/monomial.js";
import { isVariable } from "../../algebra/polynomials/symbols.js";
import { powerSums, sumOrUnbounded, sumOver, Unbounded } from "../../algebra/series/expansion.js";
import type { Expression } from "../../language/tree.js";
import { hasParameter } from "../../language/walk.js";
import type { WeightSink } from "../distributions/definition.js";
import type { AffineValue } from "../pieces/affine.js";
import { isOpen, type Piece } from "../pieces/piece.js";
import { concreteValue } from "../planning/concrete.js";
import { evaluate, evaluateNumber } from "../rules/expression.js";
import { combineForms, evaluateWeight } from "../rules/weight.js";
import type { RunContext } from "../run/context.js";

/** A sum that need not be finite. It is `undefined` if its positive and its negative part are both infinite. */
export type Extended = Form | "oo" | "-oo" | "undefined";

export function addExtended(summands: readonly Extended[]): Extended {
  const infinite = new Set(summands.filter((summand) => typeof summand === "string"));
  if (infinite.size === 0) return sumAndCancel(summands as Form[]);
  return infinite.size === 1 ? [...infinite][0] : "undefined";
}

/** The sum of `expression^power` over the pieces, weighted by their coefficients. */
export function moment(
  expression: Expression,
  power: 1 | 2,
  nonnegative: boolean,
  pieces: readonly Piece[],
  context: RunContext,
): Extended {
  const summands: Extended[] = [];
  for (const piece of pieces) {
    evaluatePolynomial(expression, piece, context, (part, value) => {
      summands.push(polynomialMoment(part, value.power(power), nonnegative || power === 2));
    });
  }
  const total = addExtended(summands);
  // The branch that makes it infinite may have probability 0 on the boundary.
  if (typeof total === "string") context.run.assumptions.degenerates = true;
  return total;
}

function affineToForm({ constant, terms }: AffineValue): Form {
  return Form.sum([Form.rational(constant), ...terms.map(([slot, slope]) => Form.symbol(slot).times(slope))]);
}

/** Splits the piece until the value is a polynomial in each part, in which a slot stands for its variable's value. */
function evaluatePolynomial(expression: Expression, piece: Piece, context: RunContext, emit: WeightSink): void {
  const known = concreteValue(expression, piece, context);
  if (known) emit(piece, Form.rational(known));
  else if (expression.kind === "unary" && expression.operator === "-") {
    evaluatePolynomial(expression.operand, piece, context, (part, value) => emit(part, value.negate()));
  } else if (expression.kind === "binary" && "+-*/^".includes(expression.operator)) {
    const { operator, left, right } = expression;
    if (operator === "^") {
      evaluateNumber(right, piece, "an exponent", context, (part, exponent) => {
        const evaluateBase = exponent.sign < 0 ? evaluateWeight : evaluatePolynomial;
        evaluateBase(left, part, context, (last, base) =>
          emit(last, combineForms(expression, base, Form.rational(exponent), context)),
        );
      });
      return;
    }
    const evaluateRight = operator === "/" ? evaluateWeight : evaluatePolynomial;
    evaluatePolynomial(left, piece, context, (part, first) =>
      evaluateRight(right, part, context, (last, second) =>
        emit(last, combineForms(expression, first, second, context)),
      ),
    );
  } else if (hasParameter(expression)) evaluateWeight(expression, piece, context, emit);
  else evaluate(expression, piece, context, (part, value) => emit(part, affineToForm(value.on(part))));
}

/** The sum of `value`, a polynomial in the slots, weighted by the piece's coefficients. */
export function polynomialMoment(piece: Piece, value: Form, nonnegative: boolean): Extended {
  // From here on, a slot stands for its exponent in the piece's form.
  const images = value.variables.map((slot): [number, Form] => {
    const offset = Form.integer(piece.state.get(slot));
    return [slot, isOpen(piece, slot) ? offset.add(Form.symbol(slot)) : offset];
  });
  const polynomial = substitute(value, new Map(images));
  const form = sumOver(
    piece.form,
    piece.form.variables.filter((slot) => !polynomial.dependsOn(slot)),
  );
  if (polynomial.variables.length === 0) return form.multiply(polynomial);
  const regular = regularMoment(form, polynomial);
  if (regular) return regular;
  const terms = weightedTerms(form, polynomial);
  const total = addExtended(
    terms.map(({ factor, series }) => scaled(sumOrUnbounded(series, series.variables), factor)),
  );
  if (total !== "undefined") return total;
  // Infinite terms can cancel, as in (x - y)^2. Abel's sum is right if the values have one sign but for a finite sum.
  const oneSided = nonnegative || polynomial.variables.length === 1;
  if (!oneSided && !(polynomialMoment(piece, value.power(2), true) instanceof Form)) return total;
  const combined = sumAndCancel(terms.map(({ factor, series }) => series.multiply(factor)));
  const sum = sumOrUnbounded(combined, combined.variables);
  if (!(sum instanceof Unbounded)) return sum;
  return nonnegative ? "oo" : scaled(sum, sum.leading);
}

/** The fast way, for a form that is analytic at 1, so that every moment is finite. */
function regularMoment(form: Form, polynomial: Form): Form | undefined {
  const [slot] = polynomial.variables.length > 0 ? polynomial.variables : form.variables;
  if (slot === undefined || form.isZero) return form.multiply(polynomial);
  const parts = polynomial.numerator.coefficientsIn(slot);
  const sums = unless(NoClosedForm, () => powerSums(form, slot, parts[parts.length - 1][0]));
  const summands = parts.map(
    ([order, part]) => sums && regularMoment(sums[order], Form.of(part, polynomial.scale, polynomial.denominator)),
  );
  return summands.every((summand) => summand !== undefined) ? sumAndCancel(summands) : undefined;
}

function weightedTerms(form: Form, polynomial: Form): { factor: Form; series: Form }[] {
  const known = new Map<string, Form>([["", form]]);
  const weightedBy = (monomial: Monomial): Form => {
    let series = form;
    let reached: Monomial = [];
    for (const [slot, exponent] of powersOf(monomial)) {
      for (let order = 1; order <= exponent; order++) {
        reached = [...mapExponents(reached, (other, own) => (other === slot ? 0 : own)), slot, order];
        series = known.get(reached.join()) ?? cancel(derivative(series, slot).multiply(Form.symbol(slot)));
        known.set(reached.join(), series);
      }
    }
    return series;
  };
  return polynomial.numerator.groupBy(isVariable).map(([monomial, part]) => ({
    factor: Form.of(part, polynomial.scale, polynomial.denominator),
    series: weightedBy(monomial),
  }));
}

function scaled(sum: Form | Unbounded, factor: Form): Extended {
  if (sum instanceof Form) return sum.multiply(factor);
  if (sum.leading.isNumber && !signOf(sum.leading)) throw new NoClosedForm("a moment cannot be told from a finite one");
  const sign = factor.isNumber ? signOf(factor) : undefined;
  return sign === undefined ? "undefined" : sign > 0 ? "oo" : "-oo";
}
