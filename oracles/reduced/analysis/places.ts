/** A program cut into single statements. The chain's rules run each; this file says only which comes next. */
import type { Block, Expression, Statement, Variable } from "../../../src/language/written-tree.js";
import { allRounds } from "../../states/rounds.js";
import { unlessInvalid } from "./facts.js";
import { type Goal, hiddenVariable } from "./goal.js";

export type End = "final" | "violation" | "divergence";

export interface Place {
  /** Falls as the program goes on, except from the head of a loop into its body. */
  readonly id: number;
  readonly source: Statement | End | "start";
  /** A branch has no blocks here: it sets `TAKEN` to go on with `taken`, and not with `next`. */
  statement: Statement;
  readonly next?: Place;
  taken?: Place;
  /** Only the start, the heads and exits of loops, and the ends have states in the chain. */
  readonly hasStates: boolean;
}

export interface Layout {
  /** The goal's, then `TAKEN` and the rounds that each `loop` has left. */
  readonly variables: readonly Variable[];
  /** By id. */
  readonly places: readonly Place[];
  readonly start: Place;
  readonly ends: Readonly<Record<End, Place>>;
}

export const TAKEN = "branch taken";
export const SKIP: Statement = { kind: "skip" };

const MOST_PLACES = 200_000;
const ONE: Expression = { kind: "number", numerator: 1n, denominator: 1n };
const TAKE: Statement = { kind: "assign", target: TAKEN, value: ONE };

const test = (guard: Expression): Statement => ({ kind: "if", guard, ifTrue: [TAKE], ifFalse: [] });

export function layoutOf({ program }: Goal): Layout {
  const variables = [...program.variables, hiddenVariable(TAKEN)];
  const places: Place[] = [];

  function add(source: Place["source"], statement: Statement, hasStates: boolean, next?: Place, taken?: Place): Place {
    places.push({ id: places.length, source, statement, next, taken, hasStates });
    return places[places.length - 1];
  }

  const block = (statements: Block, next: Place): Place => statements.reduceRight(before, next);

  /** With states at the exit too, what follows a loop does not count among the things that its body reads. */
  function repeat(source: Statement, guard: Expression, body: Block, next: Place): Place {
    const exit = next.hasStates ? next : add(next.source, SKIP, true, next);
    const head = add(source, test(guard), true, exit);
    head.taken = block(body, head);
    return head;
  }

  function before(next: Place, own: Statement): Place {
    switch (own.kind) {
      case "if":
        return add(own, test(own.guard), false, block(own.ifFalse, next), block(own.ifTrue, next));
      case "choice":
        return add(own, { ...own, left: [TAKE], right: [] }, false, block(own.right, next), block(own.left, next));
      case "while":
        return repeat(own, own.guard, own.body, next);
      case "loop": {
        const name = `rounds left ${variables.length}`;
        variables.push(hiddenVariable(name));
        const left: Expression = { kind: "variable", name };
        const guard: Expression = { kind: "binary", operator: ">=", left, right: ONE };
        const count: Statement = { kind: "assign", target: name, value: { ...guard, operator: "-" } };
        const head = repeat(own, guard, [count, ...own.body], next);
        return add(own, { kind: "assign", target: name, value: own.count, at: own.at }, false, head);
      }
      case "for": {
        // The rule for `for` raises the error, if a run gets there.
        const rounds = unlessInvalid(() => allRounds(own, MOST_PLACES - places.length));
        return rounds ? block(rounds, next) : add(own, own, false, next);
      }
      default:
        return add(own, own, false, next);
    }
  }

  const end = (source: End): Place => add(source, SKIP, true);
  const ends = { final: end("final"), violation: end("violation"), divergence: end("divergence") };
  return { variables, places, ends, start: add("start", SKIP, true, block(program.body, ends.final)) };
}
