/** Laws with a formula for each mass. Their rows grow from the mode outwards, by the ratios of neighbours. */

import { Mass } from "../numbers/mass.js";
import { chargeEntries, FLOOR, newEntries, TOP_EXPONENT } from "../numbers/masses.js";
import { above, powerOfTwo, SLACK_PER_ROUNDING } from "../numbers/rounding.js";
import { Law, ROW_EXPONENT, type Row, type Span } from "./law.js";

export interface Shape {
  readonly support: Span;
  /** Within a step or two. */
  readonly mode: number;
  /** For a value of the support. */
  massAt(value: number): Mass;
  /** The mass of `v + 1` over that of `v` is `(offset + slope*v) / (v + 1) * factor`. It falls, or rises towards `factor`. */
  readonly offset: number;
  readonly slope: -1 | 0 | 1;
  readonly factor: number;
  /** Of a ratio and the product with it. */
  readonly roundings: number;
}

export class UnimodalLaw extends Law {
  constructor(
    private readonly shape: Shape,
    tail: number,
  ) {
    super(tail);
  }

  override massAt(value: number): Mass {
    const { first, last } = this.shape.support;
    return value < first || value > last ? Mass.ZERO : this.shape.massAt(value);
  }

  protected list(): Row {
    const { shape } = this;
    const { support } = shape;
    const mode = Math.max(support.first, Math.min(Math.floor(shape.mode), support.last));
    const peak = shape.massAt(mode);
    const small = this.tail * powerOfTwo(TOP_EXPONENT);
    const scale = powerOfTwo(peak.exponent - ROW_EXPONENT);
    for (let room = scratch.length / 4; ; room *= 4) {
      const buffer = 4 * room === scratch.length ? scratch : newEntries(2 * room);
      buffer[2 * room] = peak.low * scale;
      buffer[2 * room + 1] = peak.high * scale;
      const earlier = walk(shape, buffer, mode, -1, small);
      const later = earlier && walk(shape, buffer, mode, 1, small);
      if (!later) continue;
      chargeEntries(8 * (earlier.count + later.count) + 512);
      const entries = buffer.slice(2 * (room - earlier.count), 2 * (room + later.count + 1));
      return { start: mode - earlier.count, entries, before: earlier.rest, after: later.rest, stray: 0, support };
    }
  }
}

/** Most rows fit. */
const scratch = new Float64Array(4096);

interface Walk {
  readonly count: number;
  /** A bound on the masses that are left: a geometric series is above them. */
  readonly rest: number;
}

/** Writes the masses beyond `from`, whose own is in the middle of the buffer. Nothing if they do not fit. */
function walk(shape: Shape, buffer: Float64Array, from: number, step: 1 | -1, small: number): Walk | undefined {
  const { support, offset, slope, factor, roundings } = shape;
  const middle = buffer.length / 2;
  const limit = offset === 0 ? factor : 0;
  const margin = above(roundings);
  const share = buffer[middle] / buffer[middle + 1];
  const most = step > 0 ? support.last - from : from - support.first;
  let mass = buffer[middle + 1];
  for (let count = 0; count < most; count++) {
    const lower = step > 0 ? from + count : from - count - 1;
    const part = offset + slope * lower;
    const ratio = step > 0 ? (part / (lower + 1)) * factor : (lower + 1) / part / factor;
    const steepest = Math.max(ratio, limit) * margin;
    if (steepest < 1 && mass * steepest <= small * (1 - steepest))
      return { count, rest: Math.max(2 * ((mass * steepest) / (1 - steepest)), FLOOR) };
    const at = middle + 2 * step * (count + 1);
    if (at < 0 || at >= buffer.length) return undefined;
    mass *= ratio;
    const slack = ((count + 1) * roundings + 5) * SLACK_PER_ROUNDING;
    const low = mass * share * (1 - slack);
    buffer[at] = low < FLOOR ? 0 : low;
    buffer[at + 1] = mass * (1 + slack);
  }
  return { count: most, rest: 0 };
}
