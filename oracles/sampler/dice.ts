/** Random draws, each by the experiment that defines it rather than by its mass function. */
import seedrandom from "seedrandom";
import { CredipError } from "../../src/language/errors.js";
import type { Distribution, Position } from "../../src/language/tree.js";
import {
  calculate,
  isWhole,
  order,
  type Rational,
  rational,
  ratioOf,
  toDouble,
  toNatural,
  UNFINISHED,
} from "./numbers.js";

/** A trial inside one draw is this much of a step. */
const TRIAL = 1 / 8;

/** The randomness of a sample, and the steps that its current run has left. */
export class Dice {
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

export type Roll = (dice: Dice) => Rational;

/** The floor of an exponential waiting time. Where a double would lose low bits, they are drawn one by one. */
function failures(dice: Dice, rate: number): Rational {
  if (rate > 2 ** -20) return Math.floor(dice.exponential() / rate);
  dice.spend(TRIAL);
  const lowestBit = dice.uniform() < 1 / (1 + Math.exp(rate)) ? 1 : 0;
  if (rate === 0) throw UNFINISHED;
  return calculate("+", calculate("*", failures(dice, 2 * rate), 2), lowestBit);
}

function successes(dice: Dice, trials: number, p: number): number {
  dice.spend(trials * TRIAL);
  let count = 0;
  for (let trial = 0; trial < trials; trial++) if (dice.uniform() < p) count++;
  return count;
}

function arrivals(dice: Dice, rate: number): number {
  let count = 0;
  for (let time = dice.exponential(); time < rate; time += dice.exponential()) {
    dice.spend(TRIAL);
    count++;
  }
  return count;
}

/** Kemp's mixture: one more than a geometric draw whose success probability is `(1 - p)^u`. */
function logarithmic(dice: Dice, logOfComplement: number): Rational {
  const success = Math.exp(logOfComplement * dice.uniform());
  return calculate("+", failures(dice, -Math.log1p(-success)), 1);
}

export function probabilityOf(p: Rational, at?: Position): number {
  if (order(p, 0) < 0 || order(p, 1) > 0) throw new CredipError("domain", "A probability must lie in [0, 1].", at);
  return toDouble(p);
}

/** Checks the operands once, for any number of draws. */
export function rollOf(distribution: Distribution, [a, b]: readonly Rational[], at?: Position): Roll {
  const refuse = (needs: string): CredipError => new CredipError("domain", `${distribution} needs ${needs}.`, at);
  switch (distribution) {
    case "bernoulli": {
      const p = probabilityOf(a, at);
      return (dice) => (dice.uniform() < p ? 1 : 0);
    }
    case "binomial": {
      const [trials, p] = [toDouble(toNatural(a, at)), probabilityOf(b, at)];
      return (dice) => successes(dice, trials, p);
    }
    case "unif": {
      if (!isWhole(a) || !isWhole(b) || order(a, b) > 0) throw refuse("two integers, the smaller first");
      const count = calculate("+", calculate("-", b, a), 1);
      return (dice) => calculate("+", a, dice.below(count));
    }
    case "geometric": {
      if (order(a, 0) <= 0 || order(a, 1) > 0) throw refuse("a probability in (0, 1]");
      const rate = -Math.log1p(-toDouble(a));
      return (dice) => failures(dice, rate);
    }
    case "poisson": {
      if (order(a, 0) < 0) throw refuse("a rate of at least 0");
      const rate = toDouble(a);
      return (dice) => arrivals(dice, rate);
    }
    case "logdist": {
      if (order(a, 0) <= 0 || order(a, 1) >= 0) throw refuse("a probability in (0, 1)");
      const logOfComplement = Math.log(toDouble(calculate("-", 1, a)));
      return (dice) => logarithmic(dice, logOfComplement);
    }
  }
}
