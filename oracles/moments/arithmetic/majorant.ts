/**
 * A majorant bounds a value by a polynomial in the variables of an earlier state. Its coefficients are random and never
 * negative. All that is known of them is their norms, which hold whatever that state was.
 */
import type { Fuel } from "./fuel.js";
import {
  atMost,
  type Norms,
  normsOfEither,
  normsOfFreshProduct,
  normsOfProduct,
  normsOfSum,
  saysNothing,
} from "./norms.js";

export interface MajorantTerm {
  /** Names of variables, sorted, each as often as its exponent says. */
  readonly factors: readonly string[];
  readonly norms: Norms;
}

/** No two terms have the same factors. With no terms, it is 0. */
export type Majorant = readonly MajorantTerm[];

/** What a piece of a program makes of the variables, in terms of the state before it. Others stay as they are. */
export type GrowthBounds = ReadonlyMap<string, Majorant>;

const HIGHEST_DEGREE = 64;
const MOST_TERMS = 64;
const UNIT_NORMS = atMost(1);

export const ofNorms = (norms: Norms): Majorant => [{ factors: [], norms }];
export const ofConstant = (bound: number): Majorant => (bound <= 0 ? [] : ofNorms(atMost(bound)));
export const ofVariable = (name: string): Majorant => [{ factors: [name], norms: UNIT_NORMS }];
export const UNBOUNDED = ofConstant(Infinity);

function collect(terms: readonly MajorantTerm[], merge: (a: Norms, b: Norms) => Norms): Majorant {
  if (terms.some(({ factors, norms }) => factors.length > HIGHEST_DEGREE || saysNothing(norms))) return UNBOUNDED;
  if (terms.length <= 1) return terms;
  const merged = new Map<string, MajorantTerm>();
  for (const term of terms) {
    const key = term.factors.join();
    const same = merged.get(key);
    merged.set(key, same ? { factors: term.factors, norms: merge(same.norms, term.norms) } : term);
  }
  return merged.size > MOST_TERMS ? UNBOUNDED : [...merged.values()];
}

export const sumOf = (...parts: readonly Majorant[]): Majorant => collect(parts.flat(), normsOfSum);

/** One of the parts, chosen before its coefficients are drawn. */
export const eitherOf = (...parts: readonly Majorant[]): Majorant => collect(parts.flat(), normsOfEither);

export function productOf(a: Majorant, b: Majorant, fuel: Fuel): Majorant {
  fuel.burn(16 * a.length * b.length);
  const terms = a.flatMap((left) =>
    b.map((right) => ({
      factors: [...left.factors, ...right.factors].sort(),
      norms: normsOfProduct(left.norms, right.norms),
    })),
  );
  return collect(terms, normsOfSum);
}

/** Times a factor whose norms hold whatever the coefficients were. */
export function timesFresh(majorant: Majorant, fresh: Norms): Majorant {
  if (fresh === UNIT_NORMS) return majorant;
  return majorant.map(({ factors, norms }) => ({ factors, norms: normsOfFreshProduct(norms, fresh) }));
}

/** By halves, since each use of Hölder's inequality costs a rung. */
export function monomialOf(factors: readonly string[], boundOf: (name: string) => Majorant, fuel: Fuel): Majorant {
  if (factors.length <= 1) return factors.length === 0 ? ofNorms(UNIT_NORMS) : boundOf(factors[0]);
  const half = factors.length >> 1;
  const [left, right] = [factors.slice(0, half), factors.slice(half)].map((part) => monomialOf(part, boundOf, fuel));
  return productOf(left, right, fuel);
}

/** `majorant` speaks of the state after `earlier`, and the result of the state before it. */
export function pulledBack(majorant: Majorant, earlier: GrowthBounds, fuel: Fuel): Majorant {
  const boundOf = (name: string): Majorant => earlier.get(name) ?? ofVariable(name);
  const parts = majorant.map(({ factors, norms }) => timesFresh(monomialOf(factors, boundOf, fuel), norms));
  fuel.burn(parts.reduce((terms, part) => terms + part.length, 1));
  return sumOf(...parts);
}

export function inSequence(first: GrowthBounds, second: GrowthBounds, fuel: Fuel): GrowthBounds {
  if (first.size === 0 || second.size === 0) return first.size === 0 ? second : first;
  fuel.burn(first.size >> 3);
  const both = new Map(first);
  for (const [name, majorant] of second) both.set(name, pulledBack(majorant, first, fuel));
  return both;
}

export function inEitherBranch(left: GrowthBounds, right: GrowthBounds): GrowthBounds {
  const names = new Set([...left.keys(), ...right.keys()]);
  return new Map(
    [...names].map((name) => [name, eitherOf(left.get(name) ?? ofVariable(name), right.get(name) ?? ofVariable(name))]),
  );
}
