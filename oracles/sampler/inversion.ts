import { type Real, scaledDown } from "../numbers/reals.js";
import type { Masses } from "../series/masses.js";
import type { Monomial } from "../series/series.js";
import { UNFINISHED } from "./runtime/numbers.js";
import type { Randomness } from "./runtime/randomness.js";

const toDouble = (real: Real): number => Math.max(0, Number(scaledDown(real, 64)) / 2 ** 64);

/**
 * Draws from a given generating function by inverting its cumulative masses; nothing stands for the mass it lacks.
 * A draw that lies beyond the first `mostTerms` terms leaves its run unfinished.
 */
export function inversion({ missing, terms }: Masses, mostTerms: number): (random: Randomness) => Monomial | undefined {
  const monomials: (Monomial | undefined)[] = [undefined];
  const cumulative = [missing ? toDouble(missing) : 0];
  return (random) => {
    const target = random.uniform();
    while (cumulative[cumulative.length - 1] <= target) {
      const { done, value } = cumulative.length > mostTerms ? terms.return(false) : terms.next();
      if (done) throw UNFINISHED;
      monomials.push(value.monomial);
      cumulative.push(cumulative[cumulative.length - 1] + toDouble(value.coefficient));
    }
    let [low, high] = [0, cumulative.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (cumulative[middle] > target) high = middle;
      else low = middle + 1;
    }
    return monomials[low];
  };
}
