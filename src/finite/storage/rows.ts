/** A set of rows of safe integers, numbered in the order of arrival. It holds tens of millions, which a `Map` cannot. */

import { LimitExceeded } from "../../algebra/control/failures.js";

type Cells = Uint8Array | Int32Array | Float64Array;

const FIRST_ROWS = 8;

export class Rows {
  size = 0;
  /** Of the narrowest type that all values fit. */
  private cells: Cells;
  private least = 0;
  private most = 255;
  /** By hash: `base + 1 + number`. What is at most `base` is free, so clearing takes no time. */
  private index = new Int32Array(2 * FIRST_ROWS);
  private base = 0;

  constructor(readonly width: number) {
    this.cells = new Uint8Array(FIRST_ROWS * width);
  }

  get bytes(): number {
    return this.cells.byteLength + this.index.byteLength;
  }

  /** A new row gets the next number. Only the first `width` entries count. */
  numberOf(row: Float64Array): number {
    const number = this.find(row);
    return number < 0 ? this.insert(row, -number - 1) : number;
  }

  /** Negative if the row is not there. */
  find(row: Float64Array): number {
    const { width, cells, index, base } = this;
    const mask = index.length - 1;
    let hash = 0;
    for (let column = 0; column < width; column++) hash = mixed(hash, row[column]);
    for (let place = hash & mask; ; place = (place + 1) & mask) {
      const number = index[place] - base - 1;
      if (number < 0) return -place - 1;
      let column = 0;
      for (let cell = number * width; column < width && cells[cell] === row[column]; cell++) column++;
      if (column === width) return number;
    }
  }

  at(number: number, column: number): number {
    return this.cells[number * this.width + column];
  }

  read(number: number, row: Float64Array): void {
    const { width, cells } = this;
    for (let column = 0, cell = number * width; column < width; column++) row[column] = cells[cell++];
  }

  clear(): void {
    this.base += this.size;
    this.size = 0;
    if (this.base < 2 ** 29) return;
    this.index.fill(0);
    this.base = 0;
  }

  /** Frees the room that only `numberOf` needs. */
  seal(): void {
    this.index = new Int32Array(0);
  }

  private insert(row: Float64Array, place: number): number {
    const { width, size } = this;
    for (let column = 0; column < width; column++)
      if (row[column] > this.most || row[column] < this.least) this.widenFor(row[column]);
    if ((size + 1) * width > this.cells.length) this.cells = withRoom(this.cells, (size + 1) * width);
    const { cells } = this;
    for (let column = 0, cell = size * width; column < width; column++) cells[cell++] = row[column];
    this.index[place] = this.base + ++this.size;
    if (2 * this.size > this.index.length) this.reindex();
    return size;
  }

  private widenFor(value: number): void {
    if (!Number.isSafeInteger(value)) throw new LimitExceeded("exponent");
    const isShort = Math.abs(value) < 2 ** 31;
    this.cells = isShort ? new Int32Array(this.cells) : new Float64Array(this.cells);
    this.most = isShort ? 2 ** 31 - 1 : Number.MAX_SAFE_INTEGER;
    this.least = -this.most;
  }

  private reindex(): void {
    const { width, cells } = this;
    const index = new Int32Array(2 * this.index.length);
    const mask = index.length - 1;
    for (let number = 0, cell = 0; number < this.size; number++) {
      let hash = 0;
      for (let column = 0; column < width; column++) hash = mixed(hash, cells[cell++]);
      let place = hash & mask;
      while (index[place] !== 0) place = (place + 1) & mask;
      index[place] = number + 1;
    }
    this.index = index;
    this.base = 0;
  }
}

function mixed(hash: number, value: number): number {
  const product = Math.imul(hash + (value | 0) + 1, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** The array, or a longer copy. */
export function withRoom<Array extends Cells>(array: Array, length: number): Array {
  if (length <= array.length) return array;
  const longer = new (array.constructor as new (length: number) => Array)(Math.ceil(1.5 * length));
  longer.set(array);
  return longer;
}
