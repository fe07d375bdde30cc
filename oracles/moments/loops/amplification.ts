/** Variables that a loop multiplies, as in `x := 2 * x + 1`. They have moments as far as the chance to leave wins. */

import { type Fuel, withFuel } from "../arithmetic/fuel.js";
import { type Majorant, ofConstant, ofNorms, ofVariable, sumOf, timesFresh } from "../arithmetic/majorant.js";
import { atMost, type Norms, RUNGS, SCALED_DRAW, saysNothing } from "../arithmetic/norms.js";
import { addDown, addUp, divideUp, expUp, logUp, multiplyUp, powerUp } from "../arithmetic/rounding.js";
import { EXCESS } from "../paths/affine.js";
import { valueIn } from "../paths/path-state.js";
import { decayOf, type PlacedLoop, type RoundGraph, roundGraphOf } from "./round-graph.js";
import { STEPS_PER_GRAPH } from "./rounds.js";

/** A round takes the largest variable of a group from `Y` to at most `factor * Y + added`. */
export interface Amplification {
  /** In terms of the variables outside the group. */
  readonly added: Majorant;
  /** Of the largest product of the factors of the next rounds, from any state on. */
  readonly norms: Norms;
}

/** Higher norms than this gain little. */
const HIGHEST_NORM = 32;
/** A finer graph is tried unless this norm is finite. */
const AMPLE_NORM = 8;

/** `(the largest product)^p` is at most the sum of all products to the `p`, each with one more factor or none. */
function normsOfProducts(graph: RoundGraph, factors: readonly number[], fuel: Fuel): Norms {
  const logarithms = factors.map(logUp);
  const oneMore = factors.reduce((most, factor) => Math.max(most, addUp(1, factor)), 1);
  const norms = RUNGS.map(() => Infinity);
  for (let index = RUNGS.length - 1; RUNGS[index] * HIGHEST_NORM >= 1; index--) {
    const gains = logarithms.map((logarithm) => expUp(divideUp(logarithm, RUNGS[index])));
    // The norms that were found are kept when the fuel runs out.
    const decay = withFuel(STEPS_PER_GRAPH, (share) => decayOf(graph, gains, false, share), fuel);
    if (!decay) break;
    norms[index] = multiplyUp(oneMore, powerUp(divideUp(decay.weight, addDown(1, -decay.ratio)), RUNGS[index]));
  }
  return norms;
}

function amplificationOn(graph: RoundGraph, group: readonly string[], fuel: Fuel): Amplification {
  const others = new Map<string, number>();
  let [offset, scale] = [0, 0];
  const factors = graph.ends.map(({ state }) => {
    fuel.burn(group.length);
    scale = Math.max(scale, state.excess.scale);
    const sums = group.map((member) => {
      const value = valueIn(state, member);
      offset = Math.max(offset, value.offset.high);
      let sum = 0;
      for (const [name, { high }] of value.slopes) {
        if (group.includes(name)) sum = addUp(sum, Math.max(0, high));
        else if (high > (others.get(name) ?? 0)) others.set(name, high);
      }
      return sum;
    });
    return Math.max(...sums);
  });
  const excess = timesFresh(ofNorms(SCALED_DRAW), atMost(scale));
  const terms = [...others].map(([name, slope]) =>
    timesFresh(name === EXCESS ? excess : ofVariable(name), atMost(slope)),
  );
  return { added: sumOf(ofConstant(offset), ...terms), norms: normsOfProducts(graph, factors, fuel) };
}

function finiteRungs(found: Amplification | undefined): number {
  if (!found || found.added.some(({ norms }) => saysNothing(norms))) return 0;
  return found.norms.filter((norm) => norm < Infinity).length;
}

export function amplificationOf(placed: PlacedLoop, group: readonly string[], fuel: Fuel): Amplification | undefined {
  let best: Amplification | undefined;
  for (const grain of ["whole", "steering", "followed"] as const) {
    const attempt = (share: Fuel) => amplificationOn(roundGraphOf(placed, group, grain, share), group, share);
    const found = withFuel(STEPS_PER_GRAPH, attempt, fuel);
    if (finiteRungs(found) > finiteRungs(best)) best = found;
    if (finiteRungs(best) >= RUNGS.filter((rung) => rung * AMPLE_NORM >= 1).length) break;
  }
  return best;
}
