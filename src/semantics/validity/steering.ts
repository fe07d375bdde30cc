/** The decisions of one run that looks for an error. They favour what bounds cut off: far values and long streaks. */
import type { Block, Expression } from "../../language/tree.js";
import { childrenOf, expressionsOf } from "../../language/walk.js";
import { statementsIn } from "../analysis/effects.js";

const SWEPT_VALUES = 260;
const FAR_VALUES = [1000n, 10n ** 4n, 10n ** 6n];
const MAX_CONSTANTS = 64;

/** The sizes that runs aim for: next to the numbers in the text, far beyond them, and every small one. */
export function targetsFor(block: Block, queries: readonly Expression[]): bigint[] {
  const numbers = new Set<bigint>();
  const visit = (node: Expression): void => {
    if (node.kind === "number") numbers.add(node.numerator).add(node.denominator);
    if (node.kind === "binary" && node.left.kind === "number" && node.right.kind === "number") {
      const [left, right] = [node.left.numerator, node.right.numerator];
      if (node.operator === "*") numbers.add(left * right);
      if (node.operator === "^" && right <= 64n) numbers.add(left ** right);
    }
    if (node.kind === "call") visit(node.callee.result);
    childrenOf(node).forEach(visit);
  };
  [...statementsIn(block).flatMap(expressionsOf), ...queries].forEach(visit);
  const largest = [...numbers].sort((left, right) => Number(right - left)).slice(0, MAX_CONSTANTS);
  const near = largest.flatMap((own) => [own + 1n, own, 2n * own + 2n, own > 0n ? own - 1n : 0n]);
  return [...new Set([...near, ...Array.from({ length: SWEPT_VALUES }, (_, i) => BigInt(i)), ...FAR_VALUES])];
}

export class Steering {
  private readonly streaks = new Map<object, { readonly side: boolean; left: bigint }>();
  /** In most runs, all choices at one place go the same way for a long time. */
  private readonly isStubborn: boolean;

  /** The same seed gives the same run, so that an answer can be repeated. */
  constructor(
    private readonly target: bigint,
    private seed: number,
  ) {
    this.isStubborn = this.below(4) > 0;
  }

  below(bound: number): number {
    this.seed = (this.seed + 0x9e3779b9) | 0;
    const mixed = Math.imul(this.seed ^ (this.seed >>> 16), 0x21f0aaad);
    const twice = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((twice ^ (twice >>> 15)) >>> 0) % bound;
  }

  /** A value from `low` on, and up to `high` if there is one. */
  value(place: object, low: bigint, high?: bigint): bigint {
    const size = this.side(place) ? this.target : low + BigInt(this.below(2) * this.below(4));
    const value = high !== undefined && size > high && !this.isStubborn ? low + (size % (high - low + 1n)) : size;
    return value < low ? low : high !== undefined && value > high ? high : value;
  }

  side(place: object): boolean {
    if (!this.isStubborn) return this.below(2) === 0;
    const streak = this.streaks.get(place) ?? { side: this.below(2) === 0, left: this.target };
    this.streaks.set(place, streak);
    streak.left--;
    return streak.left >= 0n ? streak.side : streak.left === -1n ? !streak.side : this.below(2) === 0;
  }
}
