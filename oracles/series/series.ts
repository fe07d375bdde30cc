/** Power series in several variables, whose coefficients are computed when they are asked for. */
import { CredipError } from "../../src/language/errors.js";
import { ZERO } from "../numbers/fractions.js";
import type { Real } from "../numbers/reals.js";

/** One exponent for each variable. */
export type Monomial = readonly number[];

export interface Term {
  readonly monomial: Monomial;
  readonly coefficient: Real;
}

export function times(a: Monomial, b: Monomial): Monomial {
  return a.map((exponent, index) => exponent + b[index]);
}

export function over(a: Monomial, b: Monomial): Monomial {
  return a.map((exponent, index) => exponent - b[index]);
}

export function divides(a: Monomial, b: Monomial): boolean {
  for (let index = 0; index < a.length; index++) if (a[index] > b[index]) return false;
  return true;
}

export function areSame(a: Monomial, b: Monomial): boolean {
  return a.every((exponent, index) => exponent === b[index]);
}

export function degreeOf(monomial: Monomial): number {
  return monomial.reduce((degree, exponent) => degree + exponent, 0);
}

/** By degree, then by the exponents in turn. Multiplying by a monomial keeps this order. */
export function compareMonomials(a: Monomial, b: Monomial): number {
  return degreeOf(a) - degreeOf(b) || (over(a, b).find((exponent) => exponent !== 0) ?? 0);
}

export type MonomialKey = number | string;

/** By the number of variables: the base in which that many digits fit a double. */
const BASES: number[] = [];

export function keyOf(monomial: Monomial): MonomialKey {
  BASES[monomial.length] ??= 2 ** Math.floor(52 / monomial.length);
  const base = BASES[monomial.length];
  let key = 0;
  for (const exponent of monomial) {
    if (exponent >= base) return monomial.join();
    key = key * base + exponent;
  }
  return key;
}

export function distinct(monomials: readonly Monomial[]): Monomial[] {
  return [...new Map(monomials.map((monomial) => [keyOf(monomial), monomial])).values()];
}

/** A coefficient can differ from 0 only at a seed times any number of steps. */
export interface Support {
  readonly seeds: readonly Monomial[];
  readonly steps: readonly Monomial[];
}

/** The monomials of a support that divide `bound`, or all of them; those with the fewest steps come first. */
export function* monomialsOf({ seeds, steps }: Support, bound?: Monomial): Generator<Monomial> {
  const seen = new Set<MonomialKey>();
  const queue: Monomial[] = [];
  const visit = (monomial: Monomial): void => {
    if (bound && !divides(monomial, bound)) return;
    const known = seen.size;
    if (seen.add(keyOf(monomial)).size > known) queue.push(monomial);
  };
  seeds.forEach(visit);
  for (const monomial of queue) {
    yield monomial;
    for (const step of steps) visit(times(monomial, step));
  }
}

const DEEPEST_RECURRENCE = 1200;

/** Counts the work on all the series of one expression. */
export class WorkAllowance {
  depth = 0;

  constructor(public left: number) {}

  spend(work: number): void {
    this.left -= work;
    if (this.left < 0 || this.depth > DEEPEST_RECURRENCE) {
      throw new CredipError("limit", "Expanding the generating function takes too much work.");
    }
  }
}

export interface Series extends Support {
  /** Present for a polynomial: all its terms. */
  readonly terms?: readonly Term[];
  at(monomial: Monomial): Real;
}

export function polynomial(terms: readonly Term[]): Series {
  let byKey: Map<MonomialKey, Real> | undefined;
  return {
    terms,
    seeds: terms.map((term) => term.monomial),
    steps: [],
    at(monomial) {
      if (terms.length === 1) return areSame(terms[0].monomial, monomial) ? terms[0].coefficient : ZERO;
      byKey ??= new Map(terms.map((term) => [keyOf(term.monomial), term.coefficient]));
      return byKey.get(keyOf(monomial)) ?? ZERO;
    },
  };
}

/** `compute` may ask the series itself for earlier coefficients. */
export function recurrent(
  support: Support,
  allowance: WorkAllowance,
  compute: (monomial: Monomial, self: Series) => Real,
): Series {
  const known = new Map<MonomialKey, Real>();
  const self: Series = {
    seeds: distinct(support.seeds),
    steps: distinct(support.steps),
    at(monomial) {
      if (!self.seeds.some((seed) => divides(seed, monomial))) return ZERO;
      const key = keyOf(monomial);
      let coefficient = known.get(key);
      if (coefficient) return coefficient;
      allowance.depth++;
      try {
        allowance.spend(1);
        coefficient = compute(monomial, self);
      } finally {
        allowance.depth--;
      }
      known.set(key, coefficient);
      return coefficient;
    },
  };
  return self;
}
