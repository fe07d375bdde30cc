/**
 * From the growth in one round to that in a whole loop. A variable's peak is its largest value at the start of a live
 * round or at the exit. It is at most the first value plus what each round adds, and a round adds at most a polynomial
 * in the peaks of other variables.
 */

import { Envelope } from "../arithmetic/envelope.js";
import type { Fuel } from "../arithmetic/fuel.js";
import {
  type GrowthBounds,
  type Majorant,
  monomialOf,
  ofConstant,
  productOf,
  sumOf,
  timesFresh,
  UNBOUNDED,
} from "../arithmetic/majorant.js";
import { atMost, largestValue } from "../arithmetic/norms.js";
import { addUp } from "../arithmetic/rounding.js";
import { extentIn, type StateBox } from "../boxes/boxes.js";
import { type Amplification, amplificationOf } from "./amplification.js";
import type { PlacedLoop } from "./round-graph.js";
import { roundsOf } from "./rounds.js";

/** The variables that feed `name` and are fed by it, over any number of rounds. */
function groupOf(name: string, round: GrowthBounds, fuel: Fuel): string[] {
  const sourcesOf = (start: string): Set<string> => {
    const sources = new Set([start]);
    for (const source of sources) {
      fuel.burn();
      for (const { factors } of round.get(source) ?? []) for (const factor of factors) sources.add(factor);
    }
    return sources;
  };
  return [...sourcesOf(name)].filter((source) => source === name || sourcesOf(source).has(name));
}

/** If a round surely takes the largest of the group from `Y` to at most `Y + added`. */
function withoutAmplification(group: readonly string[], round: GrowthBounds): Amplification | undefined {
  const added: Majorant[] = [];
  for (const member of group) {
    let slope = 0;
    for (const term of round.get(member) ?? []) {
      if (!term.factors.some((factor) => group.includes(factor))) added.push([term]);
      else slope = addUp(slope, term.factors.length === 1 ? largestValue(term.norms) : Infinity);
    }
    if (!(slope <= 1)) return undefined;
  }
  return { added: sumOf(...added), norms: atMost(1) };
}

export function growthOfLoop(placed: PlacedLoop, round: GrowthBounds, exit: StateBox, fuel: Fuel): GrowthBounds {
  const peaks = new Map<string, Majorant>();
  let rounds: Majorant | undefined;
  const first = (name: string): Majorant => Envelope.ofVariable(name, extentIn(placed.entry, name), fuel).above;
  const orPeak = (box: StateBox, name: string): Majorant => {
    const { high } = extentIn(box, name);
    return high < Infinity ? ofConstant(high) : peakOf(name);
  };

  function peakOf(name: string): Majorant {
    const known = round.has(name) ? peaks.get(name) : first(name);
    if (known) return known;
    const group = groupOf(name, round, fuel);
    // So a peak that turns out to rest on itself has no bound.
    for (const member of group) peaks.set(member, UNBOUNDED);
    const step = withoutAmplification(group, round) ?? amplificationOf(placed, group, fuel);
    if (!step) return UNBOUNDED;
    const added = step.added.map(({ factors, norms }) => {
      rounds ??= roundsOf(placed, fuel);
      const overAllRounds = timesFresh(timesFresh(rounds, norms), step.norms);
      return productOf(
        overAllRounds,
        monomialOf(factors, (factor) => orPeak(placed.inside, factor), fuel),
        fuel,
      );
    });
    const peak = sumOf(timesFresh(sumOf(...group.map(first)), step.norms), ...added);
    for (const member of group) peaks.set(member, peak);
    return peak;
  }

  return new Map([...round.keys()].map((name) => [name, orPeak(exit, name)]));
}
