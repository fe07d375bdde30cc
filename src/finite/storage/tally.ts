import type { Fractions, Weight } from "./fractions.js";
import { Rows, withRoom } from "./rows.js";

const NONE = -1;

/** Rows with the sums of their weights. Equal weights in a row are only counted, as the faces of a die are. */
export class Tally {
  readonly rows: Rows;
  /** For each row: the sum of its earlier weights, its latest weight, and how often that came. */
  private sums = new Int32Array(24);

  constructor(
    width: number,
    private readonly fractions: Fractions,
  ) {
    this.rows = new Rows(width);
  }

  get bytes(): number {
    return this.rows.bytes + this.sums.byteLength;
  }

  /** True if the row is new. */
  add(row: Float64Array, weight: Weight): boolean {
    const { size } = this.rows;
    const number = this.rows.numberOf(row);
    const place = 3 * number;
    const isNew = number === size;
    if (isNew) this.sums = withRoom(this.sums, place + 3);
    const { sums } = this;
    if (!isNew && sums[place + 1] === weight && sums[place + 2] < 2 ** 30) {
      sums[place + 2]++;
      return false;
    }
    sums[place] = isNew ? NONE : this.weightOf(number);
    sums[place + 1] = weight;
    sums[place + 2] = 1;
    return isNew;
  }

  weightOf(number: number): Weight {
    const { sums, fractions } = this;
    const latest = fractions.times(sums[3 * number + 1], sums[3 * number + 2]);
    return sums[3 * number] === NONE ? latest : fractions.add(sums[3 * number], latest);
  }
}
