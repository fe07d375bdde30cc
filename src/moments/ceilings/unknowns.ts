/** Unknown natural numbers, and the signs of polynomials in them. An open sign asks for the cases to be split. */

import { Form } from "../../algebra/forms/form.js";
import { Rational } from "../../algebra/numbers/rational.js";
import { powersOf } from "../../algebra/polynomials/monomial.js";
import { newVariable } from "../../algebra/polynomials/symbols.js";
import { degreeOf, termsOf } from "../system/polynomials.js";

export interface Unknown {
  /** One of the `state` is known at the start of a round, a `drawn` one has moments, and any `other` is an adversary's. */
  readonly origin: "state" | "drawn" | "other";
  readonly most?: bigint;
  /** How many of its least values may still become cases of their own. */
  readonly splits: bigint;
}

/** Asks whoever made the unknown to tell the values below `at` from the others. */
export class Split {
  constructor(
    readonly symbol: number,
    readonly at: bigint,
  ) {}
}

/** Asks to tell `larger >= smaller + gap` from the opposite. The gap is 0 or 1. */
export class Order {
  constructor(
    readonly larger: number,
    readonly smaller: number,
    readonly gap: bigint,
  ) {}
}

export const MAX_DRAWN_CASES = 24n;

/** Where a draw and another unknown pull opposite ways, only this many of its values become cases. */
const PEELED = 3n;

/** A range up to this is taken apart value by value if nothing else decides. */
const SHORT = 8n;

interface Summand {
  readonly coefficient: Rational;
  readonly symbols: readonly number[];
  readonly isLinear: boolean;
  /** Its value when every unknown is at its largest. */
  readonly extreme: Rational | undefined;
}

export class Unknowns {
  /** Once a place has many regions, open signs go to the adversary. */
  splitsState = true;
  private readonly bySymbol = new Map<number, Unknown>();

  create(unknown: Unknown): number {
    const symbol = newVariable(unknown.origin);
    this.bySymbol.set(symbol, unknown);
    return symbol;
  }

  get(symbol: number): Unknown {
    return this.bySymbol.get(symbol) as Unknown;
  }

  /** Whether the polynomial is at least 0 for all values, or for none. It may throw a `Split` or an `Order`. */
  isAtLeastZero(polynomial: Form): boolean | undefined {
    if (polynomial.isRational) return polynomial.scale.sign >= 0;
    const terms = termsOf(polynomial);
    const constant = terms[0][0].length === 0 ? terms[0][1].scale : Rational.ZERO;
    const summands = terms
      .filter(([monomial]) => monomial.length > 0)
      .map(([monomial, { scale }]): Summand => {
        const powers = powersOf(monomial);
        const isBounded = powers.every(([symbol]) => this.get(symbol).most !== undefined);
        const most = isBounded && powers.reduce((all, [own, k]) => all * (this.get(own).most ?? 0n) ** BigInt(k), 1n);
        const extreme = most === false ? undefined : scale.multiply(Rational.of(most));
        return { coefficient: scale, symbols: powers.map(([own]) => own), isLinear: degreeOf(monomial) === 1, extreme };
      });
    const [falling, rising] = [-1, 1].map((sign) => summands.filter(({ coefficient }) => coefficient.sign === sign));
    const endOf = (side: Summand[]): Rational | undefined =>
      side.reduce<Rational | undefined>((sum, { extreme }) => sum && extreme?.add(sum), constant);
    const [low, high] = [endOf(falling), endOf(rising)];
    if (low && low.sign >= 0) return true;
    if (high && high.sign < 0) return false;

    // From some value on, one unknown settles the sign alone.
    const stepsOf = (own: Summand, end: Rational): Rational => end.divide(own.coefficient).negate();
    for (const own of low ? rising : []) this.offer(own, own.isLinear ? stepsOf(own, low as Rational).ceiling() : 1n);
    for (const own of high ? falling : [])
      this.offer(own, own.isLinear ? stepsOf(own, high as Rational).floor() + 1n : 1n);
    if (summands.length === 2 && rising.length === 1 && !low && !high) this.offerOrder(rising[0], falling[0], constant);
    for (const symbol of polynomial.variables) {
      const { origin, most, splits } = this.get(symbol);
      const isShort = most !== undefined && most <= SHORT;
      if (isShort || (origin === "drawn" && splits > MAX_DRAWN_CASES - PEELED)) this.split(symbol, 1n);
    }
    return undefined;
  }

  private offer({ symbols, isLinear }: Summand, at: bigint): void {
    for (const symbol of symbols) {
      // Peeling a product decides only a small threshold, so it must come to an end.
      if (isLinear || this.get(symbol).splits > MAX_DRAWN_CASES - SHORT) this.split(symbol, at);
    }
  }

  private split(symbol: number, at: bigint): void {
    const { origin, most, splits } = this.get(symbol);
    const isAllowed = origin === "state" ? this.splitsState : origin === "drawn" && at <= splits;
    if (isAllowed && at <= (most ?? at)) throw new Split(symbol, at);
  }

  private offerOrder(rising: Summand, falling: Summand, constant: Rational): void {
    const [[larger], [smaller]] = [rising.symbols, falling.symbols];
    const isOfState = [larger, smaller].every((symbol) => this.get(symbol).origin === "state");
    const isDifference = rising.isLinear && falling.isLinear && rising.coefficient.add(falling.coefficient).isZero;
    if (!this.splitsState || !isOfState || !isDifference) return;
    const gap = constant.negate().divide(rising.coefficient).ceiling();
    if (gap < 0n) throw new Split(smaller, -gap);
    throw gap > 1n ? new Split(larger, gap - 1n) : new Order(larger, smaller, gap);
  }

  /** An unknown with the values from 0 to `most`, or just 0. */
  valueUpTo(origin: Unknown["origin"], most: bigint | undefined, splits: bigint): Form {
    return most === 0n ? Form.ZERO : Form.symbol(this.create({ origin, most, splits }));
  }
}
