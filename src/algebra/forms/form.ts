import { Singular } from "../control/failures.js";
import { charge } from "../control/meter.js";
import { productCost } from "../numbers/integers.js";
import { Rational } from "../numbers/rational.js";
import { checkedExponent, type Monomial } from "../polynomials/monomial.js";
import { Polynomial } from "../polynomials/polynomial.js";
import {
  type Compound,
  describeSymbol,
  hasGenerators,
  indeterminatesOf,
  isVariable,
  unionOf,
} from "../polynomials/symbols.js";
import {
  commonDenominator,
  type Denominator,
  denominatorOf,
  excess,
  expandDenominator,
  multiplyDenominators,
  NO_DENOMINATOR,
} from "./denominator.js";

const NO_SYMBOLS: readonly number[] = [];

/**
 * A closed form: `scale * numerator / denominator`, in variables, parameters and generators.
 * The numerator is primitive. Arithmetic does not cancel; `cancel` and `reduce` do, when a caller wants it.
 */
export class Form {
  static readonly ZERO = new Form(Rational.ZERO, Polynomial.ONE, NO_DENOMINATOR);
  static readonly ONE = new Form(Rational.ONE, Polynomial.ONE, NO_DENOMINATOR);

  private knownIndeterminates: readonly number[] | undefined = undefined;
  private knownVariables: readonly number[] | undefined = undefined;

  private constructor(
    readonly scale: Rational,
    readonly numerator: Polynomial,
    readonly denominator: Denominator,
  ) {}

  static rational(value: Rational): Form {
    return value.isZero ? Form.ZERO : new Form(value, Polynomial.ONE, NO_DENOMINATOR);
  }

  static integer(value: bigint | number): Form {
    return Form.rational(Rational.of(BigInt(value)));
  }

  /** The exponent may be negative. */
  static symbol(symbol: number, exponent: number = 1): Form {
    return exponent < 0 ? Form.symbol(symbol, -exponent).inverse() : Form.of(Polynomial.symbol(symbol, exponent));
  }

  static monomial(monomial: Monomial): Form {
    return Form.of(new Polynomial([{ monomial, coefficient: 1n }]));
  }

  static of(numerator: Polynomial, scale: Rational = Rational.ONE, denominator: Denominator = NO_DENOMINATOR): Form {
    if (numerator.isZero || scale.isZero) return Form.ZERO;
    charge(2);
    const content = numerator.content();
    return Form.ofPrimitive(numerator.over(content), scale.multiply(Rational.of(content)), denominator);
  }

  /** Merging exponentials reorders the terms, so the first may have become negative. */
  private static ofPrimitive(numerator: Polynomial, scale: Rational, denominator: Denominator): Form {
    if (numerator.terms[0].coefficient < 0n) return Form.ofPrimitive(numerator.times(-1n), scale.negate(), denominator);
    if (numerator.isConstant) return new Form(scale, Polynomial.ONE, denominator);
    const rewritten = relationsIn(numerator)?.apply(numerator, scale, denominator);
    return rewritten ?? new Form(scale, numerator, denominator);
  }

  /** Brings all summands to one denominator at once, which is far cheaper than adding them in turn. */
  static sum(summands: readonly Form[]): Form {
    const forms = summands.filter((form) => !form.isZero);
    if (forms.length <= 1) return forms[0] ?? Form.ZERO;
    charge(4 * forms.length);
    const unit = Rational.commonUnit(forms.map((form) => form.scale));
    const below = unit.denominator;
    charge(forms.length * productCost(unit.words, unit.words / 4));
    if (forms.every((form) => form.isRational)) {
      const total = forms.reduce((sum, { scale }) => sum + scale.numerator * (below / scale.denominator), 0n);
      return Form.rational(unit.multiply(Rational.of(total)));
    }
    const denominator = forms.reduce((common, form) => commonDenominator(common, form.denominator), NO_DENOMINATOR);
    const numerator = Polynomial.sum(forms.length, (i) => {
      const { scale, numerator: own, denominator: ownDenominator } = forms[i];
      const widened = timesExpanded(own, excess(denominator, ownDenominator));
      return widened.times(scale.numerator * (below / scale.denominator));
    });
    if (numerator.isZero) return Form.ZERO;
    const content = numerator.content();
    return Form.ofPrimitive(numerator.over(content), unit.multiply(Rational.of(content)), denominator);
  }

  static product(factors: readonly Form[]): Form {
    return factors.reduce((product, factor) => product.multiply(factor), Form.ONE);
  }

  get isZero(): boolean {
    return this.scale.isZero;
  }

  /** Whether the form is just its `scale`. */
  get isRational(): boolean {
    return this.numerator === Polynomial.ONE && this.denominator.length === 0;
  }

  get isOne(): boolean {
    return this.isRational && this.scale.isOne;
  }

  /** The variables and parameters that it mentions, also inside generators; ascending. */
  get indeterminates(): readonly number[] {
    if (this.isRational) return NO_SYMBOLS;
    this.knownIndeterminates ??= unionOf([
      indeterminatesOf(this.numerator),
      ...this.denominator.map((power) => power.factor.indeterminates),
    ]);
    return this.knownIndeterminates;
  }

  get variables(): readonly number[] {
    if (this.isRational) return NO_SYMBOLS;
    this.knownVariables ??= this.indeterminates.filter(isVariable);
    return this.knownVariables;
  }

  get hasParameters(): boolean {
    return this.variables.length < this.indeterminates.length;
  }

  /** Whether it is one real number, rational or not. */
  get isNumber(): boolean {
    return this.indeterminates.length === 0;
  }

  /** The numerator, then the factors of the denominator. */
  get polynomials(): Polynomial[] {
    return [this.numerator, ...this.denominator.map((power) => power.factor.polynomial)];
  }

  dependsOn(indeterminate: number): boolean {
    return this.indeterminates.includes(indeterminate);
  }

  times(factor: Rational): Form {
    return factor.isOne ? this : this.withScale(this.scale.multiply(factor));
  }

  withScale(scale: Rational): Form {
    if (scale.isZero) return Form.ZERO;
    const form = new Form(scale, this.numerator, this.denominator);
    form.knownIndeterminates = this.knownIndeterminates;
    form.knownVariables = this.knownVariables;
    return form;
  }

  negate(): Form {
    return this.withScale(this.scale.negate());
  }

  /** `1 - this`. */
  complement(): Form {
    return this.isRational ? Form.rational(this.scale.complement()) : Form.ONE.subtract(this);
  }

  add(other: Form): Form {
    if (this.isZero || other.isZero) return this.isZero ? other : this;
    if (this.numerator === other.numerator && this.denominator === other.denominator) {
      return this.withScale(this.scale.add(other.scale));
    }
    return Form.sum([this, other]);
  }

  subtract(other: Form): Form {
    return this.add(other.negate());
  }

  multiply(other: Form): Form {
    if (other.isRational) return this.times(other.scale);
    if (this.isRational) return other.times(this.scale);
    charge(4);
    return Form.ofPrimitive(
      productOf(this.numerator, other.numerator),
      this.scale.multiply(other.scale),
      multiplyDenominators(this.denominator, other.denominator),
    );
  }

  inverse(): Form {
    if (this.isZero) throw new Singular("division by zero");
    if (this.isRational) return Form.rational(this.scale.inverse());
    const flipped = Form.ofPrimitive(
      timesExpanded(Polynomial.ONE, this.denominator),
      this.scale.inverse(),
      NO_DENOMINATOR,
    );
    const relations = relationsIn(this.numerator);
    if (relations) return flipped.multiply(relations.invert(this.numerator));
    return flipped.multiply(new Form(Rational.ONE, Polynomial.ONE, denominatorOf(this.numerator)));
  }

  divide(other: Form): Form {
    if (other.isRational) return this.times(other.scale.inverse());
    const own = Form.of(this.numerator, this.scale, excess(this.denominator, other.denominator));
    const divisor = new Form(other.scale, other.numerator, excess(other.denominator, this.denominator));
    return own.multiply(divisor.inverse());
  }

  power(exponent: number): Form {
    if (exponent < 0) return this.inverse().power(-exponent);
    if (exponent <= 1) return exponent === 0 ? Form.ONE : this;
    if (this.isZero) return this;
    const denominator = this.denominator.map((power) => ({
      factor: power.factor,
      exponent: checkedExponent(power.exponent * exponent),
    }));
    const numerator = productInRing([this.numerator], [exponent]) ?? this.numerator.power(exponent);
    return Form.ofPrimitive(numerator, this.scale.power(BigInt(exponent)), denominator);
  }

  equals(other: Form): boolean {
    return this.subtract(other).isZero;
  }
}

/**
 * A function of a closed form, which polynomials treat as one more symbol. It carries its own behaviour, so that
 * arithmetic and substitution need not import the functions, which are built on them.
 */
export class Generator implements Compound {
  constructor(
    readonly kind: Compound["kind"],
    readonly argument: Form,
    /** 2 for a square root; 1 for `exp` and `log`. */
    readonly degree: number,
    /** The same function of another argument, in normal form. */
    readonly applyTo: (argument: Form) => Form,
    readonly relations: Relations,
  ) {}
}

/** The identities between generators. They involve several at once, so all generators carry the same ones. */
export interface Relations {
  /** The form after `root(a)^n = a` and `exp(a) exp(b) = exp(a + b)`, or nothing if neither changes it. */
  apply(numerator: Polynomial, scale: Rational, denominator: Denominator): Form | undefined;
  /** One over a primitive polynomial. Exponentials and roots that divide it move to the numerator. */
  invert(polynomial: Polynomial): Form;
  ringOf(polynomials: readonly Polynomial[]): ExponentialRing | undefined;
}

/** Polynomials whose exponentials are written as powers of common bases. */
export interface ExponentialRing {
  /** In the order given. Each lacks an exponential factor, so that no power is negative. */
  readonly lifted: readonly Polynomial[];
  /** Back to exponentials, times the factor that each of `lifted` lacks, to the power given for it. */
  lower(polynomial: Polynomial, multiplicities: readonly number[]): Polynomial;
}

export const isExponential = (symbol: number): boolean => generatorOf(symbol)?.kind === "exp";

export const hasExponentials = (polynomial: Polynomial): boolean =>
  hasGenerators(polynomial) && polynomial.symbols.some(isExponential);

export function generatorOf(symbol: number): Generator | undefined {
  const description = describeSymbol(symbol);
  return description instanceof Generator ? description : undefined;
}

function relationsIn(polynomial: Polynomial): Relations | undefined {
  if (!hasGenerators(polynomial)) return undefined;
  for (const symbol of polynomial.symbols) {
    const generator = generatorOf(symbol);
    if (generator) return generator.relations;
  }
  return undefined;
}

/** The polynomials in a ring where their exponentials are related; nothing if they have none. */
export function ringOf(polynomials: readonly Polynomial[]): ExponentialRing | undefined {
  const exponential = polynomials.find(hasExponentials);
  return exponential && relationsIn(exponential)?.ringOf(polynomials);
}

/** Up to this many terms, merging the exponentials of a product afterwards is the cheaper way. */
const SHORT_PRODUCT = 32;

/** A product of powers whose exponentials merge as it grows; nothing where plain arithmetic does as well. */
function productInRing(bases: readonly Polynomial[], exponents: readonly number[]): Polynomial | undefined {
  const terms = bases.reduce(
    (count, base, i) => count * (hasExponentials(base) ? base.terms.length ** exponents[i] : 1),
    1,
  );
  const isLong = terms > SHORT_PRODUCT && bases.every((base) => base.terms.length < terms);
  const ring = isLong ? ringOf(bases) : undefined;
  const product = ring?.lifted.reduce((rest, base, i) => rest.multiply(base.power(exponents[i])), Polynomial.ONE);
  return product && ring?.lower(product, exponents);
}

function productOf(left: Polynomial, right: Polynomial): Polynomial {
  const isShort = left.terms.length * right.terms.length <= SHORT_PRODUCT;
  return (isShort ? undefined : productInRing([left, right], [1, 1])) ?? left.multiply(right);
}

function timesExpanded(polynomial: Polynomial, denominator: Denominator): Polynomial {
  if (denominator.length === 0) return polynomial;
  const bases = [polynomial, ...denominator.map(({ factor }) => factor.polynomial)];
  const exponents = [1, ...denominator.map(({ exponent }) => exponent)];
  return productInRing(bases, exponents) ?? polynomial.multiply(expandDenominator(denominator));
}
