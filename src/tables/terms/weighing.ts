/** Multiplies a term by a weight for each cell of some of its axes. */

import { charge } from "../../algebra/control/meter.js";
import { isDomainError } from "../../semantics/run/refusals.js";
import type { Axis } from "../factors/axis.js";
import { isSurely, reachIn } from "../factors/extension.js";
import { axisIn, cellsIn, type Factor, factorOf, massOf, product, regroup, sizeOf } from "../factors/factor.js";
import { scattered, withoutOverlap } from "../factors/scattering.js";
import { type Cut, emptyCellsCut } from "../factors/trimming.js";
import { AXIS_IN_KEY } from "../formulas/formula.js";
import { Mass } from "../numbers/mass.js";
import type { Kernel, Pass } from "./pass.js";
import { axisOf, isProbe, isSure, jointOf, type Term, weighted } from "./term.js";

export interface Weights {
  /** Weights with the same name are the same. */
  readonly name: string;
  readonly symbols: readonly number[];
  /** Weights of 0 in a smaller share of its cells leave an axis as it is, so that terms keep the same axes. */
  readonly leastCut: number;
  /** It throws the errors in a cell. */
  on(axes: readonly Axis[]): (cell: number) => Mass;
}

export function weighedBy(term: Term, weights: Weights, pass: Pass): Term[] {
  const axes = weights.symbols.map((symbol) => axisOf(term, symbol));
  const kernel = kernelFor(weights, axes, pass);
  if (kernel.errors.size > 0) requireUnreached(term, axes, kernel.errors);
  if (!kernel.factor) return [];
  if (axes.length === 0) return weighted(term, massOf(kernel.factor));
  const cuts = axes.map(({ symbol, growth }, position): Cut | undefined => {
    const cut = kernel.cuts[position];
    return cut && [cut[0].with({ symbol, growth }), cut[1]];
  });
  const factors = term.factors.map((factor) => cuts.reduce(cutTo, factor));
  if (!factors.every((factor) => factor !== undefined)) return [];
  const [joint, others] = jointOf({ ...term, factors }, weights.symbols);
  const factor = product(joint, { ...kernel.factor, axes: axes.map((axis, position) => cuts[position]?.[0] ?? axis) });
  return factor ? [{ ...term, factors: [...others, factor] }] : [];
}

const cutTo = (factor: Factor | undefined, cut: Cut | undefined): Factor | undefined =>
  factor && cut && axisIn(factor.axes, cut[0].symbol) ? regroup(factor, ...cut) : factor;

/** Beside the points, the weights must be this much lower than at their peak. Else scattering only multiplies the ranges. */
const DAMPING = 1 / 4;

/** The term, with a range across the one axis of the weights taken apart, if they are low beside its points. */
export function readyFor(term: Term, weights: Weights, pass: Pass): Term {
  const [symbol, other] = weights.symbols;
  const axis =
    symbol === undefined || other !== undefined || isProbe(term) ? undefined : withoutOverlap(axisOf(term, symbol));
  const factor = axis && kernelFor(weights, [axis], pass).factor;
  if (!factor) return term;
  const highs = factor.entries.filter((_, index) => index % 2 === 1);
  const count = factor.axes[0].points.length;
  const peak = highs.subarray(0, count).reduce((most, high) => Math.max(most, high), 0);
  if (highs.subarray(count).reduce((sum, high) => sum + high, 0) > DAMPING * peak) return term;
  return { ...term, factors: term.factors.map((own) => (axisIn(own.axes, symbol) ? scattered(own, axis) : own)) };
}

function kernelFor(weights: Weights, axes: readonly Axis[], pass: Pass): Kernel {
  // Terms give the same cells different symbols.
  const name = weights.name.replace(AXIS_IN_KEY, (_, symbol) => `#${weights.symbols.indexOf(Number(symbol))}`);
  const key = `${name} ${axes.map(({ cellsKey }) => cellsKey).join(" ")}`;
  const known = pass.recall(key);
  if (known) return known;
  const kernel = kernelOf(weights, axes);
  // An error has the position of its own statement.
  if (kernel.errors.size === 0) pass.remember(key, kernel);
  return kernel;
}

function kernelOf(weights: Weights, axes: readonly Axis[]): Kernel {
  const [weightAt, errors] = [weights.on(axes), new Map<number, unknown>()];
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
    if (!cut || cut[0].size > (1 - weights.leastCut) * axes[position].size) continue;
    cuts[position] = cut;
    factor = regroup(factor, ...cut);
  }
  return { factor, cuts, errors };
}

function requireUnreached(term: Term, axes: readonly Axis[], errors: Kernel["errors"]): void {
  const [joint, others] = jointOf(
    term,
    axes.map(({ symbol }) => symbol),
  );
  if (!isSure({ ...term, factors: others })) return;
  const reach = reachIn(joint, cellsIn(joint.axes, axes), sizeOf(axes));
  for (const [cell, error] of errors) if (isSurely(reach[cell])) throw error;
}
