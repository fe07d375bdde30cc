import { CredipError } from "../../src/language/errors.js";
import type { Block, Statement, Variable } from "../../src/language/written-tree.js";
import type { Slots } from "../states/evaluate.js";
import { CERTAIN } from "./distributions/possibilities.js";
import type { Continuation, Graph, Point, Rule } from "./graph.js";

/** What is known of a place in the program before it runs. */
export interface StackScope {
  readonly unfolding: Unfolding;
  readonly variables: readonly Variable[];
  /** Where on the stack the first of the variables lies. */
  readonly base: number;
  readonly slots: Slots;
  readonly height: number;
  readonly depth: number;
  readonly violate: Continuation;
  /** Where on the stack a `query` block keeps the cost of its present attempt. */
  readonly pending?: number;
}

/** What all scopes of one program share. */
export interface Unfolding {
  readonly graph: Graph;
  /** Make a configuration for every statement, and not only where runs branch or repeat. */
  readonly everyStep: boolean;
  readonly budget: number;
  /** Absent where no cost is asked for. */
  readonly isCounted?: (tick: Statement) => boolean;
  readonly diverge: Continuation;
  /** The continuations that go straight to a configuration. */
  readonly stops: Set<Continuation>;
  /** The rules for statements, which a call needs for the function's body. */
  readonly block: (block: Block, scope: StackScope, next: Continuation) => Continuation;
  calls: number;
  /** How many the `for` loops have written out. */
  statements: number;
}

const MOST_CALLS = 100_000;

export function above(scope: StackScope, values: number): StackScope {
  return { ...scope, height: scope.height + values };
}

export function slotsOf(variables: readonly Variable[], base: number): Slots {
  return new Map(variables.map(({ name }, index) => [name, base + index]));
}

/** Each call gets its own copy of the function's points. */
export function enter(scope: StackScope, variables: readonly Variable[]): StackScope {
  if (++scope.unfolding.calls > MOST_CALLS) throw new CredipError("limit", "The chain would inline too many calls.");
  const base = scope.height;
  return { ...scope, variables, base, slots: slotsOf(variables, base), height: base + variables.length };
}

export function branch(scope: StackScope, source: Point["source"], rule: Rule, giveUp?: Continuation): Continuation {
  const arrive = scope.unfolding.graph.add({ source, rule, depth: scope.depth, giveUp });
  scope.unfolding.stops.add(arrive);
  return arrive;
}

/** A configuration with one transition, of probability 1. */
export function stop(
  scope: StackScope,
  source: Point["source"],
  next: Continuation,
  giveUp?: Continuation,
): Continuation {
  return branch(scope, source, { choose: () => CERTAIN, follow: next }, giveUp);
}
