/** The explicit Markov chain. A configuration pairs what is left of the program, a `Point`, with a state. */
import type { Expression, Statement } from "../../src/language/written-tree.js";
import type { Quantity } from "../states/values.js";
import type { Possibilities } from "./distributions/possibilities.js";

/**
 * The program's variables, and above them what the paper's language does not need: operands that wait for a draw,
 * the variables of running functions, counters, and the states that `query` blocks started from.
 */
export type Stack = Quantity[];

/** The rest of a program. It takes over the stack, may change it, and runs on to the next configuration. */
export type Continuation = (stack: Stack) => Configuration;

export interface Rule {
  /** The transitions are the outcomes of this distribution… */
  choose(stack: readonly Quantity[]): Possibilities;
  /** …and each leads here. */
  follow(stack: Stack, outcome: Quantity): Configuration;
  /** Whether each visit earns the reward that lies on top of the stack. */
  readonly pays?: boolean;
}

export interface Point {
  readonly source: Statement | Expression | "start" | "final" | "violation" | "divergence";
  /** Absent where a run has ended. */
  readonly rule?: Rule;
  /** How many `query` blocks surround the point. */
  readonly depth: number;
  /** At the start of a `query` block: where to go if the block always violates. */
  readonly giveUp?: Continuation;
}

const NO_TARGETS: (Configuration | undefined)[] = [];

export class Configuration {
  /** For each outcome of `distribution` that was looked at, where it leads. */
  targets = NO_TARGETS;
  distribution: Possibilities | undefined = undefined;
  /** True once the transitions are exact and their probabilities sum to 1. */
  whole = false;
  /** An estimate of the probability of getting here. It only steers the search. */
  weight = 0;

  constructor(
    readonly id: number,
    readonly point: Point,
    /** Falls as the program goes on, except on the way back to the start of a loop. */
    readonly rank: number,
    readonly stack: readonly Quantity[],
    /** An earlier configuration with the same point and hash. */
    readonly twin: Configuration | undefined,
  ) {}
}

function hashOf(stack: Stack): number {
  let hash = 0;
  for (const value of stack) {
    const digest = typeof value === "number" ? value ^ (value / 2 ** 32) : Number((value.n + value.d) % 1_000_000_007n);
    hash = Math.imul(hash ^ digest, 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash & 0x3fffffff;
}

/** Stacks at one point have the same height. */
function areEqual(a: readonly Quantity[], b: readonly Quantity[]): boolean {
  for (let index = 0; index < a.length; index++) {
    const [left, right] = [a[index], b[index]];
    if (left !== right && (typeof left === "number" || typeof right === "number" || !left.equals(right))) return false;
  }
  return true;
}

export class Graph {
  readonly configurations: Configuration[] = [];
  points = 0;

  /** Adds a point, before all that were added so far. Arriving there twice in one state gives one configuration. */
  add(point: Point): Continuation {
    const rank = this.points++;
    const byHash = new Map<number, Configuration>();
    return (stack) => {
      const hash = hashOf(stack);
      const first = byHash.get(hash);
      for (let known = first; known; known = known.twin) if (areEqual(known.stack, stack)) return known;
      const configuration = new Configuration(this.configurations.length, point, rank, stack, first);
      this.configurations.push(configuration);
      byHash.set(hash, configuration);
      return configuration;
    };
  }
}
