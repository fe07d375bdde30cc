/**
 * A binomial draw whose trials are the one axis of a table. It needs no row for each number of trials, since
 * `binomial(n + i, p)` is `binomial(n, p) + binomial(i, p)`. The points go into blocks, and Horner's rule makes the
 * second draw for a whole block. What is left is a convolution with the row of the block's first point.
 */

import type { Operand } from "../laws/families.js";
import type { Row, Span } from "../laws/law.js";
import { convolution } from "../numbers/convolution.js";
import { exponentOf } from "../numbers/rounding.js";
import { withDrawn } from "./drawing.js";
import type { ByCell, NewAxis } from "./extension.js";
import { type Factor, settled } from "./factor.js";

/** A longer block saves rows, and adds rounding. */
const LONGEST_BLOCK = 64;

/** No product of a block's chances is below `2^-MAX_BITS`, so none with an end underflows. */
const MAX_BITS = 500;

/** The trials rise by 1 from point to point, and neither chance is 0. `draws` gives the row for each cell. */
export function withThinned(
  factor: Factor,
  chance: Operand,
  draws: ByCell<Row | Span>,
  shift: number,
  added: NewAxis,
): Factor | undefined {
  const { axes } = factor;
  const count = axes[0].points.length;
  const bitsPerTrial = -exponentOf(Math.min(chance.value, chance.complement));
  const length = Math.min(Math.floor(MAX_BITS / bitsPerTrial), LONGEST_BLOCK, count);
  const placeOf = (cell: number): number => (cell < count ? cell % length : 0);
  let row: Row | Span | undefined;
  // Where a block has mass, so has its first cell, and cells are asked for in order.
  const rowAt = (cell: number, isReached: boolean): Row | Span | undefined => {
    if (placeOf(cell) === 0) row = draws.at(cell, isReached);
    return row;
  };
  const blocks = thinnedInBlocks(factor, length, chance);
  return withDrawn(blocks, { axes, at: rowAt }, { axes, at: (cell) => shift + placeOf(cell) }, added);
}

/** Entry `k` of a block becomes the sum of its entries `i`, each times the mass of `k` in `binomial(i, p)`. */
function thinnedInBlocks({ axes, entries, exponent }: Factor, length: number, chance: Operand): Factor {
  const count = axes[0].points.length;
  const work = convolution(axes[0].size, new Set(), (count * length) / 2);
  work.sums.set(entries);
  // The entries of a block are the coefficients of some `f(z)`. This gives those of `f(1 - p + z)`.
  for (let first = 0; first < count; first += length) {
    const last = Math.min(first + length, count) - 1;
    for (let cell = last - 1; cell >= first; cell--) work.addNext(cell, last, chance.complement);
  }
  const sums = work.finish();
  for (let place = 1, power = chance.value; place < length; place++, power *= chance.value) {
    for (let cell = place; cell < count; cell += length) {
      sums[2 * cell] *= power;
      sums[2 * cell + 1] *= power;
    }
  }
  // In each round a term is added, and gains one chance: that chance's own rounding, the product's and the sum's.
  return settled(axes, sums, exponent, 3 * length) as Factor;
}
