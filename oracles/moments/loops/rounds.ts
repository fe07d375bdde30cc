/**
 * How long a loop goes on. With the gain `exp(tilt * the rise of a rank)` for each round, a decay gives
 * `Pr[round n + 1 is live] <= weight * exp(tilt * (rank - least)) * ratio^n`, by Markov's inequality.
 * No rank is needed where every few rounds have a chance to leave.
 */

import { Envelope } from "../arithmetic/envelope.js";
import { RealExtent } from "../arithmetic/extent.js";
import { type Fuel, withFuel } from "../arithmetic/fuel.js";
import { type Majorant, ofNorms, sumOf, UNBOUNDED } from "../arithmetic/majorant.js";
import { normsBy } from "../arithmetic/norms.js";
import { addUp, divideUp, expUp, logUp, multiplyDown, multiplyUp } from "../arithmetic/rounding.js";
import { extentIn, type StateBox } from "../boxes/boxes.js";
import { extentOfRank, type LoopRank, ranksOf, riseOf } from "./ranks.js";
import {
  decayOf,
  type GraphGrain,
  type PlacedLoop,
  type RoundDecay,
  type RoundGraph,
  roundGraphOf,
} from "./round-graph.js";

interface RankedDecay extends RoundDecay {
  readonly rank: LoopRank;
  readonly tilt: number;
}

/** For one graph and all that is tried on it. */
export const STEPS_PER_GRAPH = 40_000;
const NO_RANK: LoopRank = { slopes: [], least: 0 };
const TILTS = Array.from({ length: 13 }, (_, index) => 4 / (1 << index));
/** A graph of many cells is slow to try, so it gets fewer. */
const FEW_TILTS = [1 / 2, 1 / 16];
/** A bound of fewer rounds than this is not worth improving. */
const GOOD_ENOUGH = 200;
const TYPICAL_NORM = 16;
const TYPICAL_RANK = 20;

/** About the bound that a decay leads to. It only chooses among decays. */
function roughRounds(decay: RankedDecay | undefined, entry: StateBox): number {
  if (!decay) return Infinity;
  const { rank, tilt, weight, ratio } = decay;
  const height = extentOfRank(rank.slopes, entry).high - rank.least;
  return (
    (TYPICAL_NORM + Math.log(weight) + tilt * (height < Infinity ? Math.max(0, height) : TYPICAL_RANK)) /
    Math.abs(Math.log(ratio))
  );
}

function decayByRank(graph: RoundGraph, rank: LoopRank, entry: StateBox, fuel: Fuel): RankedDecay | undefined {
  fuel.burn(4 * graph.ends.length);
  const rises = graph.ends.map((end) => (end.targets ? riseOf(rank, end) : { rise: 0, perExcess: 0 }));
  if (!rises.some(({ rise }) => rise < 0)) return undefined;
  const growsWithExcess = rises.some(({ perExcess }) => perExcess > 0);
  let best: RankedDecay | undefined;
  for (const tilt of graph.trees.length === 1 ? TILTS : FEW_TILTS) {
    const gains = rises.map(({ rise, perExcess }, end) =>
      multiplyUp(tilt, perExcess) <= graph.ends[end].state.excess.rate ? expUp(multiplyUp(tilt, rise)) : Infinity,
    );
    const decay = decayOf(graph, gains, growsWithExcess, fuel);
    const ranked = decay && { ...decay, rank, tilt };
    if (best && roughRounds(ranked, entry) >= roughRounds(best, entry)) break;
    best = ranked;
  }
  return best;
}

function bestDecay(placed: PlacedLoop, fuel: Fuel): RankedDecay | undefined {
  let best: RankedDecay | undefined;
  const isGoodWith = (decay: RankedDecay | undefined): boolean => {
    if (roughRounds(decay, placed.entry) < roughRounds(best, placed.entry)) best = decay;
    return roughRounds(best, placed.entry) <= GOOD_ENOUGH;
  };
  const isGoodOn = (grain: GraphGrain, share: Fuel): boolean => {
    const graph = roundGraphOf(placed, [], grain, share);
    const plain = decayOf(
      graph,
      graph.ends.map(() => 1),
      false,
      share,
    );
    if (isGoodWith(plain && { ...plain, rank: NO_RANK, tilt: 0 })) return true;
    if (grain !== "whole" && best) return false;
    return ranksOf(placed, share).some((rank) => isGoodWith(decayByRank(graph, rank, placed.entry, share)));
  };
  for (const grain of ["whole", "steering"] as const) {
    if (withFuel(STEPS_PER_GRAPH, (share) => isGoodOn(grain, share), fuel)) break;
  }
  return best;
}

/**
 * Times the norms of what one round adds, this bounds what all live rounds add. By Minkowski, that needs the sum of
 * `Pr[round n + 1 is live]^(1/p)`. With `fall = -log(ratio)`, the probability is at most `exp(-fall (n - delay))`.
 * So the first `delay + 1` terms are at most 1 each, and the others sum to at most `1 + p / fall`.
 */
export function roundsOf(placed: PlacedLoop, fuel: Fuel): Majorant {
  const decay = bestDecay(placed, fuel);
  const fall = decay ? -logUp(Math.max(decay.ratio, 1e-9)) : 0;
  if (!decay || !(fall > 0)) return UNBOUNDED;
  const { rank, tilt, weight } = decay;
  const constant = (value: number): Envelope => new Envelope(RealExtent.of(value), fuel);
  const height = rank.slopes.reduce(
    (sum, [name, slope]) =>
      sum.plus(Envelope.ofVariable(name, extentIn(placed.entry, name), fuel).times(constant(slope))),
    constant(-rank.least),
  );
  const delay = height
    .times(constant(tilt))
    .plus(constant(logUp(weight)))
    .over(constant(fall));
  return sumOf(delay.above, ofNorms(normsBy((rung) => addUp(2, divideUp(1, multiplyDown(rung, fall))))));
}
