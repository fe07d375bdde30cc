/** Restricts a term to the runs in which a condition holds, or fails. */

import type { Axis } from "../factors/axis.js";
import { sizeOf } from "../factors/factor.js";
import { Column } from "../formulas/column.js";
import { axesOf, type Draw, type Formula, ONE, replaced, ZERO } from "../formulas/formula.js";
import { FAMILIES } from "../laws/families.js";
import { Mass } from "../numbers/mass.js";
import { byCellsOn } from "./cells.js";
import { type Comparison, isComparison, likelihoodOf, opposite, solvedFor } from "./likelihood.js";
import type { Pass } from "./pass.js";
import { eachValid, tabulated, withDrawMade } from "./tabulation.js";
import { axisOf, keeping, replacedIn, type Term, tidied, valueIn, withValue } from "./term.js";
import { readyFor, type Weights, weighedBy } from "./weighing.js";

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
  const inEach = (cases: readonly Term[]): ((holds: boolean) => Term[]) => {
    const splitters = eachValid(cases, (own) => [splitter(own, valueIn(own, CONDITION), isNeeded, pass)]);
    return (holds) => splitters.flatMap((partsOf) => partsOf(holds));
  };
  const tossed = byCoins(asked, pass);
  if (tossed) return inEach(tossed);
  const [term, comparison] = prepared(asked, pass);
  const formula = valueIn(term, CONDITION);
  const cases = casesOf(term, formula, pass);
  if (cases) return inEach(cases);
  return (holds) => {
    const parts = comparison
      ? byLikelihood(term, holds ? comparison : opposite(comparison), pass)
      : where(term, formula, holds, pass);
    return parts.map((part) => keeping(part, (name) => name !== CONDITION));
  };
}

function where(term: Term, condition: Formula, holds: boolean, pass: Pass): Term[] {
  const on: Weights["on"] = (axes) => {
    const column = new Column(condition, axes);
    return (cell) => {
      const truth = column.truthAt(cell);
      return truth === undefined ? Mass.UP_TO_ONE : truth === holds ? Mass.ONE : Mass.ZERO;
    };
  };
  return weighedBy(term, { name: `${holds} ${condition.key}`, symbols: condition.axes, leastCut: 0, on }, pass);
}

/** In `bernoulli(p) * poisson(r)`, the wide draw needs no axis once the coin is known. */
function byCoins(term: Term, pass: Pass): Term[] | undefined {
  const condition = valueIn(term, CONDITION);
  const isCoin = ({ family }: Draw): boolean => family === FAMILIES.bernoulli;
  const isBlocked = (draw: Draw): boolean =>
    !isCoin(draw) && draw.axes.length > 0 && !solvedFor(condition, draw.symbol);
  const coins = condition.draws.filter(isCoin);
  if (coins.length > 2 || !condition.draws.some(isBlocked)) return undefined;
  if (coins.length > 0) return [withDrawMade(term, coins[0], pass)];
  const inDraws = axesOf(condition.draws);
  const selector = condition.axes.find((symbol) => !inDraws.includes(symbol) && isSelector(axisOf(term, symbol)));
  return selector === undefined ? undefined : byCellsOn(term, selector);
}

const isSelector = ({ size, spans }: Axis): boolean => size <= MAX_SELECTOR_CELLS && spans.length === 0;

/** A table of weights with more cells is worth a look for a selector. */
const MANY_CELLS = 2000;
const MAX_SELECTOR_CELLS = 8;

/** Splits by what selects among large axes, as `z` does in `z*x + (1 - z)*y`. Each case then reads fewer of them. */
function casesOf(term: Term, condition: Formula, pass: Pass): Term[] | undefined {
  const cellsOf = ({ axes }: Formula): number => sizeOf(axes.map((symbol) => axisOf(term, symbol)));
  if (condition.axes.length < 2 || cellsOf(condition) <= MANY_CELLS) return undefined;
  const small = condition.axes.find((symbol) => isSelector(axisOf(term, symbol)));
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

function byLikelihood(term: Term, comparison: Comparison, pass: Pass): Term[] {
  const { draw, relation, bound } = comparison;
  const weights: Weights = {
    name: `${draw.family.name}(${draw.operands.map(({ key }) => key).join()}) ${relation} ${bound.key}`,
    symbols: axesOf([draw, bound]),
    leastCut: 1 / 8,
    on: (axes) => likelihoodOf(comparison, axes, pass),
  };
  return weighedBy(relation === "=" ? readyFor(term, weights, pass) : term, weights, pass);
}
