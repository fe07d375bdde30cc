/** For each named distribution: its law at given operands, and what can be said where those are only known to lie in ranges. */

import type { Distribution } from "../../language/tree.js";
import { atanhRest, LOG_ROUNDINGS, log, timesExp } from "../numbers/elementary.js";
import {
  boundedBy,
  type Growth,
  growthOfCount,
  growthOfGamma,
  growthOfProduct,
  growthOfSum,
} from "../numbers/growth.js";
import { Mass } from "../numbers/mass.js";
import { newEntries, write } from "../numbers/masses.js";
import { Law, ROW_EXPONENT, type Row, type Span } from "./law.js";
import { certain, ListedLaw } from "./listed.js";
import { binomialMass, poissonMass } from "./saddle.js";
import { type Shape, UnimodalLaw } from "./unimodal.js";

/** A number that is not negative, and 1 less it, each with one rounding. A count is exact. */
export interface Operand {
  readonly value: number;
  readonly complement: number;
}

/** The upper end may be infinite. For a single number, the two are the same object. */
export interface OperandRange {
  readonly low: Operand;
  readonly high: Operand;
}

export type OperandKind = "count" | "rate" | "probability" | "success" | "proper";

export interface Family {
  /** Families with the same name are the same. */
  readonly name: string;
  readonly kinds: readonly OperandKind[];
  lawAt(operands: readonly Operand[], tail: number): Law;
  /** Holds every value that can be drawn. */
  supportIn(ranges: readonly OperandRange[]): Span;
  /** Operands at which each value is exceeded no more often than at any others in the ranges. */
  smallest?(ranges: readonly OperandRange[]): readonly Operand[];
  /** Where only the operand `index` varies: values of it, one of which makes `value` likeliest once it is kept in its range. */
  likeliest?(value: number, index: number, operands: readonly Operand[]): readonly Operand[];
  growth(operands: readonly Growth[], ranges: readonly OperandRange[]): Growth;
}

export const quotient = (numerator: number, denominator: number): Operand => ({
  value: numerator / denominator,
  complement: (denominator - numerator) / denominator,
});

const NATURALS: Span = { first: 0, last: Infinity };

export const lowEnds = (ranges: readonly OperandRange[]): Operand[] => ranges.map(({ low }) => low);

/** A rounded quotient is within 1 of the true one, so these hold its floor and the next. */
const countsAround = (middle: number): Operand[] =>
  [-1, 0, 1, 2].map((offset) => quotient(Math.max(0, Math.floor(middle) + offset), 1));

const bernoulli: Family = {
  name: "bernoulli",
  kinds: ["probability"],
  lawAt: ([{ value, complement }]) =>
    value === 0 || complement === 0
      ? certain(value)
      : new ListedLaw([
          [0, Mass.near(complement, 1)],
          [1, Mass.near(value, 1)],
        ]),
  supportIn: () => ({ first: 0, last: 1 }),
  likeliest: (value) => [quotient(Math.min(value, 1), 1)],
  growth: () => boundedBy(1),
};

const binomial: Family = {
  name: "binomial",
  kinds: ["count", "probability"],
  lawAt(operands, tail) {
    const trials = operands[0].value;
    const { value: success, complement: failure } = operands[1];
    if (trials === 0 || success === 0 || failure === 0) return certain(failure === 0 ? trials : 0);
    const shape: Shape = {
      support: { first: 0, last: trials },
      mode: (trials + 1) * success,
      massAt: (value: number) => binomialMass(value, trials - value, success, failure),
      offset: trials,
      slope: -1,
      factor: success / failure,
      roundings: 6,
    };
    return new UnimodalLaw(shape, tail);
  },
  smallest: lowEnds,
  supportIn: ([trials]) => ({ first: 0, last: trials.high.value }),
  likeliest: (value, index, [trials, success]) =>
    index === 0
      ? countsAround(success.value === 0 ? 0 : value / success.value)
      : [quotient(Math.min(value, trials.value), Math.max(trials.value, 1))],
  growth([trials], [, success]) {
    const thinned = growthOfCount(growthOfProduct(trials, boundedBy(success.high.value)));
    return thinned.size < trials.size ? thinned : trials;
  },
};

const poisson: Family = {
  name: "poisson",
  kinds: ["rate"],
  lawAt([{ value: rate }], tail) {
    if (rate === 0) return certain(0);
    const shape: Shape = {
      support: NATURALS,
      mode: rate,
      massAt: (value: number) => poissonMass(value, rate),
      offset: 1,
      slope: 0,
      factor: rate,
      roundings: 4,
    };
    return new UnimodalLaw(shape, tail);
  },
  supportIn: () => NATURALS,
  smallest: lowEnds,
  likeliest: (value) => [quotient(value, 1)],
  growth: ([rate]) => growthOfCount(rate),
};

const negbinomial: Family = {
  name: "negbinomial",
  kinds: ["count", "success"],
  lawAt([{ value: successes }, { value: success, complement: failure }], tail) {
    if (successes === 0 || failure === 0) return certain(0);
    const shape: Shape = {
      support: NATURALS,
      mode: ((successes - 1) * failure) / success,
      massAt: (value: number) =>
        successes === 1 && value === 0
          ? Mass.near(success, 1)
          : binomialMass(successes, value, success, failure).times(Mass.near(successes / (successes + value), 1)),
      offset: successes,
      slope: 1,
      factor: failure,
      roundings: successes === 1 ? 2 : 4,
    };
    return new UnimodalLaw(shape, tail);
  },
  supportIn: () => NATURALS,
  smallest: ([successes, success]) => [successes.low, success.high],
  likeliest: (value, index, [successes, { value: success, complement: failure }]) =>
    index === 0
      ? countsAround(failure === 0 ? 0 : (value * success) / failure)
      : [successes.value === 0 ? quotient(1, 1) : quotient(successes.value, successes.value + value)],
  // It is a Poisson draw whose rate is a gamma variable times the odds of a failure.
  growth: ([successes], [, { low }]) =>
    growthOfCount(growthOfProduct(growthOfGamma(successes), boundedBy(low.complement / low.value))),
};

const logdist: Family = {
  name: "logdist",
  kinds: ["proper"],
  lawAt([{ value: base, complement }], tail) {
    const v = base / (1 + complement);
    const norm = v < 1 / 4 ? 2 * (v + v * (v * v) * atanhRest(v * v)) : -log(complement);
    const massAt = (value: number): Mass => {
      const power = (value - 1) * log(base);
      return timesExp(base / (value * norm), power, value - (LOG_ROUNDINGS + 1) * power + LOG_ROUNDINGS + 6);
    };
    const shape: Shape = {
      support: { first: 1, last: Infinity },
      mode: 1,
      massAt,
      offset: 0,
      slope: 1,
      factor: base,
      roundings: 4,
    };
    return new UnimodalLaw(shape, tail);
  },
  supportIn: () => ({ first: 1, last: Infinity }),
  // Its ratios are below those of a geometric draw that starts at 1.
  growth: (_, [{ high }]) =>
    growthOfSum(
      boundedBy(1),
      growthOfCount(growthOfProduct(growthOfGamma(boundedBy(1)), boundedBy(high.value / high.complement))),
    ),
};

class UniformLaw extends Law {
  constructor(private readonly last: number) {
    super(0);
  }

  override massAt(value: number): Mass {
    return this.shareOf(Number(value >= 0 && value <= this.last));
  }

  override atMost(value: number): Mass {
    return this.shareOf(value + 1);
  }

  override atLeast(value: number): Mass {
    return this.shareOf(this.last - value + 1);
  }

  private shareOf(count: number): Mass {
    return count <= 0 ? Mass.ZERO : count > this.last ? Mass.ONE : Mass.near(count / (this.last + 1), 1);
  }

  protected list(): Row {
    const entries = newEntries(this.last + 1);
    write(entries, 0, this.shareOf(1), ROW_EXPONENT);
    for (let index = 2; index < entries.length; index++) entries[index] = entries[index - 2];
    return { start: 0, entries, before: 0, after: 0, stray: 0, support: { first: 0, last: this.last } };
  }
}

/** From 0 to its one operand. */
const unif: Family = {
  name: "unif",
  kinds: ["count"],
  lawAt: ([last]) => new UniformLaw(last.value),
  supportIn: ([last]) => ({ first: 0, last: last.high.value }),
  likeliest: (value) => [quotient(value, 1)],
  growth: ([last]) => last,
};

/** A geometric draw is a `negbinomial` one with one success. */
export const FAMILIES: Readonly<Record<Exclude<Distribution, "geometric">, Family>> = {
  bernoulli,
  binomial,
  poisson,
  negbinomial,
  logdist,
  unif,
};
