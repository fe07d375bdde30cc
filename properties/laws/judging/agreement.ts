/** Compares an engine's answer with what the chain proves. */

import Fraction from "fraction.js";
import type { ChainResult } from "../../../oracles/index.js";
import { boundsOf, endsSayAll, probabilityOf } from "./chain-bounds.js";
import { withComparison } from "./comparison.js";
import type { StateSet } from "./events.js";
import { randomSets, singleton } from "./events.js";
import { Evidence, ORACLES_TOO_WIDE } from "./evidence.js";
import type { Inference } from "./inference.js";
import { quietly, skip, unlessSkipped } from "./outcome.js";
import { expectSeries } from "./series.js";
import { expectOverlap, WRONG_VALUE } from "./span.js";
import type { Trial } from "./trial.js";

/** Up to this many final states are asked for one by one: beside random sets, and where there are none. */
const SINGLETONS = { besideSets: 16, alone: 128, thorough: 512 };
const MODULI = [2, 3, 5, 7, 7, 11, 11, 13];
const THOROUGH_ROUNDS = 3;

/** An answer that assumes termination may put the diverging mass of a loop anywhere. */
export function chainFor(answer: Inference, chain: ChainResult): ChainResult {
  if (!answer.assumesTermination || chain.divergence.equals(0)) return chain;
  return { ...chain, divergence: new Fraction(0), unexplored: chain.unexplored.add(chain.divergence), exact: false };
}

/** Most programs neither violate nor diverge, so getting that right is evidence only where it is the whole answer. */
export function expectEnds(answer: Inference, chain: ChainResult, evidence?: Evidence): void {
  for (const end of ["violation", "divergence"] as const) {
    const expected = boundsOf(chain, chain[end]);
    if (evidence && endsSayAll(chain)) evidence.byOracle(end, expected, answer[end]);
    else expectOverlap(WRONG_VALUE, end, expected, answer[end]);
  }
}

/** For an answer to `trial.ask`. Returns whether it has covered all of the chain's final states. */
export function expectAgreement(
  trial: Trial,
  answer: Inference,
  evidence: Evidence,
  explored = trial.chain(),
): boolean {
  const chain = chainFor(answer, explored);
  const judge = () => {
    expectEnds(answer, chain, evidence);
    if (chain.finals.length === 0 && !endsSayAll(chain)) evidence.add(ORACLES_TOO_WIDE);
    expectSets(trial.askedSets(), answer, chain, evidence);
    const posterior = answer.posterior();
    if (posterior && expectSeries(posterior, chain, answer.normalized, evidence)) return true;
    return chain.finals.length <= trial.askedSets().length;
  };
  return withComparison(trial, answer, () => answer.judging(judge));
}

/**
 * An engine that ignores its input agrees with itself in every way. So a relation that holds counts only between
 * answers that the chain does not refute. `adequacy` reports the others.
 */
export function skipIfRefuted(trial: Trial, answer: Inference): void {
  const chain = chainFor(answer, trial.chain());
  const isRight = quietly(() => {
    expectEnds(answer, chain);
    expectSets(trial.askedSets(), answer, chain, new Evidence());
    return true;
  });
  if (!isRight) skip("the engine's inference is wrong");
}

/** As `expectAgreement`, and where no closed form has shown the whole distribution, asks for more of it. */
export async function expectWholeAgreement(
  trial: Trial,
  answer: Inference,
  evidence: Evidence,
  chain = trial.chain(),
): Promise<void> {
  const isCovered = expectAgreement(trial, answer, evidence, chain);
  if (answer.status === "undefined" || chain.finals.length <= trial.askedSets().length) return;
  // Queries can be wrong beside a right closed form. In a campaign, `queries` tests that.
  if (isCovered && (!trial.isThorough || answer.normalized)) return;

  const expectMore = async (sets: readonly StateSet[]) => {
    const queries = sets.map(({ query }) => query);
    const more = await unlessSkipped(() => trial.ask({ queries, normalize: answer.normalized, posterior: false }));
    if (more)
      withComparison(trial, answer, () => more.judging(() => expectSets(sets, more, chainFor(more, chain), evidence)));
    return more !== undefined;
  };
  const states = chain.finals.map(({ state }) => state);
  const singletons = (count: number) => spreadOver(states, count).map((state) => singleton(chain.variables, state));
  const most = trial.isThorough ? SINGLETONS.thorough : SINGLETONS.alone;
  const sets =
    states.length > (chain.exact ? most : SINGLETONS.besideSets)
      ? separatingSets(trial, chain, trial.isThorough && !isCovered ? THOROUGH_ROUNDS : 1)
      : [];
  if (sets.length > 0 && (await expectMore([...singletons(SINGLETONS.besideSets), ...sets]))) return;
  await expectMore(singletons(most));
}

function separatingSets(trial: Trial, chain: ChainResult, rounds: number): StateSet[] {
  if (!trial.allows("remainder") || !trial.allows("comparison")) return [];
  return randomSets(chain, Array(rounds).fill(MODULI).flat(), trial.seed);
}

function spreadOver<Item>(items: readonly Item[], count: number): readonly Item[] {
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, index) => items[Math.floor((index * items.length) / count)]);
}

/** The sets are the first queries of the request. */
function expectSets(sets: readonly StateSet[], answer: Inference, chain: ChainResult, evidence: Evidence): void {
  for (const [index, { query, holds }] of sets.entries()) {
    evidence.byOracle(query, probabilityOf(chain, holds, answer.normalized), answer.valueOf(index));
  }
}
