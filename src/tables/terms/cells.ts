/** Terms for single cells, and for values of which nothing is known. */

import { charge } from "../../algebra/control/meter.js";
import { Axis } from "../factors/axis.js";
import { axisIn, type Factor, factorOf, regroup, withAxes } from "../factors/factor.js";
import { onAxis } from "../formulas/formula.js";
import { UNKNOWN_GROWTH, withMoreMass } from "../numbers/growth.js";
import { Mass } from "../numbers/mass.js";
import type { Pass } from "./pass.js";
import { flattened } from "./tabulation.js";
import { axisOf, type Term, tidied, valueIn, withValue } from "./term.js";

/** One term for each cell of the variable. In those of its points, it is a constant. */
export function byCellsOf(start: Term, name: string, pass: Pass): Term[] {
  const term = flattened(start, name, pass);
  const formula = valueIn(term, name);
  return formula.kind === "axis" ? byCellsOn(term, formula.symbol) : [term];
}

export function byCellsOn(term: Term, symbol: number): Term[] {
  const { points, spans, size, growth } = axisOf(term, symbol);
  const factor = term.factors.find(({ axes }) => axisIn(axes, symbol)) as Factor;
  const others = term.factors.filter((own) => own !== factor);
  return Array.from({ length: size }, (_, cell) => {
    charge(20 + size / 64);
    const range = cell < points.length ? [] : [spans[cell - points.length]];
    const cells = new Int32Array(size).fill(-1);
    cells[cell] = 0;
    const part = regroup(factor, new Axis(symbol, points.slice(cell, cell + 1), range, growth), cells);
    return part ? [tidied({ ...term, factors: [...others, part] })] : [];
  }).flat();
}

/** Any part of its runs, with any values for these variables. */
export function withUnknown(start: Term, names: Iterable<string>, pass: Pass): Term {
  let term: Term = { ...start, weight: start.weight.atMost };
  for (const name of names) {
    const axis = new Axis(pass.newSymbol(), new Float64Array(0), [{ first: 0, last: Infinity }], UNKNOWN_GROWTH);
    const factors = [...term.factors, factorOf([axis], () => Mass.ONE) as Factor];
    term = withValue({ ...term, factors }, name, onAxis(axis.symbol));
  }
  return tidied(term);
}

/** For a weight that may be above 1. */
export function scaledUp(term: Term, by: Mass): Term {
  const grown = (axis: Axis): Axis => axis.with({ growth: withMoreMass(axis.growth, by.exponent + 1) });
  return { ...term, weight: term.weight.times(by), factors: term.factors.map((factor) => withAxes(factor, grown)) };
}
