/** A part of the runs: a weight times independent factors, with a formula for each variable that is still needed. */

import { charge } from "../../algebra/control/meter.js";
import type { Axis } from "../factors/axis.js";
import { axisIn, type Factor, marginal, massOf, outerProduct } from "../factors/factor.js";
import { type Formula, onAxis, replaced, whole, ZERO } from "../formulas/formula.js";
import { Mass } from "../numbers/mass.js";

/** A variable that is not listed is 0. */
export type Values = ReadonlyMap<string, Formula>;

export interface Term {
  readonly weight: Mass;
  /** No two have an axis in common. */
  readonly factors: readonly Factor[];
  readonly values: Values;
}

const HELD = "the held value of ";

/** Variables with these names are a probe's own, and always stay. */
export const heldName = (name: string): string => `${HELD}${name}`;
export const isHeld = (name: string): boolean => name.startsWith(HELD) || name === BUNDLE;

/** It has the number of the bundle that a probe stands for. */
export const BUNDLE = "the bundle";
export const isProbe = ({ values }: Term): boolean => values.has(BUNDLE);

export const START: Term = { weight: Mass.ONE, factors: [], values: new Map() };

export const valueIn = ({ values }: Term, name: string): Formula => values.get(name) ?? ZERO;

export const withValue = (term: Term, name: string, value: Formula): Term => ({
  ...term,
  values: new Map(term.values).set(name, value),
});

export const weighted = (term: Term, by: Mass): Term[] =>
  by.isZero ? [] : [{ ...term, weight: term.weight.times(by) }];

export const massOfTerm = ({ weight, factors }: Term): Mass =>
  factors.reduce((mass, factor) => mass.times(massOf(factor)), weight);

export const massOfAll = (terms: readonly Term[]): Mass => Mass.sum(terms.map(massOfTerm));

/** Whether some run is known to be in it. */
export const isSure = (term: Term): boolean => !isProbe(term) && massOfTerm(term).low > 0;

export function axisOf({ factors }: Term, symbol: number): Axis {
  for (const { axes } of factors) for (const axis of axes) if (axis.symbol === symbol) return axis;
  throw new Error("a formula reads an axis that is gone");
}

export function replacedIn(values: Values, part: Formula, by: Formula): Values {
  const result = new Map<string, Formula>();
  for (const [name, formula] of values) result.set(name, replaced(formula, part, by));
  return result;
}

export function axesRead(values: Values): Set<number> {
  const symbols = new Set<number>();
  for (const { axes } of values.values()) for (const symbol of axes) symbols.add(symbol);
  return symbols;
}

/** The joint table of the factors that have one of these axes, and the other factors. */
export function jointOf({ factors }: Term, symbols: readonly number[]): [joint: Factor, others: Factor[]] {
  const isRead = ({ axes }: Factor): boolean => symbols.some((symbol) => axisIn(axes, symbol));
  return [outerProduct(factors.filter(isRead)), factors.filter((factor) => !isRead(factor))];
}

export function keeping(term: Term, isKept: (name: string) => boolean): Term {
  const values = new Map<string, Formula>();
  for (const [name, formula] of term.values)
    if (isKept(name) ? formula !== ZERO : isHeld(name)) values.set(name, formula);
  return tidied({ weight: term.weight, factors: term.factors, values });
}

/** Sums out the axes that nothing reads, and makes constants of those that have a single value. */
export function tidied(term: Term): Term {
  charge(4 + term.values.size + term.factors.length);
  let { weight, values } = term;
  for (const { axes } of term.factors) {
    for (const { symbol, size, points } of axes)
      if (size === 1 && points.length === 1) values = replacedIn(values, onAxis(symbol), whole(points[0]));
  }
  const read = axesRead(values);
  const isRead = ({ symbol }: Axis): boolean => read.has(symbol);
  const factors: Factor[] = [];
  for (const factor of term.factors) {
    if (factor.axes.some(isRead)) factors.push(marginal(factor, (symbol) => read.has(symbol)));
    else weight = weight.times(massOf(factor));
  }
  return { weight, factors, values };
}
