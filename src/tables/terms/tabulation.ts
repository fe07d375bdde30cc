/** Gives draws and formulas axes of their own, once something depends on their values. */

import { unless } from "../../algebra/control/failures.js";
import { isDomainError } from "../../semantics/run/refusals.js";
import type { Axis } from "../factors/axis.js";
import { withDrawn } from "../factors/drawing.js";
import { type ByCell, type NewAxis, withComputed } from "../factors/extension.js";
import type { Factor } from "../factors/factor.js";
import { withThinned } from "../factors/thinning.js";
import { trimmed } from "../factors/trimming.js";
import { Column } from "../formulas/column.js";
import {
  axesOf,
  type Draw,
  drawsOf,
  type Formula,
  onAxis,
  operatorIn,
  summandsOf,
  sumOfAll,
  ZERO,
} from "../formulas/formula.js";
import { growthOf } from "../formulas/growth.js";
import { fixedChanceOf, isSingle, Operands } from "../formulas/operands.js";
import { lowEnds } from "../laws/families.js";
import { type Row, rowAbove, type Span } from "../laws/law.js";
import { growthOfSum } from "../numbers/growth.js";
import type { Pass } from "./pass.js";
import { axesRead, axisOf, isSure, jointOf, replacedIn, type Term, tidied, type Values, valueIn } from "./term.js";

/** Thrown where every run that a term may hold has an error, although none is known to be there. */
class NoRunLeft {}

/** What `step` makes of each term. It may tabulate. */
export function eachValid<Result>(terms: readonly Term[], step: (term: Term) => readonly Result[]): Result[] {
  return terms.flatMap((term) => unless(NoRunLeft, () => step(term)) ?? []);
}

/** An error counts only where a run surely is. Elsewhere the runs that have it are left out. */
function byCell<Value>(term: Term, axes: readonly Axis[], compute: (cell: number) => Value): ByCell<Value> {
  const at = (cell: number, isReached: boolean): Value | undefined => {
    try {
      return compute(cell);
    } catch (error) {
      if (!isDomainError(error) || (isReached && isSure(term))) throw error;
      return undefined;
    }
  };
  return { axes, at };
}

function countsOf(term: Term, formula: Formula): ByCell<number | Span> {
  const axes = formula.axes.map((symbol) => axisOf(term, symbol));
  const column = new Column(formula, axes);
  return byCell(term, axes, (cell) => column.countAt(cell));
}

const LARGEST_LISTED = 1e5;

function rowsOf(term: Term, draw: Draw, pass: Pass): ByCell<Row | Span> {
  const axes = draw.axes.map((symbol) => axisOf(term, symbol));
  const operands = new Operands(draw, axes);
  return byCell(term, axes, (cell) => {
    const ranges = operands.at(cell);
    const { family } = draw;
    if (ranges.every(isSingle)) return pass[axes.length === 0 ? "priorOf" : "lawOf"](family, lowEnds(ranges)).row;
    const [smallest, support] = [family.smallest?.(ranges), family.supportIn(ranges)];
    // The row of a huge operand would cost more than it tells.
    return smallest?.every(({ value }) => value <= LARGEST_LISTED)
      ? rowAbove(pass.lawOf(family, smallest).row, support)
      : support;
  });
}

/** `extend` gives the joint table of the axes that are `read` a new one, which `values` already use. */
function extended(
  term: Term,
  values: Values,
  read: readonly number[],
  extend: (joint: Factor, kept: NewAxis["kept"]) => Factor | undefined,
): Term {
  const [joint, others] = jointOf(term, read);
  const needed = axesRead(values);
  const kept = joint.axes.filter(({ symbol }) => needed.has(symbol));
  const factor = extend(joint, kept);
  if (!factor) throw new NoRunLeft();
  return { weight: term.weight, factors: [...others, factor], values };
}

/** Gives `formula`, which is natural and has no draw, the axis `symbol`. `values` are those after that. */
export function withAxisFor(term: Term, formula: Formula, symbol: number, values: Values): Term {
  const growth = growthOf(formula, (own) => axisOf(term, own));
  return extended(term, values, formula.axes, (joint, kept) =>
    withComputed(joint, countsOf(term, formula), { symbol, growth, kept }),
  );
}

const drawsIn = (values: Values): readonly Draw[] => drawsOf([...values.values()]);

/** The sums around the first place where the draw stands as a summand, from the outside in, and then the draw. */
function sumsAround(draw: Draw, values: Values): Formula[] {
  const holdsIt = ({ draws }: Formula): boolean => draws.some(({ symbol }) => symbol === draw.symbol);
  let sums: Formula[] = [];
  for (let part = [...values.values()].find(holdsIt); part; part = part.operands.find(holdsIt))
    sums = part.kind === "draw" || operatorIn(part) === "+" ? [...sums, part] : [];
  return sums;
}

/** Whether the table has one axis, without gaps, and the first operand is that axis plus a constant. */
function isThinning({ operands: [trials] }: Draw, axes: readonly Axis[]): boolean {
  if (axes.length !== 1 || !axes[0].isRun || !trials.isNatural) return false;
  const varying = summandsOf(trials).filter(({ kind }) => kind !== "constant");
  return varying.length === 1 && varying[0].kind === "axis";
}

/**
 * Makes a draw. Where it is only ever added to values that nothing else reads, the new axis is for that sum, so a
 * convolution needs no table of pairs.
 */
function withDraw(term: Term, draw: Draw, pass: Pass): Term {
  const symbol = pass.newSymbol();
  for (const sum of sumsAround(draw, term.values)) {
    const elsewhere = replacedIn(term.values, sum, onAxis(symbol));
    const others = summandsOf(sum).filter(({ key }) => key !== draw.key);
    const isAlone = others.length === summandsOf(sum).length - 1;
    if (!isAlone || [...drawsIn(elsewhere), ...drawsOf(others)].some((own) => own.symbol === draw.symbol)) continue;
    const shared = new Set([...axesRead(elsewhere), ...axesOf(drawsOf(others))]);
    const isAbsorbed = ({ axes, draws, isNatural }: Formula): boolean =>
      isNatural && draws.length === 0 && (axes.length === 0 || axes.some((own) => !shared.has(own)));
    const shift = sumOfAll(others.filter(isAbsorbed));
    const rest = sumOfAll([onAxis(symbol), ...others.filter((summand) => !isAbsorbed(summand))]);
    const growthIn = (formula: Formula): NewAxis["growth"] => growthOf(formula, (own) => axisOf(term, own));
    const growth = shift === ZERO ? growthIn(draw) : growthOfSum(growthIn(draw), growthIn(shift));
    const read = axesOf([draw, shift]);
    return extended(term, replacedIn(term.values, sum, rest), read, (joint, kept) => {
      const [rows, added] = [rowsOf(term, draw, pass), { symbol, growth, kept }];
      const chance = kept.length === 0 && isThinning(draw, joint.axes) ? fixedChanceOf(draw) : undefined;
      const factor =
        chance && shift.kind === "constant"
          ? withThinned(joint, chance, rows, Number(shift.value.numerator), added)
          : withDrawn(joint, rows, countsOf(term, shift), added);
      return factor && read.length > 0 ? trimmed(factor, pass.tail) : factor;
    });
  }
  throw new Error("a draw is gone before it is made");
}

/** Older draws that read the same axes go first. Else those axes would have to stay beside the new one. */
function earliestFor(draw: Draw, values: Values): Draw {
  const isBefore = ({ symbol, axes }: Draw): boolean =>
    symbol < draw.symbol && axes.some((own) => draw.axes.includes(own));
  const older = draw.axes.length > 0 ? drawsIn(values).find(isBefore) : undefined;
  return older ? earliestFor(older, values) : draw;
}

/** Afterwards the variable's formula has no draw but `spared`, and reads as few axes as one axis for each variable would. */
export function tabulated(start: Term, name: string, pass: Pass, spared?: number): Term {
  let term = start;
  for (;;) {
    const { draws, axes } = valueIn(term, name);
    const draw = draws.find(({ symbol }) => symbol !== spared);
    if (draw) {
      const earliest = earliestFor(draw, term.values);
      term = tidied(withDraw(term, earliest.symbol === spared ? draw : earliest, pass));
      continue;
    }
    const shorter = axes.length > 1 ? withOneCollapsed(term, name, pass) : undefined;
    if (!shorter) return term;
    term = tidied(shorter);
  }
}

/** Makes the draw, or an older one that must come first. */
export const withDrawMade = (term: Term, draw: Draw, pass: Pass): Term =>
  tidied(withDraw(term, earliestFor(draw, term.values), pass));

/** Looks for a variable inside the formula of `name` that is the only reader of several axes. */
function withOneCollapsed(term: Term, name: string, pass: Pass): Term | undefined {
  const { key } = valueIn(term, name);
  for (const [own, formula] of term.values) {
    if (own === name || formula.axes.length < 2 || formula.draws.length > 0) continue;
    if (!formula.isNatural || !key.includes(formula.key)) continue;
    const symbol = pass.newSymbol();
    const values = replacedIn(term.values, formula, onAxis(symbol));
    const shared = axesRead(values);
    if (formula.axes.filter((axis) => !shared.has(axis)).length > 1) return withAxisFor(term, formula, symbol, values);
  }
  return undefined;
}

/** Afterwards the variable, which is natural, is a constant or an axis. */
export function flattened(start: Term, name: string, pass: Pass): Term {
  const term = tabulated(start, name, pass);
  const formula = valueIn(term, name);
  if (formula.kind !== "operation") return term;
  const symbol = pass.newSymbol();
  return tidied(withAxisFor(term, formula, symbol, replacedIn(term.values, formula, onAxis(symbol))));
}
