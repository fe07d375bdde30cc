/** The ways through a block from a set of states, with what is known of their probabilities. */
import { RealExtent } from "../arithmetic/extent.js";
import { addDown, addUp, multiplyUp } from "../arithmetic/rounding.js";

export interface PathBranch<End> {
  /** A lower bound, from every state that gets here. */
  readonly chance: number;
  /** For the far values of a draw: at least the expectation of `exp(rate * excess)` over them. */
  readonly surcharge?: number;
  readonly tree: PathTree<End>;
}

/** Every run takes one of the branches. `slack` is the probability that their chances leave open. */
export interface PathFork<End> {
  readonly branches: readonly PathBranch<End>[];
  readonly slack: number;
}

export type PathTree<End> = "violation" | "divergence" | { readonly end: End } | PathFork<End>;

export function forkOf<End>(branches: readonly PathBranch<End>[]): PathTree<End> {
  if (branches.length === 0) return "divergence";
  if (branches.length === 1 && !branches[0].surcharge) return branches[0].tree;
  const known = branches.reduce((sum, { chance }) => addDown(sum, chance), 0);
  return { branches, slack: Math.max(0, addUp(1, -known)) };
}

/** A fork of which nothing is known. */
export const anyOf = <End>(...trees: readonly (PathTree<End> | undefined)[]): PathTree<End> =>
  forkOf(trees.flatMap((tree) => (tree ? [{ chance: 0, tree }] : [])));

/** A fork by these probabilities. A branch that is impossible is not followed. */
export function forkBy<End>(chances: readonly RealExtent[], follow: (index: number) => PathTree<End>): PathTree<End> {
  return forkOf(
    chances.flatMap((chance, index) =>
      chance.high > 0 ? [{ chance: chance.clamped(RealExtent.UNIT).low, tree: follow(index) }] : [],
    ),
  );
}

/** What each way to end is worth. No worth is negative, and divergence is worth 0. */
export interface PathPayoff<End> {
  readonly violation: number;
  /** The worth is also multiplied by `exp(rate * excess)` for each draw. */
  readonly growsWithExcess?: boolean;
  atEnd(end: End): number;
}

/** An upper bound of the expected worth: the slack goes to the best branch. */
export function mostExpected<End>(tree: PathTree<End>, payoff: PathPayoff<End>): number {
  if (typeof tree === "string") return tree === "violation" ? payoff.violation : 0;
  if ("end" in tree) return payoff.atEnd(tree.end);
  let sum = 0;
  let best = 0;
  for (const { chance, surcharge, tree: rest } of tree.branches) {
    const worth = mostExpected(rest, payoff);
    sum = addUp(sum, multiplyUp(surcharge && payoff.growsWithExcess ? addUp(chance, surcharge) : chance, worth));
    best = Math.max(best, worth);
  }
  return addUp(sum, multiplyUp(tree.slack, best));
}
