import { charge, requireStates, requireWork, roomFor } from "../control/meter.js";
import { gcd, power, productCost, words } from "../numbers/integers.js";
import {
  commonMonomial,
  compareMonomials,
  divideMonomials,
  exponentOf,
  type Monomial,
  mapExponents,
  monomialOf,
  multiplyMonomials,
  UNIT,
} from "./monomial.js";

export interface Term {
  readonly monomial: Monomial;
  readonly coefficient: bigint;
}

/** From this many on, it pays to look at their sizes before starting. */
const MANY_PRODUCTS = 1000;

/** The second summand pays for the memory that long coefficients hold. */
const termCost = (leftWords: number, rightWords: number): number =>
  productCost(leftWords, rightWords) + (leftWords + rightWords) / 8;

/** Sparse, over the integers. Terms ascend, so a constant term comes first. */
export class Polynomial {
  static readonly ZERO = new Polynomial([]);
  static readonly ONE = new Polynomial([{ monomial: UNIT, coefficient: 1n }]);

  private knownSymbols: readonly number[] | undefined = undefined;

  /** The terms must ascend, and have no coefficient 0. */
  constructor(readonly terms: readonly Term[]) {}

  static constant(coefficient: bigint): Polynomial {
    return coefficient === 0n ? Polynomial.ZERO : new Polynomial([{ monomial: UNIT, coefficient }]);
  }

  static symbol(symbol: number, exponent: number = 1): Polynomial {
    return new Polynomial([{ monomial: monomialOf(symbol, exponent), coefficient: 1n }]);
  }

  /** Sorts the terms in place and adds up like ones. */
  static collect(terms: Term[]): Polynomial {
    charge(2 * terms.length);
    terms.sort((left, right) => compareMonomials(left.monomial, right.monomial));
    const collected: Term[] = [];
    for (let i = 0; i < terms.length; ) {
      let { monomial, coefficient } = terms[i];
      for (i++; i < terms.length && compareMonomials(terms[i].monomial, monomial) === 0; i++) {
        coefficient += terms[i].coefficient;
      }
      if (coefficient !== 0n) collected.push({ monomial, coefficient });
    }
    return new Polynomial(collected);
  }

  /** Adds by halves, so that each term is merged only a logarithmic number of times. */
  static sum(count: number, summand: (index: number) => Polynomial, from: number = 0): Polynomial {
    if (count <= 1) return count === 0 ? Polynomial.ZERO : summand(from);
    const half = count >> 1;
    return Polynomial.sum(half, summand, from).add(Polynomial.sum(count - half, summand, from + half));
  }

  get isZero(): boolean {
    return this.terms.length === 0;
  }

  get isConstant(): boolean {
    return this.terms.length === 0 || (this.terms.length === 1 && this.terms[0].monomial.length === 0);
  }

  /** Ascending. */
  get symbols(): readonly number[] {
    if (this.knownSymbols === undefined) {
      const found: number[] = [];
      let many: Set<number> | undefined;
      for (const { monomial } of this.terms) {
        for (let i = 0; i < monomial.length; i += 2) {
          if (many ? many.has(monomial[i]) : found.includes(monomial[i])) continue;
          found.push(monomial[i]);
          many?.add(monomial[i]);
        }
        if (found.length <= 8) continue;
        many ??= new Set(found);
        charge((monomial.length * found.length) / 512);
      }
      this.knownSymbols = found.length > 1 ? found.sort((left, right) => left - right) : found;
    }
    return this.knownSymbols;
  }

  degreeIn(symbol: number): number {
    let degree = 0;
    for (const { monomial } of this.terms) degree = Math.max(degree, exponentOf(monomial, symbol));
    return degree;
  }

  equals(other: Polynomial): boolean {
    if (this === other) return true;
    return (
      this.terms.length === other.terms.length &&
      this.terms.every(
        (term, i) =>
          term.coefficient === other.terms[i].coefficient &&
          compareMonomials(term.monomial, other.terms[i].monomial) === 0,
      )
    );
  }

  add(other: Polynomial): Polynomial {
    const left = this.terms;
    const right = other.terms;
    if (left.length === 0) return other;
    if (right.length === 0) return this;
    const size = words(left[left.length >> 1].coefficient);
    charge((left.length + right.length) * (0.3 + size / 128));
    const merged: Term[] = [];
    let i = 0;
    let j = 0;
    while (i < left.length && j < right.length) {
      const order = compareMonomials(left[i].monomial, right[j].monomial);
      if (order < 0) merged.push(left[i++]);
      else if (order > 0) merged.push(right[j++]);
      else {
        const coefficient = left[i].coefficient + right[j++].coefficient;
        if (coefficient !== 0n) merged.push({ monomial: left[i].monomial, coefficient });
        i++;
      }
    }
    while (i < left.length) merged.push(left[i++]);
    while (j < right.length) merged.push(right[j++]);
    requireStates(merged.length * roomFor(size / 2));
    return new Polynomial(merged);
  }

  subtract(other: Polynomial): Polynomial {
    return this.add(other.times(-1n));
  }

  /** The product with one term. */
  times(coefficient: bigint, monomial: Monomial = UNIT): Polynomial {
    if (coefficient === 0n) return Polynomial.ZERO;
    if (this.isZero || (coefficient === 1n && monomial.length === 0)) return this;
    const typical = this.terms[this.terms.length >> 1].coefficient;
    charge(this.terms.length * termCost(words(typical), words(coefficient)));
    return new Polynomial(
      this.terms.map((term) => ({
        monomial: multiplyMonomials(term.monomial, monomial),
        coefficient: coefficient === 1n ? term.coefficient : term.coefficient * coefficient,
      })),
    );
  }

  multiply(other: Polynomial): Polynomial {
    if (this.terms.length > other.terms.length || other === Polynomial.ONE) {
      return other === Polynomial.ONE ? this : other.multiply(this);
    }
    if (this.terms.length > 1) requireWork(this.leastWorkWith(other));
    return Polynomial.sum(this.terms.length, (i) => other.times(this.terms[i].coefficient, this.terms[i].monomial));
  }

  /** What multiplying them charges for the products of their terms alone. */
  leastWorkWith(other: Polynomial): number {
    const [short, long] = this.terms.length > other.terms.length ? [other, this] : [this, other];
    const products = short.terms.length * long.terms.length;
    if (products < MANY_PRODUCTS) return products;
    const typical = words(long.terms[long.terms.length >> 1].coefficient);
    return long.terms.length * short.terms.reduce((sum, term) => sum + termCost(typical, words(term.coefficient)), 0);
  }

  power(exponent: number): Polynomial {
    if (exponent === 0) return Polynomial.ONE;
    if (exponent === 1 || this.isZero) return this;
    if (this.terms.length === 1) return new Polynomial([termPower(this.terms[0], exponent)]);
    requireStates(exponent);
    requireWork((exponent * exponent) / 256);
    if (this.terms.length === 2) return binomialPower(this.terms[0], this.terms[1], exponent);
    // For sparse polynomials, repeated multiplication by the short base beats squaring.
    let result: Polynomial = this;
    for (let done = 1; done < exponent; done++) result = result.multiply(this);
    return result;
  }

  derivative(symbol: number): Polynomial {
    charge(this.terms.length);
    const divisor = monomialOf(symbol, 1);
    const terms: Term[] = [];
    for (const term of this.terms) {
      const monomial = divideMonomials(term.monomial, divisor);
      if (monomial) terms.push({ monomial, coefficient: term.coefficient * BigInt(exponentOf(term.monomial, symbol)) });
    }
    return new Polynomial(terms);
  }

  /** The gcd of the coefficients, with the sign of the first. */
  content(): bigint {
    if (this.isZero) return 0n;
    const first = this.terms[0].coefficient;
    let common = gcd(first, this.terms[this.terms.length - 1].coefficient);
    for (let i = 1; common !== 1n && i < this.terms.length - 1; i++) common = gcd(common, this.terms[i].coefficient);
    return first < 0n ? -common : common;
  }

  /** Without its content, so that the first coefficient is positive. */
  primitive(): Polynomial {
    return this.isZero ? this : this.over(this.content());
  }

  /** The largest monomial that divides every term. */
  monomialContent(): Monomial {
    let common = this.isZero ? UNIT : this.terms[0].monomial;
    for (let i = 1; common.length > 0 && i < this.terms.length; i++) {
      common = commonMonomial(common, this.terms[i].monomial);
    }
    return common;
  }

  /** The quotient by one term, which must divide every term. */
  over(coefficient: bigint, monomial: Monomial = UNIT): Polynomial {
    if (this.isZero || (coefficient === 1n && monomial.length === 0)) return this;
    charge(this.terms.length * productCost(words(this.terms[0].coefficient), words(coefficient)));
    return new Polynomial(
      this.terms.map((term) => ({
        monomial: divideMonomials(term.monomial, monomial) as Monomial,
        coefficient: term.coefficient / coefficient,
      })),
    );
  }

  mapMonomials(map: (monomial: Monomial) => Monomial): Polynomial {
    return Polynomial.collect(
      this.terms.map((term) => ({ monomial: map(term.monomial), coefficient: term.coefficient })),
    );
  }

  /** As a polynomial in the chosen symbols, ascending, whose coefficients are polynomials in the others. */
  groupBy(isChosen: (symbol: number) => boolean): [Monomial, Polynomial][] {
    charge(3 * this.terms.length);
    const split = this.terms.map(({ monomial, coefficient }) => {
      const chosen = mapExponents(monomial, (symbol, exponent) => (isChosen(symbol) ? exponent : 0));
      return { chosen, monomial: divideMonomials(monomial, chosen) as Monomial, coefficient };
    });
    // The sort is stable, so the terms of each group still ascend.
    split.sort((left, right) => compareMonomials(left.chosen, right.chosen));
    const groups: [Monomial, Polynomial][] = [];
    for (let i = 0; i < split.length; ) {
      const { chosen } = split[i];
      const terms: Term[] = [];
      for (; i < split.length && compareMonomials(split[i].chosen, chosen) === 0; i++) {
        terms.push({ monomial: split[i].monomial, coefficient: split[i].coefficient });
      }
      groups.push([chosen, new Polynomial(terms)]);
    }
    return groups;
  }

  /** The coefficients that are not 0, by ascending degree in one symbol. */
  coefficientsIn(symbol: number): [degree: number, coefficient: Polynomial][] {
    if (!this.symbols.includes(symbol)) return this.isZero ? [] : [[0, this]];
    return this.groupBy((other) => other === symbol).map(([monomial, part]) => [monomial[1] ?? 0, part]);
  }
}

function termPower({ monomial, coefficient }: Term, exponent: number): Term {
  return {
    monomial: mapExponents(monomial, (_, own) => own * exponent),
    coefficient: power(coefficient, BigInt(exponent)),
  };
}

function binomialPower(low: Term, high: Term, exponent: number): Polynomial {
  const terms: Term[] = [];
  let coefficient = power(low.coefficient, BigInt(exponent));
  for (let k = 0; k <= exponent; k++) {
    charge(3 + words(coefficient) / 2);
    const monomial = multiplyMonomials(
      mapExponents(low.monomial, (_, own) => own * (exponent - k)),
      mapExponents(high.monomial, (_, own) => own * k),
    );
    terms.push({ monomial, coefficient });
    coefficient = (coefficient * (BigInt(exponent - k) * high.coefficient)) / (BigInt(k + 1) * low.coefficient);
  }
  return new Polynomial(terms);
}
