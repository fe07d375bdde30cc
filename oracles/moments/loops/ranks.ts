/** Guesses at a linear function of the state that falls as a loop goes on. */
import type { Expression } from "../../../src/language/written-tree.js";
import { hasDraw } from "../../../src/language/written-walk.js";
import { RealExtent } from "../arithmetic/extent.js";
import type { Fuel } from "../arithmetic/fuel.js";
import { OPPOSITE } from "../arithmetic/operators.js";
import { extentIn, type StateBox, withExtent } from "../boxes/boxes.js";
import { footprintOf, influencesOn, namesOf } from "../boxes/footprint.js";
import {
  addValues,
  EXCESS,
  extentByForm,
  flatValue,
  initialValue,
  type PathValue,
  scaledValue,
  subtractValues,
  wholeBox,
} from "../paths/affine.js";
import { pathFrom, valueIn } from "../paths/path-state.js";
import { PathFinder } from "../paths/paths.js";
import type { PlacedLoop, RoundEnd } from "./round-graph.js";

/** The sum of each slope times its variable. Whenever a round starts, it is at least `least`. */
export interface LoopRank {
  readonly slopes: readonly (readonly [name: string, slope: number])[];
  readonly least: number;
}

const MOST_RANKS = 8;

export function extentOfRank(slopes: LoopRank["slopes"], box: StateBox): RealExtent {
  return slopes.reduce(
    (sum, [name, slope]) => sum.plus(extentIn(box, name).times(RealExtent.of(slope))),
    RealExtent.ZERO,
  );
}

/** Differences that are at least 0 if the condition comes out as `holds`. */
function marginsOf(condition: Expression, holds: boolean): Expression[] {
  if (condition.kind === "unary" && condition.operator === "not") return marginsOf(condition.operand, !holds);
  if (condition.kind !== "binary") return [];
  const { operator, left, right } = condition;
  if (operator === (holds ? "&" : "||")) return [...marginsOf(left, holds), ...marginsOf(right, holds)];
  if (hasDraw(condition)) return [];
  const relation = holds ? operator : OPPOSITE[operator];
  if (relation === ">" || relation === ">=") return [{ kind: "binary", operator: "-", left, right }];
  return relation === "<" || relation === "<=" ? [{ kind: "binary", operator: "-", left: right, right: left }] : [];
}

function rankOfMargin(margin: Expression, inside: StateBox, fuel: Fuel): LoopRank[] {
  const finder = new PathFinder<PathValue>(wholeBox(inside), new Set(), fuel);
  const tree = finder.evaluate(margin, pathFrom(inside), (_, end) => ({ end }));
  if (typeof tree === "string" || !("end" in tree)) return [];
  const slopes = [...tree.end.slopes].map(([name, slope]) => [name, slope.low] as const);
  // What the slopes leave over is at most this much of the margin.
  const rest = [...tree.end.slopes].reduce(
    (sum, [name, slope]) => sum.plus(slope.minus(slope.low).times(extentIn(inside, name))),
    tree.end.offset,
  );
  return [{ slopes, least: Math.max(-rest.high, extentOfRank(slopes, inside).low) }];
}

/** The margins of the guard, each variable that steers the loop in both directions, and the sum of these variables. */
export function ranksOf({ loop, inside }: PlacedLoop, fuel: Fuel): LoopRank[] {
  const { assigned } = footprintOf(loop);
  const names = [...influencesOn(namesOf(loop.guard), loop.body)].filter((name) => assigned.includes(name));
  const directions = [1, -1].flatMap((sign) =>
    [names, ...names.map((name) => [name])].map((some) => some.map((name) => [name, sign] as const)),
  );
  const ranks = [
    ...marginsOf(loop.guard, true).flatMap((margin) => rankOfMargin(margin, inside, fuel)),
    ...directions.map((slopes) => ({ slopes, least: extentOfRank(slopes, inside).low })),
  ].filter(({ least }) => Number.isFinite(least));
  return [...new Map(ranks.map((rank) => [rank.slopes.join(), rank])).values()].slice(0, MOST_RANKS);
}

/** In a round that ends so, the rank rises by at most `rise + perExcess * excess`. */
export function riseOf({ slopes }: LoopRank, { origin, state }: RoundEnd): { rise: number; perExcess: number } {
  const change = slopes.reduce(
    (sum, [name, slope]) =>
      addValues(
        sum,
        scaledValue(subtractValues(valueIn(state, name), initialValue(name, origin.box)), RealExtent.of(slope)),
      ),
    flatValue(RealExtent.ZERO),
  );
  const { high } = extentByForm(change, withExtent(origin.box, EXCESS, RealExtent.ZERO));
  if (change.extent.high <= high) return { rise: change.extent.high, perExcess: 0 };
  return { rise: high, perExcess: Math.max(0, change.slopes.get(EXCESS)?.high ?? 0) };
}
