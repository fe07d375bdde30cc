import seedrandom from "seedrandom";
import { type Rational, rational, ratioOf, UNFINISHED } from "./numbers.js";

/** The randomness of a sample, and the steps that its current run has left. */
export class Randomness {
  steps = 0;
  throws = 0;
  private readonly generator: seedrandom.PRNG;

  constructor(seed: string) {
    this.generator = seedrandom.alea(seed);
  }

  /** Uniform in [0, 1), with 53 random bits. */
  uniform(): number {
    this.throws++;
    return this.generator.double();
  }

  spend(steps: number): void {
    this.steps -= steps;
    if (this.steps < 0) throw UNFINISHED;
  }

  exponential(): number {
    return -Math.log1p(-this.uniform());
  }

  /** Uniform on `0 … count - 1`, by rejection. */
  below(count: Rational): Rational {
    if (typeof count === "number" && count < 2 ** 16) return Math.floor(this.uniform() * count);
    const [bound] = ratioOf(count);
    const bits = bound.toString(2).length;
    for (;;) {
      let integer = 0n;
      for (let filled = 0; filled < bits; filled += 32)
        integer = (integer << 32n) | BigInt(Math.floor(this.uniform() * 2 ** 32));
      integer = BigInt.asUintN(bits, integer);
      if (integer < bound) return rational(integer);
    }
  }
}
