import type Fraction from "fraction.js";
import { Enclosure } from "../../numbers/enclosures.js";
import { ONE } from "../../numbers/fractions.js";
import { isZero, type Real, scaledDown } from "../../numbers/reals.js";
import type { Quantity } from "../../states/values.js";

/** Where a chain is not solved exactly, probabilities are rounded down to multiples of `2^-SCALE`. */
export const SCALE = 128;
export const SCALED_ONE = 1n << BigInt(SCALE);

export interface Possibility {
  readonly value: Quantity;
  /** Absent if the probability is irrational or too long. */
  readonly exact?: Fraction;
  /** A lower bound of the probability, times `2^SCALE`. */
  readonly scaled: bigint;
  /** This and `tail`, the mass of the later outcomes, only steer the search. */
  readonly estimate: number;
  readonly tail: number;
}

/** Yields values with their probabilities, and returns whether it has left none out. */
export type Enumeration = Iterator<readonly [Quantity, Real], boolean>;

/** The outcomes of a draw, listed as far as they are asked for. */
export class Possibilities {
  readonly outcomes: Possibility[] = [];
  private upcoming: ReturnType<Enumeration["next"]>;
  private allExact = true;
  private unlisted = SCALED_ONE;

  constructor(
    private readonly enumeration: Enumeration,
    /** True if it is known from the start that no list of outcomes will be whole. */
    readonly endless = false,
    /** What listing one more outcome costs, counted in transitions. */
    readonly cost = 1,
  ) {
    this.upcoming = enumeration.next();
  }

  /** Are there more than `count` outcomes? */
  hasMoreThan(count: number): boolean {
    return count < this.outcomes.length || !this.upcoming.done;
  }

  /** Do the first `count` outcomes have exact probabilities that sum to 1? */
  isWholeAt(count: number): boolean {
    return !this.hasMoreThan(count) && this.upcoming.value === true && this.allExact;
  }

  /** Outcomes are asked for in order, and only if `hasMoreThan(index)`. */
  at(index: number): Possibility {
    if (index === this.outcomes.length && !this.upcoming.done) {
      const [value, probability] = this.upcoming.value;
      const exact = probability instanceof Enclosure ? undefined : probability;
      const rounded = scaledDown(probability, SCALE);
      const scaled = rounded > 0n ? rounded : 0n;
      this.allExact &&= exact !== undefined;
      this.unlisted -= scaled;
      const [estimate, tail] = [Number(scaled) / 2 ** SCALE, Number(this.unlisted) / 2 ** SCALE];
      this.outcomes.push({ value, exact, scaled, estimate, tail });
      // If the enumeration throws, it has ended, and this outcome must not be listed again.
      this.upcoming = { done: true, value: false };
      this.upcoming = this.enumeration.next();
    }
    return this.outcomes[index];
  }
}

/** An outcome that may be impossible must not be followed: it could raise an error that no run meets. */
export function isPossible({ exact, scaled }: Possibility): boolean {
  return scaled > 0n || (exact !== undefined && !isZero(exact));
}

function* all(outcomes: readonly (readonly [Quantity, Real])[]): Enumeration {
  for (const outcome of outcomes) if (!isZero(outcome[1])) yield outcome;
  return true;
}

export function listed(outcomes: readonly (readonly [Quantity, Real])[]): Possibilities {
  return new Possibilities(all(outcomes), false, 0);
}

export const CERTAIN = listed([[0, ONE]]);
