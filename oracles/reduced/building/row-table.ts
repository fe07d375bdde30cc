import { withRoom } from "./room.js";

const FIRST_SLOTS = 16;
/** A safe integer has at most this many groups of seven bits. */
const LONGEST_VALUE = 8;

/** Numbers the distinct rows of natural numbers that it is given. A value below 128 takes one byte. */
export class RowTable {
  size = 0;
  private packed = new Uint8Array(64);
  private starts = new Int32Array(16);
  /** Open addressing, in pairs: a row's number plus 1, and its hash. */
  private slots = new Int32Array(2 * FIRST_SLOTS);

  get bytes(): number {
    return this.starts[this.size] + 4 * this.size + this.slots.byteLength;
  }

  /** The number of the row of the first `length` values. A new row gets the next one. */
  numberOf(row: Float64Array, length: number): number {
    const start = this.starts[this.size];
    if (start + length * LONGEST_VALUE > this.packed.length)
      this.packed = withRoom(this.packed, start + length * LONGEST_VALUE);
    const { packed, slots, starts } = this;
    let end = start;
    let hash = 0;
    for (let index = 0; index < length; index++) {
      let value = row[index];
      hash = Math.imul(hash ^ value, 0x9e3779b1) + 1;
      hash ^= hash >>> 15;
      for (; value >= 128; value = Math.floor(value / 128)) {
        packed[end++] = 128 | (value & 127);
        hash = (Math.imul(hash, 31) + value / 128) | 0;
      }
      packed[end++] = value;
    }
    const mask = slots.length - 2;
    let slot = (hash << 1) & mask;
    for (; slots[slot] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot + 1] !== hash) continue;
      const known = slots[slot] - 1;
      let [own, other] = [start, starts[known]];
      if (starts[known + 1] - other !== end - start) continue;
      for (; own < end && packed[own] === packed[other]; own++) other++;
      if (own === end) return known;
    }
    slots[slot] = ++this.size;
    slots[slot + 1] = hash;
    if (this.size === starts.length) this.starts = withRoom(starts, this.size + 1);
    this.starts[this.size] = end;
    if (this.size * 3 > slots.length) this.spread();
    return this.size - 1;
  }

  read(number: number, row: Float64Array): void {
    const { packed } = this;
    const end = this.starts[number + 1];
    for (let at = this.starts[number], index = 0; at < end; index++) {
      let value = 0;
      let scale = 1;
      for (; packed[at] >= 128; scale *= 128) value += (packed[at++] - 128) * scale;
      row[index] = value + packed[at++] * scale;
    }
  }

  clear(): void {
    if (this.slots.length > 64 * (this.size + FIRST_SLOTS)) this.slots = new Int32Array(2 * FIRST_SLOTS);
    else this.slots.fill(0);
    this.size = 0;
  }

  private spread(): void {
    const old = this.slots;
    const slots = new Int32Array(2 * old.length);
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === 0) continue;
      let slot = (old[from + 1] << 1) & mask;
      while (slots[slot] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}
