/** Restricts a term to the runs in which a condition holds, or fails. */

import { charge } from "../../algebra/control/meter.js";
import { isDomainError } from "../../semantics/run/refusals.js";
import type { Axis } from "../factors/axis.js";
import { isSurely, reachIn } from "../factors/extension.js";
import { axisIn, cellsIn, type Factor, factorOf, massOf, product, regroup, sizeOf } from "../factors/factor.js";
import { type Cut, emptyCellsCut } from "../factors/trimming.js";
import { Column } from "../formulas/column.js";
import { axesOf, type Formula } from "../formulas/formula.js";
import { Mass } from "../numbers/mass.js";
import { type Comparison, likelihoodOf, opposite, solvedFor } from "./likelihood.js";
import type { Kernel, Pass } from "./pass.js";
import { tabulated } from "./tabulation.js";
import { axisOf, isSure, jointOf, keeping, type Term, valueIn, weighted, withValue } from "./term.js";

/** No name that a user can write has a space. */
const CONDITION = "the condition";

/** From a side of the condition to the runs on it. Only the variables that are `isNeeded` stay. */
export function splitter(
  start: Term,
  condition: Formula,
  isNeeded: (name: string) => boolean,
  pass: Pass,
): (holds: boolean) => Term[] {
  if (condition.kind === "constant")
    return (holds) => (holds === condition.value.isZero ? [] : [keeping(start, isNeeded)]);
  const asked = keeping(withValue(start, CONDITION, condition), (name) => name === CONDITION || isNeeded(name));
  const [term, comparison] = prepared(asked, pass);
  const formula = valueIn(term, CONDITION);
  return (holds) => {
    const parts = comparison
      ? byLikelihood(term, holds ? comparison : opposite(comparison), pass)
      : weighedBy(term, formula.axes, `${holds} ${formula.key}`, pass, (axes) => {
          const column = new Column(formula, axes);
          return (cell) => {
            const truth = column.truthAt(cell);
            return truth === undefined ? Mass.UP_TO_ONE : truth === holds ? Mass.ONE : Mass.ZERO;
          };
        });
    return parts.map((part) => keeping(part, (name) => name !== CONDITION));
  };
}

/** Makes the draws of the condition, but for the newest that it alone reads and can be solved for. */
function prepared(start: Term, pass: Pass): [Term, Comparison | undefined] {
  const condition = valueIn(start, CONDITION);
  const isPrivate = (symbol: number): boolean =>
    [...start.values].every(([name, { draws }]) => name === CONDITION || draws.every((own) => own.symbol !== symbol));
  const spared = [...condition.draws].reverse().find(({ symbol }) => isPrivate(symbol) && solvedFor(condition, symbol));
  const term = tabulated(start, CONDITION, pass, spared?.symbol);
  const comparison = spared && solvedFor(valueIn(term, CONDITION), spared.symbol);
  return comparison ? [term, comparison] : [tabulated(term, CONDITION, pass), undefined];
}

function byLikelihood(term: Term, comparison: Comparison, pass: Pass): Term[] {
  const { draw, relation, bound } = comparison;
  const key = `${draw.family.name}(${draw.operands.map((operand) => operand.key).join()}) ${relation} ${bound.key}`;
  return weighedBy(term, axesOf([draw, bound]), key, pass, (axes) => likelihoodOf(comparison, axes, pass));
}

/** Multiplies by a weight for each cell of some axes. Weights with the same `name` are the same. */
function weighedBy(
  term: Term,
  symbols: readonly number[],
  name: string,
  pass: Pass,
  weightsOn: (axes: readonly Axis[]) => (cell: number) => Mass,
): Term[] {
  const axes = symbols.map((symbol) => axisOf(term, symbol));
  const key = `${name} ${axes.map((axis) => axis.key).join(" ")}`;
  let kernel = pass.recall(key);
  if (!kernel) {
    const errors = new Map<number, unknown>();
    kernel = kernelOf(axes, weightsOn(axes), errors);
    if (errors.size === 0) pass.remember(key, kernel);
    else requireUnreached(term, axes, errors);
  }
  if (!kernel.factor) return [];
  if (axes.length === 0) return weighted(term, massOf(kernel.factor));
  const factors = cutTo(term.factors, kernel.cuts);
  if (!factors) return [];
  const [joint, others] = jointOf({ ...term, factors }, symbols);
  const factor = product(joint, kernel.factor);
  return factor ? [{ ...term, factors: [...others, factor] }] : [];
}

function kernelOf(axes: readonly Axis[], weightAt: (cell: number) => Mass, errors: Map<number, unknown>): Kernel {
  let factor = factorOf(axes, (cell) => {
    try {
      return weightAt(cell);
    } catch (error) {
      if (!isDomainError(error)) throw error;
      charge(40);
      errors.set(cell, error);
      return Mass.ZERO;
    }
  });
  const cuts: Cut[] = [];
  for (let position = 0; factor && position < axes.length; position++) {
    const cut = emptyCellsCut(factor, position);
    if (!cut) continue;
    cuts.push(cut);
    factor = regroup(factor, ...cut);
  }
  return { factor, cuts };
}

function requireUnreached(term: Term, axes: readonly Axis[], errors: ReadonlyMap<number, unknown>): void {
  const [joint, others] = jointOf(
    term,
    axes.map(({ symbol }) => symbol),
  );
  if (!isSure({ ...term, factors: others })) return;
  const reach = reachIn(joint, cellsIn(joint.axes, axes), sizeOf(axes));
  for (const [cell, error] of errors) if (isSurely(reach[cell])) throw error;
}

/** Nothing if no run is left. */
function cutTo(factors: readonly Factor[], cuts: readonly Cut[]): readonly Factor[] | undefined {
  if (cuts.length === 0) return factors;
  const results = factors.map((factor) =>
    cuts.reduce<Factor | undefined>((rest, [axis, cells]) => {
      const own = rest && axisIn(rest.axes, axis.symbol);
      return own ? regroup(rest, own.growth === axis.growth ? axis : axis.with({ growth: own.growth }), cells) : rest;
    }, factor),
  );
  return results.every((factor) => factor !== undefined) ? results : undefined;
}
