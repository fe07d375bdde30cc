/** Resolves the tests of a tree in every consistent way, so that only chance is left. */
import { charge } from "../../algebra/control/meter.js";
import type { Affine } from "../../algebra/solving/affine.js";
import { isFeasible } from "../../algebra/solving/simplex.js";
import { type Chance, GiveUp, type Tree } from "./tree.js";

/** Where all facts hold, the iteration can go as `tree` says. It has only chances and leaves. */
export interface IterationCase {
  readonly facts: readonly Affine[];
  readonly tree: Tree;
}

const MAX_VISITS = 6000;

/** The cases in which the loop surely goes on. One with an exit comes up only finitely often, so it needs no rank. */
export function lastingCases(root: Tree, initial: readonly Affine[]): IterationCase[] {
  let visits = 0;
  const resolve = (tree: Tree, facts: readonly Affine[]): IterationCase[] => {
    charge(4);
    if (++visits > MAX_VISITS) throw new GiveUp();
    if (tree.kind === "exit") return [];
    if (tree.kind === "leaf") return [{ facts, tree }];
    if (tree.kind === "test") {
      return tree.branches.flatMap((branch) => {
        const all = [...facts, ...branch.facts];
        return tree.branches.length === 1 || isFeasible(all) ? resolve(branch.part, all) : [];
      });
    }
    let partial = [{ facts, branches: [] as Chance<Tree>[] }];
    for (const { weight, part } of tree.branches) {
      partial = partial.flatMap((before) =>
        resolve(part, before.facts).map((own) => ({
          facts: own.facts,
          branches: [...before.branches, { weight, part: own.tree }],
        })),
      );
    }
    return partial.map((own) => ({ facts: own.facts, tree: { kind: "chance", branches: own.branches } }));
  };
  return resolve(root, initial);
}
