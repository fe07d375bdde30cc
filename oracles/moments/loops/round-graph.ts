/** A loop as a finite graph: from each cell of states, the paths through the body and the next test of the guard. */
import type { StatementOf } from "../../../src/language/written-tree.js";
import type { Fuel } from "../arithmetic/fuel.js";
import { divideUp, multiplyUp } from "../arithmetic/rounding.js";
import type { StateBox } from "../boxes/boxes.js";
import { influencesOn, namesOf } from "../boxes/footprint.js";
import { type StateCell, wholeBox } from "../paths/affine.js";
import { CellGrid } from "../paths/cells.js";
import { type PathState, pathFrom } from "../paths/path-state.js";
import { mostExpected, type PathPayoff, type PathTree } from "../paths/path-tree.js";
import { PathFinder } from "../paths/paths.js";

export interface PlacedLoop {
  readonly loop: StatementOf<"while">;
  /** The states before the loop, and those in which a round can start. */
  readonly entry: StateBox;
  readonly inside: StateBox;
}

export interface RoundEnd {
  readonly origin: StateCell;
  readonly state: PathState;
  /** The cells in which the next round may start. Absent if the loop is left. */
  readonly targets?: readonly number[];
}

export interface RoundGraph {
  readonly ends: readonly RoundEnd[];
  /** For each cell. A tree's ends are indices into `ends`. */
  readonly trees: readonly PathTree<number>[];
  /** The cells from which the loop may yet be left. A round is live if it starts in one. */
  readonly live: readonly number[];
}

function liveCells(endsByCell: readonly (readonly RoundEnd[])[], fuel: Fuel): number[] {
  const live = new Set<number>();
  for (let known = -1; known < live.size; ) {
    known = live.size;
    endsByCell.forEach((ends, cell) => {
      fuel.burn(ends.length / 8);
      if (ends.some(({ targets }) => !targets || targets.some((target) => live.has(target)))) live.add(cell);
    });
  }
  return [...live];
}

/** Which variables are split into cells: none, those that steer the loop, or all that are followed. */
export type GraphGrain = "whole" | "steering" | "followed";

/** Follows the variables that steer the loop, and the `watched` ones. */
export function roundGraphOf(
  placed: PlacedLoop,
  watched: readonly string[],
  grain: GraphGrain,
  fuel: Fuel,
): RoundGraph {
  const { loop, entry, inside } = placed;
  const steering = influencesOn(namesOf(loop.guard), loop.body);
  const followed = watched.length === 0 ? steering : influencesOn([...steering, ...watched], loop.body);
  const split = grain === "steering" ? steering : followed;
  const grid = grain === "whole" ? undefined : new CellGrid(inside, [...split], [loop], fuel);
  grid?.around(pathFrom(entry), wholeBox(entry));
  const ends: RoundEnd[] = [];
  const endsByCell: RoundEnd[][] = [];
  const trees: PathTree<number>[] = [];
  // The grid's list grows as rounds reach new cells.
  for (const origin of grid?.cells ?? [wholeBox(inside)]) {
    const first = ends.length;
    const paths = new PathFinder<number>(origin, followed, fuel);
    const leave = (state: PathState): PathTree<number> => ({ end: ends.push({ origin, state }) - 1 });
    const stay = (state: PathState): PathTree<number> => ({
      end: ends.push({ origin, state, targets: grid?.around(state, origin) ?? [0] }) - 1,
    });
    trees.push(paths.block(loop.body, pathFrom(origin.box), (state) => paths.test(loop.guard, state, stay, leave)));
    endsByCell.push(ends.slice(first));
  }
  return { ends, trees, live: liveCells(endsByCell, fuel) };
}

/** `Ex[the product of the gains of the first n rounds; round n + 1 is live] <= weight * ratio^n`, and `ratio < 1`. */
export interface RoundDecay {
  readonly weight: number;
  readonly ratio: number;
}

/** Keeps the ratio away from 1 where the weights are so large that adding 1 is lost in rounding. */
const MARGIN = 1 + 1 / 4096;
const LEAST_SWEEPS = 24;
const SWEEPS_PER_CELL = 16;

/**
 * Looks for weights `w`, at least 1 on live cells and 0 on others, with `Ex[gain * w(next cell)] <= ratio * w(cell)`.
 * They are guessed by iterating `w = 1 + Ex[gain * w(next cell)]`, and only the final check needs to be right.
 */
export function decayOf(
  graph: RoundGraph,
  gains: readonly number[],
  growsWithExcess: boolean,
  fuel: Fuel,
): RoundDecay | undefined {
  const { ends, trees, live } = graph;
  const weights = trees.map(() => 0);
  for (const cell of live) weights[cell] = 1;
  const payoff: PathPayoff<number> = {
    violation: 0,
    growsWithExcess,
    atEnd: (end) =>
      multiplyUp(gains[end], ends[end].targets?.reduce((most, cell) => Math.max(most, weights[cell]), 0) ?? 0),
  };
  const sweepCost = ends.reduce((cost, { targets = [] }) => cost + 0.5 + targets.length / 16, 1);
  let isSettled = live.length <= 1;
  for (let sweep = 0; !isSettled && sweep < LEAST_SWEEPS + SWEEPS_PER_CELL * live.length; sweep++) {
    fuel.burn(sweepCost);
    isSettled = true;
    for (const cell of live) {
      const weight = 1 + MARGIN * mostExpected(trees[cell], payoff);
      if (!(weight < Infinity)) return undefined;
      isSettled &&= weight < weights[cell] + 0.25;
      weights[cell] = weight;
    }
  }
  fuel.burn(sweepCost);
  const ratio = Math.max(0, ...live.map((cell) => divideUp(mostExpected(trees[cell], payoff), weights[cell])));
  return ratio < 1 ? { weight: Math.max(1, ...weights), ratio } : undefined;
}
