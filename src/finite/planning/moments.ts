/** The products of counters whose means are needed, and what a step that adds to the counters makes of them. */

import { NoClosedForm } from "../../algebra/control/failures.js";
import type { Powers } from "./polynomials.js";

/** The empty product, whose mean is the mass. */
export const MASS = 0;

const MAX_MOMENTS = 32;

export class Moments {
  /** Each comes after its divisors. */
  readonly powers: Powers[] = [];

  constructor(counters: number, wanted: readonly Powers[]) {
    for (const own of [Array.from({ length: counters }, () => 0), ...wanted]) this.add(own);
  }

  get count(): number {
    return this.powers.length;
  }

  numberOf(powers: Powers): number {
    return this.powers.findIndex((own) => own.every((power, index) => power === powers[index]));
  }

  /** By the binomial theorem, moment `m` after the step is the sum of `[m][k]` times moment `k` before it, for `k <= m`. */
  factorsFor(added: readonly number[]): bigint[][] {
    const factorOf = (after: Powers, before: Powers): bigint =>
      after.reduce(
        (product, power, index) =>
          before[index] > power
            ? 0n
            : product * choose(power, before[index]) * BigInt(added[index]) ** BigInt(power - before[index]),
        1n,
      );
    return this.powers.map((after, moment) => this.powers.slice(0, moment + 1).map((own) => factorOf(after, own)));
  }

  private add(powers: Powers): void {
    if (this.numberOf(powers) >= 0) return;
    for (const [index, power] of powers.entries()) if (power > 0) this.add(powers.with(index, power - 1));
    if (this.powers.push(powers) > MAX_MOMENTS) throw new NoClosedForm("the query needs too many moments");
  }
}

const choose = (all: number, some: number): bigint =>
  some === 0 ? 1n : (choose(all - 1, some - 1) * BigInt(all)) / BigInt(some);
