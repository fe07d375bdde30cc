/** The terms in which a distribution is described for bounds on moments. Their arithmetic does its own rounding. */

/** An operand whose size may depend on the state. */
export interface DrawOperand<Self> {
  times(other: Self): Self;
  over(other: Self): Self;
  /** 1 minus this. */
  complement(): Self;
}

/** A number that is known to lie in an interval. */
export interface DrawNumber<Self> extends DrawOperand<Self> {
  plus(other: Self | number): Self;
  minus(other: Self | number): Self;
  power(exponent: Self | number): Self;
  negated(): Self;
  exp(): Self;
  log(): Self;
  factorial(): Self;
  choose(count: Self): Self;
}

/** A constant, or the operand with this index. */
export type SupportEnd = number | { readonly operand: number };

interface CommonDrawFacts {
  /** A count or a rate is at least 0, and a probability is also at most 1. */
  readonly operands: readonly ("integer" | "count" | "rate" | "probability")[];
  readonly least: SupportEnd;
  /** The probability of a value `k` between the ends. */
  mass<Num extends DrawNumber<Num>>(operands: readonly Num[], k: Num): Num;
}

export interface FiniteDrawFacts extends CommonDrawFacts {
  readonly most: SupportEnd;
  massOfMost<Num extends DrawNumber<Num>>(operands: readonly Num[]): Num;
}

export interface EndlessDrawFacts extends CommonDrawFacts {
  /**
   * The draw minus `least` is stochastically at most some `Y` whose factorial moments obey
   * `Ex[Y (Y - 1) … (Y - k + 1)] <= mean (mean + spread) … (mean + (k - 1) spread)`.
   * A negative binomial distribution has equality, and so has a Poisson distribution, with no spread.
   */
  tail<Operand extends DrawOperand<Operand>>(operands: readonly Operand[]): { mean: Operand; spread?: Operand };
}

export type DrawFacts = FiniteDrawFacts | EndlessDrawFacts;
