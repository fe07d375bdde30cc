/** Upper bounds on what a transfer and a draw make of a polynomial. */

import { Form } from "../../algebra/forms/form.js";
import { substitute } from "../../algebra/forms/substitute.js";
import type { Law } from "../../flow/laws.js";
import { ifValid } from "../../semantics/run/refusals.js";
import { type Compound, factorialMomentOf } from "../system/draws.js";
import { fallingTermsOf } from "../system/polynomials.js";
import type { Moment, MomentSystem, Transfer } from "../system/system.js";
import type { Weights } from "../system/weights.js";
import { type Between, mostOfMoment, rationalsAround, withoutAtoms } from "./magnitudes.js";
import type { SymbolicState } from "./symbolic.js";

/** The moments after the transfer that this one feeds, each with its coefficient. */
export function fedBy(moment: Moment, { rows }: Transfer): [Moment, Form][] {
  return [...rows].flatMap(([later, row]) =>
    row.filter(([earlier]) => earlier === moment).map(([, coefficient]): [Moment, Form] => [later, coefficient]),
  );
}

/** At least the coefficient, in this state. */
export function coefficientIn(state: SymbolicState, coefficient: Form, system: MomentSystem, weights: Weights): Form {
  if (coefficient.isRational) return coefficient;
  const read = weights.slotsReadBy([coefficient]).map((slot) => [slot, state.get(slot) as Form] as const);
  const isSmall = ({ isRational, scale }: Form): boolean => isRational && Number.isSafeInteger(Number(scale.numerator));
  if (!read.every(([, value]) => isSmall(value))) return substitute(withoutAtoms(coefficient, system), state);
  const values: number[] = [];
  for (const [slot, { scale }] of read) values[weights.indexOf(slot)] = Number(scale.numerator);
  return rationalsAround(ifValid(() => weights.numberOf(coefficient, values)) ?? Form.ZERO)[1];
}

export interface DrawMoments {
  readonly law?: Law;
  readonly compound: Compound;
  readonly count: Form;
  readonly trial?: Law;
}

function factorialMomentBetween({ law, compound, count, trial }: DrawMoments, order: number): Between {
  if (order === 0) return [Form.ONE, Form.ONE];
  if (law) return rationalsAround(law.factorialMoment(order));
  const ofTrial = (k: number): Between =>
    trial ? rationalsAround(trial.factorialMoment(k)) : [Form.ZERO, mostOfMoment(compound.trial ?? compound.count, k)];
  const [low, high] = [0, 1].map((end) => factorialMomentOf(compound, order, count, (k) => ofTrial(k)[end]));
  return [low, high];
}

/** The mean of a polynomial over the values of `symbol`. `scaled` bounds a product with an uncertain factor. */
export function meanOver(
  symbol: number,
  polynomial: Form,
  draw: DrawMoments,
  scaled: (polynomial: Form, factor: Between) => Form,
): Form {
  const terms = fallingTermsOf(polynomial, (own) => own === symbol);
  return Form.sum(terms.map(([[, order = 0], part]) => scaled(part, factorialMomentBetween(draw, order))));
}
