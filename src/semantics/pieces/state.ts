const mix = (slot: number, value: bigint): number =>
  Math.imul(
    Number(value < 0x7fffffffn ? value : value % 0x7fffffffn) + 1,
    Math.imul(slot + 1, 0x9e3779b1) ^ 0x5bd1e995,
  );

function scramble(hash: number): number {
  return Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) ^ (hash >>> 13);
}

// These loops are several times faster than `toSpliced` on short arrays.
function inserted<Item>(items: readonly Item[], index: number, item: Item): Item[] {
  const copy = new Array<Item>(items.length + 1);
  for (let i = 0; i < items.length; i++) copy[i < index ? i : i + 1] = items[i];
  copy[index] = item;
  return copy;
}

function removed<Item>(items: readonly Item[], index: number): Item[] {
  const copy = new Array<Item>(items.length - 1);
  for (let i = 0; i < copy.length; i++) copy[i] = items[i < index ? i : i + 1];
  return copy;
}

/** Values of variables, by slot. Only those that are not 0 are held, so dead variables cost nothing. */
export class State {
  static readonly EMPTY = new State([], [], 0);

  private constructor(
    readonly slots: readonly number[],
    readonly values: readonly bigint[],
    readonly hash: number,
  ) {}

  static of(entries: Iterable<readonly [number, bigint]>): State {
    let state = State.EMPTY;
    for (const [slot, value] of entries) state = state.with(slot, value);
    return state;
  }

  get(slot: number): bigint {
    const index = this.slots.indexOf(slot);
    return index < 0 ? 0n : this.values[index];
  }

  with(slot: number, value: bigint): State {
    const { slots, values } = this;
    let index = 0;
    while (index < slots.length && slots[index] < slot) index++;
    const present = slots[index] === slot;
    const old = present ? values[index] : 0n;
    if (old === value) return this;
    const hash =
      (this.hash - (present ? scramble(mix(slot, old)) : 0) + (value ? scramble(mix(slot, value)) : 0)) & 0x3fffffff;
    if (value === 0n) return new State(removed(slots, index), removed(values, index), hash);
    if (!present) return new State(inserted(slots, index, slot), inserted(values, index, value), hash);
    const changed = values.slice();
    changed[index] = value;
    return new State(slots, changed, hash);
  }

  plus(slot: number, amount: bigint | number): State {
    return amount ? this.with(slot, this.get(slot) + BigInt(amount)) : this;
  }

  without(isDropped: (slot: number) => boolean): State {
    let state: State = this;
    for (const slot of this.slots) if (isDropped(slot)) state = state.with(slot, 0n);
    return state;
  }

  /** The states must have no slot in common. */
  join(other: State): State {
    if (this.slots.length === 0 || other.slots.length === 0) return this.slots.length === 0 ? other : this;
    const slots: number[] = [];
    const values: bigint[] = [];
    for (let i = 0, j = 0; i < this.slots.length || j < other.slots.length; ) {
      const isOwn = j === other.slots.length || this.slots[i] < other.slots[j];
      slots.push(isOwn ? this.slots[i] : other.slots[j]);
      values.push(isOwn ? this.values[i++] : other.values[j++]);
    }
    return new State(slots, values, (this.hash + other.hash) & 0x3fffffff);
  }

  equals(other: State): boolean {
    if (this.hash !== other.hash || this.slots.length !== other.slots.length) return false;
    for (let i = 0; i < this.slots.length; i++) {
      if (this.slots[i] !== other.slots[i] || this.values[i] !== other.values[i]) return false;
    }
    return true;
  }

  get sum(): bigint {
    return this.values.reduce((total, value) => total + value, 0n);
  }

  get key(): string {
    return `${this.slots}=${this.values}`;
  }
}
