/** The two kinds of number in which the transitions of a reduced chain are found. */
import type Fraction from "fraction.js";
import type { Exact } from "../../chain/arithmetic.js";
import { approximate, ONE, ZERO } from "../../numbers/fractions.js";
import { Irreducible } from "./limits.js";
import { withRoom } from "./room.js";

/** A list of sums, each of which starts at 0. */
export interface Sums<Weight> {
  add(index: number, weight: Weight): void;
  at(index: number): Weight;
  /** `count` is at least the number of sums in use. */
  clear(count: number): void;
}

export interface Weights<Weight> {
  readonly one: Weight;
  of(probability: Fraction): Weight;
  times(a: Weight, b: Weight): Weight;
  sums(): Sums<Weight>;
}

/** Twice the relative error of one operation on doubles. Errors are counted in this unit. */
export const UNIT = 2 ** -52;
/** Far enough above the subnormal doubles that errors stay relative. */
export const TINY = 1e-280;

/** Each sum keeps what its additions rounded off. Of `n` terms that are not negative, it errs by `1/2 + n^2 UNIT` units. */
export class DoubleSums implements Sums<number> {
  private parts: Float64Array;

  constructor(count = 4) {
    this.parts = new Float64Array(2 * count);
  }

  add(index: number, weight: number): void {
    if (2 * index >= this.parts.length) this.parts = withRoom(this.parts, 2 * index + 2);
    const old = this.parts[2 * index];
    const sum = old + weight;
    this.parts[2 * index] = sum;
    if (sum < Infinity) this.parts[2 * index + 1] += old > weight ? old - sum + weight : weight - sum + old;
  }

  at(index: number): number {
    return this.parts[2 * index] + this.parts[2 * index + 1];
  }

  clear(count: number): void {
    this.parts.fill(0, 0, 2 * count);
  }
}

/** `of` rounds three times and `times` once, which makes two units. */
export const DOUBLES: Weights<number> = {
  one: 1,
  of: approximate,
  times(a, b) {
    if (a * b >= TINY) return a * b;
    throw new Irreducible("A transition is too unlikely for floating point.");
  },
  sums: () => new DoubleSums(),
};

export function fractionsIn(numbers: Exact): Weights<Fraction> {
  return {
    one: ONE,
    of: (probability) => probability,
    times: (a, b) => numbers.times(a, b),
    sums() {
      const sums: Fraction[] = [];
      return {
        add(index, weight) {
          sums[index] = sums[index] ? numbers.plus(sums[index], weight) : weight;
        },
        at: (index) => sums[index] ?? ZERO,
        clear() {
          sums.length = 0;
        },
      };
    },
  };
}
