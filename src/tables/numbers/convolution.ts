/** The innermost loop of every convolution. A vector of WebAssembly holds both ends of an entry, which is three times as fast. */

import { chargeEntries, newEntries } from "./masses.js";

export interface Convolution {
  /** To be written to until `finish`. */
  readonly sums: Float64Array;
  /** Adds the entries of `row`, times these ends, to those of `sums` from `entry` on. */
  add(entry: number, row: Float64Array, low: number, high: number): void;
  /** Adds to each entry of `sums` from `entry` to before `last`, which is later, what the next one was, times `factor`. */
  addNext(entry: number, last: number, factor: number): void;
  finish(): Float64Array;
}

/** Less work does not pay for the copies, and the memory of WebAssembly never shrinks. */
const [MIN_STEPS, MAX_BYTES] = [5000, 1 << 26];

/** Of `count` entries. `steps` entries of the `rows` will be added. Only one may be unfinished at a time. */
export function convolution(count: number, rows: ReadonlySet<Float64Array>, steps: number): Convolution {
  chargeEntries(steps / 2);
  const sums = newEntries(count);
  let bytes = sums.byteLength;
  for (const row of rows) bytes += row.byteLength;
  const machine = steps >= MIN_STEPS && bytes <= MAX_BYTES ? machineWith(bytes) : undefined;
  if (!machine)
    return {
      sums,
      add: (entry, row, low, high) => addRow(sums, 2 * entry, row, low, high),
      addNext: (entry, last, factor) =>
        addRow(sums, 2 * entry, sums.subarray(2 * entry + 2, 2 * last + 2), factor, factor),
      finish: () => sums,
    };
  const memory = new Float64Array(machine.memory.buffer).fill(0, 0, sums.length);
  const places = new Map<Float64Array, number>();
  let free = sums.length;
  for (const row of rows) {
    memory.set(row, free);
    places.set(row, 8 * free);
    free += row.length;
  }
  return {
    sums: memory,
    add(entry, row, low, high) {
      const from = places.get(row) as number;
      machine.addRow(16 * entry, from, from + row.byteLength, low, high);
    },
    addNext: (entry, last, factor) => machine.addRow(16 * entry, 16 * entry + 16, 16 * last + 16, factor, factor),
    finish() {
      sums.set(memory.subarray(0, sums.length));
      return sums;
    },
  };
}

function addRow(sums: Float64Array, at: number, row: Float64Array, low: number, high: number): void {
  for (let index = 0, to = at; index < row.length; index += 2, to += 2) {
    sums[to] += low * row[index];
    sums[to + 1] += high * row[index + 1];
  }
}

interface Machine {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): void };
  /** As `addRow`, with places in bytes. The row is not empty. */
  addRow(to: number, from: number, end: number, low: number, high: number): void;
}

/** The types of Node have no WebAssembly. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Machine };
};

const PAGE = 1 << 16;
let loaded: Machine | false | undefined;

/** Nothing where WebAssembly is switched off, lacks vectors or gets no memory. Both loops give the same bits. */
function machineWith(bytes: number): Machine | undefined {
  if (loaded === false) return undefined;
  try {
    loaded ??= new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(assembled()))).exports;
    loaded.memory.grow(Math.max(0, Math.ceil((bytes - loaded.memory.buffer.byteLength) / PAGE)));
    return loaded;
  } catch {
    loaded = false;
    return undefined;
  }
}

/** The module in the binary format. Every length in it is below 128, and so takes one byte. */
function assembled(): number[] {
  const [I32, F64, V128] = [0x7f, 0x7c, 0x7b];
  const [TO, FROM, END, LOW, HIGH, ENDS] = [0, 1, 2, 3, 4, 5];
  const get = (local: number): number[] => [0x20, local];
  const set = (local: number): number[] => [0x21, local];
  const advance = (local: number): number[] => [...get(local), 0x41, 16, 0x6a, ...set(local)];
  const [load, store] = [
    [0xfd, 0x00, 4, 0],
    [0xfd, 0x0b, 4, 0],
  ];
  const [splat, replaceSecond, add, multiply] = [
    [0xfd, 0x14],
    [0xfd, 0x22, 1],
    [0xfd, 0xf0, 1],
    [0xfd, 0xf2, 1],
  ];
  const [loop, isBelow, repeatIf, end] = [[0x03, 0x40], [0x49], [0x0d, 0], [0x0b]];
  const body = [
    [1, 1, V128],
    [get(LOW), splat, get(HIGH), replaceSecond, set(ENDS)],
    loop,
    [get(TO), get(TO), load, get(ENDS), get(FROM), load, multiply, add, store],
    [advance(TO), advance(FROM), get(FROM), get(END), isBelow, repeatIf],
    [end, end],
  ].flat(2);
  const sized = (bytes: readonly number[]): number[] => [bytes.length, ...bytes];
  const name = (text: string): number[] => sized([...text].map((letter) => letter.charCodeAt(0)));
  const sections = {
    types: [1, ...sized([1, 0x60, ...sized([I32, I32, I32, F64, F64]), 0])],
    functions: [3, ...sized([1, 0])],
    memories: [5, ...sized([1, 0, 0])],
    exports: [7, ...sized([2, ...name("addRow"), 0, 0, ...name("memory"), 2, 0])],
    code: [10, ...sized([1, ...sized(body)])],
  };
  return [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, ...Object.values(sections).flat()];
}
