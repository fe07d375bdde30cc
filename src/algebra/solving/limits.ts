/**
 * One-sided limits of a closed form in a parameter. The form must be smooth on the way from `start`, since a root
 * takes its sign from there.
 */

import { NoClosedForm } from "../control/failures.js";
import { Form, generatorOf } from "../forms/form.js";
import { exp } from "../forms/functions.js";
import { logarithmOf } from "../forms/relations.js";
import { substituteOne } from "../forms/substitute.js";
import { isRationalIn } from "../forms/univariate.js";
import type { Polynomial } from "../polynomials/polynomial.js";
import { newVariable, wraps } from "../polynomials/symbols.js";
import { limitAtOne, Unbounded } from "../series/expansion.js";
import { signOfNumber } from "./reals.js";

/** 1 if the parameter rises, and -1 if it falls. */
export type Direction = 1 | -1;

/** `image` gives the parameter by the share of the way that is left. */
function limitAlong(form: Form, symbol: number, image: (distance: Form) => Form): Form | Unbounded {
  if (!form.dependsOn(symbol)) return form;
  const variable = newVariable("t");
  return limitAtOne(substituteOne(form, symbol, image(Form.ONE.subtract(Form.symbol(variable)))), variable);
}

export function limitAtPoint(form: Form, symbol: number, start: Form, end: Form): Form | Unbounded {
  return limitAlong(form, symbol, (distance) => end.add(start.subtract(end).multiply(distance)));
}

export function limitAtInfinity(form: Form, symbol: number, start: Form, direction: Direction): Form | Unbounded {
  const limit = (part: Form): Form | Unbounded =>
    limitAlong(part, symbol, (distance) =>
      start.add(distance.inverse().subtract(Form.ONE).multiply(Form.integer(direction))),
    );
  let { exponent, rest } = dominantPart(form.numerator, symbol, limit);
  for (const power of form.denominator) {
    const below = dominantPart(power.factor.polynomial, symbol, limit);
    exponent = exponent.subtract(below.exponent.multiply(Form.integer(power.exponent)));
    rest = rest.divide(below.rest.power(power.exponent));
  }
  rest = rest.times(form.scale);
  const growth = limit(exponent);
  if (!(growth instanceof Unbounded)) return limit(rest.multiply(exp(exponent)));
  if (signOfGrowth(growth) < 0) return Form.ZERO;
  // The exponential outgrows the rest, which only gives the sign.
  for (let scaled = rest; ; scaled = scaled.multiply(Form.symbol(symbol)).multiply(Form.integer(direction))) {
    const factor = limit(scaled);
    if (factor instanceof Unbounded) return factor;
    if (!factor.isZero) return new Unbounded(factor);
  }
}

function signOfGrowth({ leading }: Unbounded): number {
  if (!leading.isNumber) throw new NoClosedForm("a limit depends on another parameter");
  return signOfNumber(leading);
}

/** The terms whose exponential grows fastest, as `rest * exp(exponent)`. */
function dominantPart(
  polynomial: Polynomial,
  symbol: number,
  limit: (part: Form) => Form | Unbounded,
): { exponent: Form; rest: Form } {
  let best: { exponent: Form; rest: Form } | undefined;
  for (const [monomial, part] of polynomial.groupBy((own) => wraps(own, symbol) && generatorOf(own)?.kind === "exp")) {
    const exponent = logarithmOf(monomial);
    if (!isRationalIn(exponent, symbol)) throw new NoClosedForm("a limit has nested exponentials");
    const gap = exponent.subtract(best?.exponent ?? exponent);
    const lead = limit(gap);
    if (!best || (lead instanceof Unbounded && signOfGrowth(lead) > 0)) best = { exponent, rest: Form.of(part) };
    else if (!(lead instanceof Unbounded)) best.rest = best.rest.add(Form.of(part).multiply(exp(gap)));
  }
  if (!best || best.rest.isZero) throw new NoClosedForm("the leading terms of a limit cancel");
  return best;
}
