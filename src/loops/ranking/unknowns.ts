import { Affine } from "../../algebra/solving/affine.js";
import { GiveUp, nodesOf, type Path, type Tree } from "./tree.js";

/** An unknown that is drawn. Any other is an initial value, or is chosen by an adversary. */
export interface Noise {
  /** In terms of earlier unknowns. */
  readonly mean: Affine;
  /** Whether its distribution is the same in every state. */
  readonly isFixed: boolean;
  /** Whether it is fixed, and 0 with a positive probability. */
  readonly reachesZero: boolean;
  /** It is 0 with a probability of at least `c^trials`, for some fixed positive `c`. */
  readonly trials?: Affine;
}

const MAX_EXPECTATIONS = 64;

export class Unknowns {
  private readonly noise = new Map<number, Noise>();
  /** For each unknown, the draws that it may depend on. */
  private readonly sources: (readonly number[])[] = [];

  create(sources: readonly number[]): Affine {
    return Affine.unknown(this.sources.push(sources) - 1);
  }

  /** The path after the draw, with the draw as its value. */
  draw(path: Path, noise: Noise): Path & { value: Affine } {
    const index = this.sources.length;
    this.noise.set(index, noise);
    return { ...path, drawn: [...path.drawn, index], value: this.create(noise.isFixed ? [] : path.drawn) };
  }

  /** Once a test depends on a draw, its mean says nothing of either branch. It goes to the adversary. */
  forgetTested(tree: Tree): void {
    const read = nodesOf(tree).flatMap((node) => (node.kind === "test" ? node.reads : []));
    for (const index of read.flatMap((own) => [own, ...this.sources[own]])) this.noise.delete(index);
  }

  noiseOf(index: number): Noise | undefined {
    return this.noise.get(index);
  }

  meanOf(value: Affine): Affine {
    return value.substitute((index) => {
      const mean = this.noise.get(index)?.mean;
      return mean && this.meanOf(mean);
    });
  }
}

/** The expectation over a tree without exits is a mixture of these. There are several where weights are unknown. */
export function expectationsOf(tree: Tree, valueAt: (path: Path) => Affine): Affine[] {
  if (tree.kind === "exit") return [];
  if (tree.kind === "leaf") return [valueAt(tree.path)];
  if (tree.kind === "test") return tree.branches.flatMap(({ part }) => expectationsOf(part, valueAt));
  const parts = tree.branches.map(({ part }) => expectationsOf(part, valueAt));
  if (tree.branches.some(({ weight }) => !weight)) return parts.flat();
  return tree.branches.reduce(
    (sums, { weight }, i) => {
      if (sums.length * parts[i].length > MAX_EXPECTATIONS) throw new GiveUp();
      return sums.flatMap((sum) => parts[i].map((own) => sum.add(own, weight)));
    },
    [Affine.ZERO],
  );
}
