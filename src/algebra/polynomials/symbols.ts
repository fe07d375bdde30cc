/** The symbols of one computation. A symbol is an index into this table, which `resetSymbols` empties. */
import type { Polynomial } from "./polynomial.js";

/** A `variable` is an indeterminate of power series; a `parameter` is an unknown real number. */
interface Indeterminate {
  readonly kind: "variable" | "parameter";
  readonly name: string;
}

/** A function of other symbols. This is all that polynomials know of a `Generator`. */
export interface Compound {
  readonly kind: "exp" | "log" | "root";
  readonly argument: { readonly indeterminates: readonly number[] };
}

let table: (Indeterminate | Compound)[] = [];
let generators = 0;
const caches: { clear(): void }[] = [];

/** A map that lives as long as the symbols that its entries mention. */
export function symbolCache<Key, Entry>(): Map<Key, Entry> {
  const cache = new Map<Key, Entry>();
  caches.push(cache);
  return cache;
}

export function resetSymbols(): void {
  table = [];
  generators = 0;
  for (const cache of caches) cache.clear();
}

export function newSymbol(description: Indeterminate | Compound): number {
  if ("argument" in description) generators++;
  return table.push(description) - 1;
}

export const newVariable = (name: string): number => newSymbol({ kind: "variable", name });
export const newParameter = (name: string): number => newSymbol({ kind: "parameter", name });

export const describeSymbol = (symbol: number): Indeterminate | Compound => table[symbol];
export const nameOf = (indeterminate: number): string => (table[indeterminate] as Indeterminate).name;
export const isVariable = (symbol: number): boolean => table[symbol].kind === "variable";
export const isParameter = (symbol: number): boolean => table[symbol].kind === "parameter";

function argumentOf(symbol: number): Compound["argument"] | undefined {
  const description = table[symbol];
  return "argument" in description ? description.argument : undefined;
}

export function hasGenerators(polynomial: Polynomial): boolean {
  return generators > 0 && polynomial.symbols.some(argumentOf);
}

/** The variables and parameters that a polynomial depends on, also through its generators. */
export function indeterminatesOf(polynomial: Polynomial): readonly number[] {
  if (!hasGenerators(polynomial)) return polynomial.symbols;
  return unionOf(polynomial.symbols.map((symbol) => argumentOf(symbol)?.indeterminates ?? [symbol]));
}

/** Whether `symbol` is a generator whose argument depends on `indeterminate`. */
export function wraps(symbol: number, indeterminate: number): boolean {
  return argumentOf(symbol)?.indeterminates.includes(indeterminate) ?? false;
}

/** Of ascending lists; ascending. */
export function unionOf(lists: readonly (readonly number[])[]): readonly number[] {
  let union: readonly number[] = [];
  for (const list of lists) {
    if (union.length === 0) union = list;
    else if (list.some((symbol) => !union.includes(symbol))) {
      union = [...union, ...list.filter((symbol) => !union.includes(symbol))].sort((left, right) => left - right);
    }
  }
  return union;
}
