import { lcm } from "../../algebra/numbers/integers.js";
import { Rational } from "../../algebra/numbers/rational.js";
import { checkedExponent } from "../../algebra/polynomials/monomial.js";
import { isOpen, type Piece } from "./piece.js";

type Summand = readonly [slot: number, coefficient: Rational];

const NO_TERMS: readonly Summand[] = [];

/** The value of an expression throughout one piece: a constant plus multiples of variables. */
export class AffineValue {
  static readonly ZERO = AffineValue.of(Rational.ZERO);
  static readonly ONE = AffineValue.of(Rational.ONE);

  private constructor(
    readonly constant: Rational,
    readonly terms: readonly Summand[],
  ) {}

  static of(constant: Rational): AffineValue {
    return new AffineValue(constant, NO_TERMS);
  }

  static integer(value: bigint): AffineValue {
    return AffineValue.of(Rational.of(value));
  }

  static slot(slot: number): AffineValue {
    return new AffineValue(Rational.ZERO, [[slot, Rational.ONE]]);
  }

  get isConstant(): boolean {
    return this.terms.length === 0;
  }

  get slots(): number[] {
    return this.terms.map(([slot]) => slot);
  }

  add(other: AffineValue): AffineValue {
    const constant = this.constant.add(other.constant);
    if (this.isConstant || other.isConstant)
      return new AffineValue(constant, this.isConstant ? other.terms : this.terms);
    const terms = new Map(this.terms);
    for (const [slot, coefficient] of other.terms) terms.set(slot, coefficient.add(terms.get(slot) ?? Rational.ZERO));
    return new AffineValue(
      constant,
      [...terms].filter(([, coefficient]) => !coefficient.isZero),
    );
  }

  subtract(other: AffineValue): AffineValue {
    return this.add(other.negate());
  }

  negate(): AffineValue {
    return this.times(Rational.ONE.negate());
  }

  times(factor: Rational): AffineValue {
    if (factor.isZero) return AffineValue.ZERO;
    const terms = this.terms.map(([slot, coefficient]): Summand => [slot, coefficient.multiply(factor)]);
    return new AffineValue(this.constant.multiply(factor), terms);
  }

  /** With the variables that have a single value in the piece folded into the constant. */
  on(piece: Piece): AffineValue {
    if (this.terms.every(([slot]) => isOpen(piece, slot))) return this;
    const closed = new AffineValue(
      this.constant,
      this.terms.filter(([slot]) => !isOpen(piece, slot)),
    );
    return new AffineValue(
      closed.atOffsets(piece),
      this.terms.filter(([slot]) => isOpen(piece, slot)),
    );
  }

  /** The value where every exponent of the piece's form is 0. */
  atOffsets(piece: Piece): Rational {
    return this.terms.reduce(
      (sum, [slot, coefficient]) => sum.add(coefficient.multiply(Rational.of(piece.state.get(slot)))),
      this.constant,
    );
  }

  /** The least positive integer whose product with this has only integers in it. */
  get denominator(): bigint {
    return this.terms.reduce((common, [, { denominator }]) => lcm(common, denominator), this.constant.denominator);
  }

  /** The coefficients, which must be integers. */
  get weights(): Map<number, number> {
    return new Map(this.terms.map(([slot, coefficient]) => [slot, checkedExponent(coefficient.numerator)]));
  }
}

export type ValueSink = (piece: Piece, value: AffineValue) => void;
