/** Carries a few states through a program side by side. Each is reached with positive probability. */
import { NoClosedForm, Singular } from "../../algebra/control/failures.js";
import { charge } from "../../algebra/control/meter.js";
import { CredipError } from "../../language/errors.js";
import type { Block, Expression, Position, Statement, StatementOf } from "../../language/tree.js";
import { childrenOf, hasDraw } from "../../language/walk.js";
import type { Piece } from "../pieces/piece.js";
import type { RunContext } from "../run/context.js";
import { type Effort, forEachWay } from "./decision-tree.js";
import { type Frame, RunEnds, Witness } from "./witness.js";

/** A variable that it lacks is 0. */
export type Valuation = Frame["values"];

export interface Breadth extends Effort {
  readonly mostStates: number;
  /** A `while` loop is left after this many rounds, once some run has got out of it. */
  readonly rounds: number;
}

/** For the functions that one statement calls. */
const STEPS_PER_WAY = 2000;
/** A loop that no run has left yet gets this many times the rounds. */
const PATIENCE_WITHOUT_EXIT = 16;

export class Sweep {
  /** Whether every state that a run can reach has been carried so far. */
  isComplete = true;
  /** Whether it has left a loop that some run was still in. */
  hasCutLoop = false;

  constructor(
    private readonly breadth: Breadth,
    private readonly context: RunContext,
    private readonly onCutOff: (at: Position | undefined) => void,
  ) {}

  statesOf(prior: readonly Piece[]): Valuation[] {
    const states: Valuation[] = [];
    for (const piece of prior) {
      this.eachWay([], (witness) => {
        const state = witness.stateIn(piece);
        states.push(new Map(this.context.scope.slots.map(({ slot, variable }) => [variable.name, state.get(slot)])));
        return false;
      });
    }
    return this.thinned(states);
  }

  block(block: Block, before: readonly Valuation[]): readonly Valuation[] {
    charge(1);
    return block.reduce(
      (states, statement) => (states.length > 0 ? this.statement(statement, states) : states),
      before,
    );
  }

  private statement(statement: Statement, states: readonly Valuation[]): readonly Valuation[] {
    switch (statement.kind) {
      case "skip":
        return states;
      case "abort":
        return [];
      case "assign":
        return this.thinned(states.flatMap((state) => this.assigned(statement, state)));
      case "observe":
        return this.split(statement.condition, states, "observation")[0];
      case "choice":
        return this.both(statement.left, statement.right, this.split(statement.probability, states, "chance"));
      case "if":
        return this.both(statement.ifTrue, statement.ifFalse, this.split(statement.guard, states, "guard"));
      case "query":
        return this.block(statement.body, states);
      case "loop":
        return this.repeated(statement, states);
      case "while":
        return this.looped(statement, states);
    }
  }

  private assigned(statement: StatementOf<"assign">, state: Valuation): Valuation[] {
    const results: Valuation[] = [];
    this.eachWay([], (witness) => {
      charge(state.size / 4);
      const values = new Map(state);
      witness.run([statement], frameOf(values));
      results.push(values);
      return false;
    });
    return results;
  }

  /** The states in which the outcome can be true, and those in which it can be false. */
  private split(
    test: Expression,
    states: readonly Valuation[],
    role: "observation" | "chance" | "guard",
  ): Valuation[][] {
    const sides: Valuation[][] = [[], []];
    const hasStores = hasCall(test);
    for (const state of states) {
      const seen = [false, false];
      const frame = frameOf(state);
      this.eachWay(this.comparedIn(test, frame), (witness) => {
        charge(2);
        const holds = role === "chance" ? witness.toss(test, frame) : !witness.value(test, frame).isZero;
        seen[holds ? 0 : 1] = true;
        return seen[0] && (seen[1] || role === "observation") && !hasStores;
      });
      for (const side of [0, 1]) if (seen[side]) sides[side].push(state);
    }
    return sides;
  }

  /** The value that a draw is compared with, so that `observe(poisson(r) = 17)` is passed at the first try. */
  private comparedIn(test: Expression, frame: Frame): bigint[] {
    if (test.kind !== "binary" || hasDraw(test.left) === hasDraw(test.right)) return [];
    const values: bigint[] = [];
    this.eachWay(
      [],
      (witness) => values.push(witness.value(hasDraw(test.left) ? test.right : test.left, frame).floor()) > 0,
    );
    return values;
  }

  private both(left: Block, right: Block, [first, second]: readonly Valuation[][]): readonly Valuation[] {
    return this.thinned([...this.block(left, first), ...this.block(right, second)]);
  }

  private repeated({ count, body }: StatementOf<"loop">, before: readonly Valuation[]): readonly Valuation[] {
    let states: readonly Valuation[] = [];
    let rounds = 0n;
    this.eachWay([], (witness) => {
      rounds = witness.count(count, frameOf(new Map()));
      states = before;
      return true;
    });
    for (; rounds > 0n && states.length > 0; rounds--) states = this.block(body, states);
    return states;
  }

  private looped({ guard, body }: StatementOf<"while">, before: readonly Valuation[]): readonly Valuation[] {
    const seen = new Set<string>();
    const exits: Valuation[] = [];
    for (let round = 0, states = before; states.length > 0; round++) {
      const fresh = states.filter((state) => seen.size < seen.add(keyOf(state)).size);
      const [inside, outside] = this.split(guard, fresh, "guard");
      exits.push(...outside);
      const patience = exits.length > 0 ? this.breadth.rounds : PATIENCE_WITHOUT_EXIT * this.breadth.rounds;
      if (round >= patience && inside.length > 0) {
        this.isComplete = false;
        this.hasCutLoop = true;
        break;
      }
      states = this.block(body, inside);
    }
    return this.thinned(exits);
  }

  /** `step` says whether it has seen enough. A way that ends in an error is left to the search for errors. */
  private eachWay(first: readonly bigint[], step: (witness: Witness) => boolean): void {
    const { breadth } = this;
    const effort = first.length > 0 ? { ...breadth, landmarks: [...first, ...breadth.landmarks] } : breadth;
    const isComplete = forEachWay(effort, (decisions) => {
      try {
        return step(new Witness(decisions, this.context, STEPS_PER_WAY, this.onCutOff));
      } catch (error) {
        if ([RunEnds, NoClosedForm, Singular, CredipError].some((ending) => error instanceof ending)) return false;
        throw error;
      }
    });
    this.isComplete &&= isComplete;
  }

  /** Without repeats. Of too many, those stay in which the total or a variable is least or greatest, and an even share of the rest. */
  thinned(states: readonly Valuation[]): Valuation[] {
    const distinct =
      states.length > 1 ? [...new Map(states.map((state) => [keyOf(state), state])).values()] : [...states];
    const { mostStates } = this.breadth;
    if (distinct.length <= mostStates) return distinct;
    this.isComplete = false;
    const kept = new Set<Valuation>();
    const names = [...new Set(distinct.flatMap((state) => [...state.keys()]).reverse())];
    for (const of of [totalOf, ...names.map((name) => (state: Valuation) => state.get(name) ?? 0n)]) {
      if (kept.size >= mostStates) break;
      charge(distinct.length / 4);
      kept.add(distinct.reduce((best, state) => (of(state) < of(best) ? state : best)));
      kept.add(distinct.reduce((best, state) => (of(state) >= of(best) ? state : best)));
    }
    const room = mostStates - kept.size;
    for (let index = 0; index < room; index++) kept.add(distinct[Math.floor(((index + 0.5) * distinct.length) / room)]);
    return [...kept];
  }
}

/** A program that declares no variables has no ranges. */
const frameOf = (values: Valuation): Frame => ({ variables: [], values });

const totalOf = (state: Valuation): bigint => [...state.values()].reduce((sum, value) => sum + value, 0n);

/** Equal states may get different keys, which only costs time. */
function keyOf(state: Valuation): string {
  charge(1 + state.size / 4);
  let key = "";
  for (const [name, value] of state) if (value !== 0n) key += `${name}=${value},`;
  return key;
}

const hasCall = (node: Expression): boolean =>
  node.kind === "call" || (hasDraw(node) && childrenOf(node).some(hasCall));
