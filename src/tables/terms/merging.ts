/**
 * Adds terms up where one table is smaller than they are together. A mixture soon becomes one table, while the terms of
 * a change point stay apart: given the point, its two rates are independent.
 */

import { charge } from "../../algebra/control/meter.js";
import { type Axis, SIDES, unionOf } from "../factors/axis.js";
import {
  axisIn,
  type Factor,
  outerProduct,
  product,
  regroup,
  type Weighted,
  weightedSum,
  withAxes,
} from "../factors/factor.js";
import { type Formula, onAxis } from "../formulas/formula.js";
import { growthOfMixture } from "../numbers/growth.js";
import { Mass } from "../numbers/mass.js";
import type { Pass } from "./pass.js";
import { eachValid, flattened, withAxisFor } from "./tabulation.js";
import { axesRead, axisOf, type Term, tidied, valueIn } from "./term.js";

/** A term costs about as much time as this many cells. */
const TERM_COST = 400;

/** Each term is written out in full before it is added. */
const MAX_ADDED_CELLS = 1e8;

/** A larger table is made only if the terms are larger still. */
const MAX_EARLY_CELLS = 1e6;

interface Policy {
  /** From how many terms on formulas get axes, so that they can be added. */
  readonly many: number;
  /** How many times larger than the terms their sum may be. */
  readonly room: number;
}

/** Terms with the same constants tend to double with each branch, and are cheaper to add while they are few. */
const ALIKE: Policy = { many: 8, room: 24 };
const ANY: Policy = { many: 64, room: 1 };

export function merged(terms: readonly Term[], pass: Pass): readonly Term[] {
  if (terms.length < 2) return terms;
  const names = namesIn(terms);
  const groups = new Map<string, Term[]>();
  for (const term of terms) {
    charge(2 + names.length);
    let key = "";
    for (const name of names) key += `${constantKey(valueIn(term, name))} `;
    const group = groups.get(key);
    if (group) group.push(term);
    else groups.set(key, [term]);
  }
  const grouped = [...groups.values()].flatMap((group) => addedIfSmaller(group, ALIKE, pass));
  return groups.size > 1 ? addedIfSmaller(grouped, ANY, pass) : grouped;
}

const constantKey = (formula: Formula): string => (formula.kind === "constant" ? formula.key : "");

function namesIn(terms: readonly Term[]): string[] {
  const names = new Set<string>();
  for (const { values } of terms) for (const name of values.keys()) names.add(name);
  return [...names];
}

const differingIn = (terms: readonly Term[]): string[] =>
  namesIn(terms).filter((name) => terms.some((term) => valueIn(term, name).key !== valueIn(terms[0], name).key));

const isFlat = ({ kind }: Formula): boolean => kind === "constant" || kind === "axis";

function addedIfSmaller(terms: readonly Term[], policy: Policy, pass: Pass): readonly Term[] {
  if (terms.length < 2) return terms;
  const differing = differingIn(terms);
  const areFlat = terms.every((term) => differing.every((name) => isFlat(valueIn(term, name))));
  if ((!areFlat && terms.length < policy.many) || !isSmallAsOne(terms, differing, policy.room)) return terms;
  if (areFlat) return [added(terms, differing, pass)];
  const flat = eachValid(terms, (term) => [differing.reduce((own, name) => flattened(own, name, pass), term)]);
  return addedIfSmaller(flat, policy, pass);
}

/** The factors that all have, apart from those of variables that differ. */
function sharedBy(terms: readonly Term[], differing: readonly string[]): Factor[] {
  const isRenamed = ({ axes }: Factor): boolean =>
    terms.some((term) => differing.some((name) => valueIn(term, name).axes.some((symbol) => axisIn(axes, symbol))));
  return terms[0].factors.filter(
    (factor) => terms.every(({ factors }) => factors.includes(factor)) && !isRenamed(factor),
  );
}

/** A formula that has no axis yet counts as a single value. */
function isSmallAsOne(terms: readonly Term[], differing: readonly string[], room: number): boolean {
  const shared = sharedBy(terms, differing);
  let apart = 0;
  for (const { factors } of terms) {
    apart += TERM_COST;
    for (const factor of factors) if (!shared.includes(factor)) apart += factor.entries.length / 2;
  }
  const most = Math.max(apart, Math.min(apart * room, MAX_EARLY_CELLS));
  const [first] = terms;
  const common = axesRead(new Map([...first.values].filter(([name]) => !differing.includes(name))));
  let together = 1;
  for (const symbol of common) {
    if (!shared.some(({ axes }) => axisIn(axes, symbol)))
      together *= widthOf(terms.map((term) => axisOf(term, symbol)));
  }
  for (const name of differing) {
    if (together > most) break;
    const formulas = terms.map((term) => valueIn(term, name));
    const axes = formulas.flatMap((own, index) => (own.kind === "axis" ? [axisOf(terms[index], own.symbol)] : []));
    const constants = new Set(formulas.map(constantKey).filter((key) => key !== ""));
    // A value that a variable cannot hold on an axis keeps the terms apart.
    if ([...constants].some((key) => !Number.isSafeInteger(Number(key)))) return false;
    together *= Math.max(1, widthOf(axes) + constants.size);
  }
  return together <= most && together * terms.length <= MAX_ADDED_CELLS;
}

/** At least the size of their union. */
function widthOf(axes: readonly Axis[]): number {
  let [first, last, points, spans] = [Infinity, -Infinity, 0, 0];
  for (const [index, axis] of axes.entries()) {
    if (axis.key === axes[index - 1]?.key) continue;
    spans = Math.min(SIDES.length, spans + axis.spans.length);
    points += axis.points.length;
    if (axis.points.length === 0) continue;
    [first, last] = [Math.min(first, axis.points[0]), Math.max(last, axis.points[axis.points.length - 1])];
  }
  return spans + Math.min(points, Math.max(last - first + 1, 0));
}

function added(terms: readonly Term[], differing: readonly string[], pass: Pass): Term {
  const shared = sharedBy(terms, differing);
  const symbols = differing.map(() => pass.newSymbol());
  const aligned = terms.map((term) => differing.reduce((own, name, index) => renamed(own, name, symbols[index]), term));
  const parts = aligned.map(({ factors }) => factors.filter((factor) => !shared.includes(factor)));
  const [{ values }] = aligned;
  if (parts[0].length === 0) return { weight: Mass.sum(aligned.map(({ weight }) => weight)), factors: shared, values };
  const unions = parts[0]
    .flatMap(({ axes }) => axes)
    .map(({ symbol }) => {
      const axes = aligned.map((term) => axisOf(term, symbol));
      return unionOf(axes, growthOfMixture(axes.map(({ growth }) => growth)));
    });
  if (parts[0].length > 1) unions.sort(([left], [right]) => left.size - right.size);
  const order = unions.map(([axis]) => axis);
  const widened = (factor: Factor): Factor =>
    unions.reduce((rest, [axis, mapOf]) => {
      const own = axisIn(rest.axes, axis.symbol);
      return own && own.key !== axis.key ? (regroup(rest, axis, mapOf(own)) as Factor) : rest;
    }, factor);
  const tableOf = (index: number): Weighted => {
    const [largest, ...others] = parts[index].map(widened).sort((a, b) => b.entries.length - a.entries.length);
    const isReady =
      others.length === 0 && largest.axes.every(({ symbol }, position) => symbol === order[position].symbol);
    return [isReady ? largest : (product(largest, outerProduct(others), order) as Factor), aligned[index].weight];
  };
  // By halves, which keeps both the rounding and the number of tables at hand small.
  const sumOf = (from: number, to: number): Weighted =>
    to - from === 1
      ? tableOf(from)
      : [weightedSum(sumOf(from, (from + to) >> 1), sumOf((from + to) >> 1, to)), Mass.ONE];
  const total = { ...sumOf(0, terms.length)[0], axes: order };
  return tidied({ weight: Mass.ONE, factors: [...shared, total], values });
}

/** Gives the variable, a constant or an axis, the axis `symbol` for itself. */
function renamed(term: Term, name: string, symbol: number): Term {
  const formula = valueIn(term, name);
  const values = new Map(term.values).set(name, onAxis(symbol));
  if (formula.kind !== "axis" || axesRead(values).has(formula.symbol))
    return withAxisFor(term, formula, symbol, values);
  const rename = (axis: Axis): Axis => (axis.symbol === formula.symbol ? axis.with({ symbol }) : axis);
  const factors = term.factors.map((own) => (axisIn(own.axes, formula.symbol) ? withAxes(own, rename) : own));
  return { weight: term.weight, factors, values };
}
