/** A `query` block divides by the probability of no violation, so that needs a lower bound for each incoming state. */
import type { Block } from "../../src/language/written-tree.js";
import { expressionsOf } from "../../src/language/written-walk.js";
import { type Fuel, withFuel } from "./arithmetic/fuel.js";
import type { GrowthBounds } from "./arithmetic/majorant.js";
import { largestValue, type Norms, normsBy } from "./arithmetic/norms.js";
import { addDown, divideUp, multiplyUp, powerUp } from "./arithmetic/rounding.js";
import type { StateBox } from "./boxes/boxes.js";
import { footprintOf, influencesOn, namesOf, statementsOf } from "./boxes/footprint.js";
import { type StateCell, wholeBox } from "./paths/affine.js";
import { CellGrid } from "./paths/cells.js";
import { pathFrom } from "./paths/path-state.js";
import { mostExpected } from "./paths/path-tree.js";
import { PathFinder } from "./paths/paths.js";

const STEPS_PER_ATTEMPT = 20_000;
/** Whether to split the states into cells, and how many rounds of inner loops to follow. */
const ATTEMPTS = [
  [false, 1],
  [true, 2],
  [true, 5],
] as const;

/** Holds for each state from which some run gets through the block. Other states add nothing to a moment. */
function leastSurvival(body: Block, box: StateBox, fuel: Fuel): number {
  const observing = statementsOf(body).filter((statement) => footprintOf(statement).observes);
  if (observing.length === 0) return 1;
  const followed = influencesOn(observing.flatMap(expressionsOf).flatMap(namesOf), body);

  function survivalIn(cell: StateCell, rounds: number, share: Fuel): number {
    let getsThrough = false;
    const tree = new PathFinder<true>(cell, followed, share, rounds).block(body, pathFrom(cell.box), () => {
      getsThrough = true;
      return { end: true };
    });
    return getsThrough ? addDown(1, -mostExpected(tree, { violation: 1, atEnd: () => 0 })) : 1;
  }

  function cellsOf(share: Fuel): StateCell[] {
    const grid = new CellGrid(box, [...followed], body, share);
    grid.around(pathFrom(box), wholeBox(box));
    return grid.cells;
  }

  for (const [fine, rounds] of ATTEMPTS) {
    const attempt = (share: Fuel): number =>
      Math.min(1, ...(fine ? cellsOf(share) : [wholeBox(box)]).map((cell) => survivalIn(cell, rounds, share)));
    const survival = withFuel(STEPS_PER_ATTEMPT, attempt, fuel) ?? 0;
    if (survival > 0) return survival;
  }
  return 0;
}

/** Dividing a measure by `survival` multiplies a norm by `survival^(-1/p)`, and leaves the largest value as it is. */
export function conditioned(growth: GrowthBounds, body: Block, box: StateBox, fuel: Fuel): GrowthBounds {
  let survival: number | undefined;
  const divided = (norms: Norms): Norms => {
    if (largestValue(norms) < Infinity) return normsBy(() => largestValue(norms));
    survival ??= leastSurvival(body, box, fuel);
    const scale = divideUp(1, survival);
    return normsBy((rung, index) => multiplyUp(norms[index], powerUp(scale, rung)));
  };
  return new Map(
    [...growth].map(([name, majorant]) => [
      name,
      majorant.map(({ factors, norms }) => ({ factors, norms: divided(norms) })),
    ]),
  );
}
