/** A case's chain. The generator that judges the case by it, and the laws that check the case, share it. */
import { approximate, type ChainResult, unfoldChain } from "../../oracles/index.js";
import type { Case } from "./case.js";
import { readConcrete } from "./subject.js";

/** The likeliest states show nearly every fault, so many short chains find more than few long ones. */
const BUDGET = 300;

/** Enough for some thousands of transitions, and little beside a plain chain where it is in vain. */
export const REDUCED_WORK = 25_000;

const chains = new WeakMap<Case, ChainResult>();

export function unfoldCase(testCase: Case, budget: number): ChainResult {
  const { programs, prior } = readConcrete(testCase);
  return unfoldChain(programs[0], { prior, budget });
}

export function shortChainOf(testCase: Case): ChainResult {
  const chain = chains.get(testCase) ?? unfoldCase(testCase, BUDGET);
  chains.set(testCase, chain);
  return chain;
}

/**
 * The share of such programs to keep. One that always violates or ends in one state tests little.
 * One with many likely states costs ten times the usual, and the chain judges it less sharply.
 */
export function worthOf(testCase: Case): number {
  const { exact, finals, unexplored } = shortChainOf(testCase);
  if (exact) return finals.length <= 1 ? 0.2 : finals.length > 32 ? 0.5 : 1;
  const open = approximate(unexplored);
  return open > 0.2 ? 0.06 : open > 0.01 ? 0.15 : open > 1e-4 ? 0.5 : 1;
}

/** A loop's chain is seldom short, so only the extremes count against it. */
export function worthOfLoop(testCase: Case): number {
  const { exact, finals, unexplored } = shortChainOf(testCase);
  return (exact && finals.length <= 1) || approximate(unexplored) > 0.5 ? 0.25 : 1;
}
