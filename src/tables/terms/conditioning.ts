/** Restricts a term to the runs in which a condition holds, or fails. */

import { charge } from "../../algebra/control/meter.js";
import { isDomainError } from "../../semantics/run/refusals.js";
import type { Axis } from "../factors/axis.js";
import { isSurely, reachIn } from "../factors/extension.js";
import { axisIn, cellsIn, type Factor, factorOf, massOf, product, regroup, sizeOf } from "../factors/factor.js";
import { type Cut, emptyCellsCut } from "../factors/trimming.js";
import { Column } from "../formulas/column.js";
import { AXIS_IN_KEY, axesOf, type Formula, ONE, replaced, ZERO } from "../formulas/formula.js";
import { Mass } from "../numbers/mass.js";
import { byCellsOn } from "./cells.js";
import { type Comparison, isComparison, likelihoodOf, opposite, solvedFor } from "./likelihood.js";
import type { Kernel, Pass } from "./pass.js";
import { eachValid, tabulated } from "./tabulation.js";
import {
  axisOf,
  isSure,
  jointOf,
  keeping,
  replacedIn,
  type Term,
  tidied,
  valueIn,
  weighted,
  withValue,
} from "./term.js";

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
  const cases = casesOf(term, formula, pass);
  if (cases) {
    const splitters = eachValid(cases, (own) => [splitter(own, valueIn(own, CONDITION), isNeeded, pass)]);
    return (holds) => splitters.flatMap((partsOf) => partsOf(holds));
  }
  return (holds) => {
    const parts = comparison
      ? byLikelihood(term, holds ? comparison : opposite(comparison), pass)
      : where(term, formula, holds, pass);
    return parts.map((part) => keeping(part, (name) => name !== CONDITION));
  };
}

function where(term: Term, condition: Formula, holds: boolean, pass: Pass): Term[] {
  return weighedBy(term, condition.axes, `${holds} ${condition.key}`, pass, 0, (axes) => {
    const column = new Column(condition, axes);
    return (cell) => {
      const truth = column.truthAt(cell);
      return truth === undefined ? Mass.UP_TO_ONE : truth === holds ? Mass.ONE : Mass.ZERO;
    };
  });
}

/** A table of weights with more cells is worth a look for a selector. */
const MANY_CELLS = 2000;
const MAX_SELECTOR_CELLS = 8;

/** Splits by what selects among large axes, as `z` does in `z*x + (1 - z)*y`. Each case then reads fewer of them. */
function casesOf(term: Term, condition: Formula, pass: Pass): Term[] | undefined {
  const cellsOf = ({ axes }: Formula): number => sizeOf(axes.map((symbol) => axisOf(term, symbol)));
  if (condition.axes.length < 2 || cellsOf(condition) <= MANY_CELLS) return undefined;
  const small = condition.axes.find((symbol) => {
    const { size, spans } = axisOf(term, symbol);
    return size <= MAX_SELECTOR_CELLS && spans.length === 0;
  });
  if (small !== undefined) return byCellsOn(term, small);
  const test = testsIn(condition).find((own) =>
    [ZERO, ONE].some((value) => cellsOf(replaced(condition, own, value)) < cellsOf(condition)),
  );
  if (!test) return undefined;
  return [ZERO, ONE].flatMap((value) =>
    where(term, test, value === ONE, pass).map((part) =>
      tidied({ ...part, values: replacedIn(part.values, test, value) }),
    ),
  );
}

/** The comparisons inside a formula that read a single axis, and have no error in any cell. */
function testsIn(formula: Formula): Formula[] {
  return formula.operands.flatMap((part) =>
    isComparison(part) &&
    part.axes.length === 1 &&
    part.draws.length === 0 &&
    part.operands.every(({ size }) => size === 1)
      ? [part]
      : testsIn(part),
  );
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

/** A likelihood of 0 in a smaller share of the cells leaves their axis as it is, so that terms keep the same axes. */
const WORTH_A_CUT = 1 / 8;

function byLikelihood(term: Term, comparison: Comparison, pass: Pass): Term[] {
  const { draw, relation, bound } = comparison;
  const key = `${draw.family.name}(${draw.operands.map((operand) => operand.key).join()}) ${relation} ${bound.key}`;
  return weighedBy(term, axesOf([draw, bound]), key, pass, WORTH_A_CUT, (axes) => likelihoodOf(comparison, axes, pass));
}

/** Multiplies by a weight for each cell of some axes. Weights with the same `name` are the same. */
function weighedBy(
  term: Term,
  symbols: readonly number[],
  name: string,
  pass: Pass,
  leastCut: number,
  weightsOn: (axes: readonly Axis[]) => (cell: number) => Mass,
): Term[] {
  const axes = symbols.map((symbol) => axisOf(term, symbol));
  // Terms give the same cells different symbols.
  const text = name.replace(AXIS_IN_KEY, (_, symbol) => `#${symbols.indexOf(Number(symbol))}`);
  const key = `${text} ${axes.map((axis) => axis.cellsKey).join(" ")}`;
  let kernel = pass.recall(key);
  if (!kernel) {
    const errors = new Map<number, unknown>();
    kernel = kernelOf(axes, weightsOn(axes), leastCut, errors);
    if (errors.size === 0) pass.remember(key, kernel);
    else requireUnreached(term, axes, errors);
  }
  if (!kernel.factor) return [];
  if (axes.length === 0) return weighted(term, massOf(kernel.factor));
  const cuts = axes.map(({ symbol, growth }, position): Cut | undefined => {
    const cut = kernel.cuts[position];
    return cut && [cut[0].with({ symbol, growth }), cut[1]];
  });
  const factors = cutTo(
    term.factors,
    cuts.filter((cut) => cut !== undefined),
  );
  if (!factors) return [];
  const [joint, others] = jointOf({ ...term, factors }, symbols);
  const factor = product(joint, { ...kernel.factor, axes: axes.map((axis, position) => cuts[position]?.[0] ?? axis) });
  return factor ? [{ ...term, factors: [...others, factor] }] : [];
}

function kernelOf(
  axes: readonly Axis[],
  weightAt: (cell: number) => Mass,
  leastCut: number,
  errors: Map<number, unknown>,
): Kernel {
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
  const cuts: (Cut | undefined)[] = [];
  for (let position = 0; factor && position < axes.length; position++) {
    const cut = emptyCellsCut(factor, position);
    if (!cut || cut[0].size > (1 - leastCut) * axes[position].size) continue;
    cuts[position] = cut;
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
      return rest && axisIn(rest.axes, axis.symbol) ? regroup(rest, axis, cells) : rest;
    }, factor),
  );
  return results.every((factor) => factor !== undefined) ? results : undefined;
}
