/** Goes through the ways in which a step of a run can be decided, the plainest first. */
import type { Decisions } from "./witness.js";

/** A draw with more values than this is tried only at its ends and at the landmarks. */
const MOST_LISTED = 12n;
const NEAR_AN_END = [0n, 1n, 2n, 3n];

class Way implements Decisions {
  /** How many options each decision had. */
  readonly options: number[] = [];
  readonly taken: number[] = [];
  hasSkippedValues = false;

  /** After its `start`, it always takes the first option or always the last. */
  constructor(
    readonly start: readonly number[],
    readonly takesLast: boolean,
    private readonly landmarks: readonly bigint[],
    private readonly far: bigint,
  ) {}

  value(_: object, low: bigint, high?: bigint): bigint {
    const isListed = high !== undefined && high - low < MOST_LISTED;
    this.hasSkippedValues ||= !isListed;
    const top = high ?? low + this.far;
    const tried = isListed
      ? Array.from({ length: Number(top - low) }, (_, step) => low + BigInt(step))
      : [...NEAR_AN_END.map((step) => low + step), top - 1n];
    const marked = this.landmarks.filter((value) => value >= low && (high === undefined || value < high));
    const values = [...new Set([...marked, ...tried]), top];
    return values[this.decide(values.length)];
  }

  side(): boolean {
    return this.decide(2) === 1;
  }

  private decide(options: number): number {
    const option = this.start[this.taken.length] ?? (this.takesLast ? options - 1 : 0);
    this.options.push(options);
    this.taken.push(option);
    return option;
  }
}

export interface Effort {
  readonly mostWays: number;
  /** Values that a draw tries first. */
  readonly landmarks: readonly bigint[];
  /** How far an unbounded draw goes beyond its least value. */
  readonly far: bigint;
}

/** Calls `step` until it says that it has seen enough. The result tells whether no way was left out. */
export function forEachWay({ mostWays, landmarks, far }: Effort, step: (decisions: Decisions) => boolean): boolean {
  const ways = [new Way([], false, landmarks, far)];
  let isComplete = true;
  for (const way of ways) {
    if (step(way)) return true;
    const { options, taken, start } = way;
    if (way.hasSkippedValues) isComplete = false;
    // The far end of a sum of many draws differs from the first way in every decision.
    if (way === ways[0] && options.length > 0) ways.push(new Way([], true, landmarks, far));
    for (let index = start.length; index < options.length && !way.takesLast; index++) {
      for (let option = 1; option < options[index]; option++) {
        if (ways.length < mostWays) ways.push(new Way([...taken.slice(0, index), option], false, landmarks, far));
        else isComplete = false;
      }
    }
  }
  return isComplete;
}
