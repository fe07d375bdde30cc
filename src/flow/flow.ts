/** A program as a graph of simple instructions. */

import { NoClosedForm } from "../algebra/control/failures.js";
import { charge } from "../algebra/control/meter.js";
import { assign, binary, number, variable } from "../language/build.js";
import type { Block, Expression, Position, Statement, StatementOf } from "../language/tree.js";
import { hasDraw } from "../language/walk.js";
import { nestedStatements } from "../loops/ranking/slice.js";
import { mayViolate } from "../semantics/analysis/effects.js";
import { toNatural } from "../semantics/operations/store.js";
import { UNIT_PIECE } from "../semantics/pieces/piece.js";
import { concreteValue } from "../semantics/planning/concrete.js";
import type { RunContext } from "../semantics/run/context.js";
import { ifValid } from "../semantics/run/refusals.js";

type Action =
  | { readonly kind: "assign" | "draw"; readonly target: string; readonly value: Expression }
  /** It goes on with the first successor if the value is not 0, and else with the second. */
  | { readonly kind: "test"; readonly value: Expression }
  /** Every cycle has one. It stands after the test of `guard`. Loops inside each other share a `nest`. */
  | { readonly kind: "head"; readonly guard?: Expression; readonly nest: number }
  | { readonly kind: "end" | "violation" | "divergence" };

export type Instruction = Action & { readonly id: number; readonly next: Instruction[]; readonly at?: Position };

export type Head = Extract<Instruction, { kind: "head" }>;

export interface Flow {
  /** Each comes after its successors, except on the way back to the start of a loop. */
  readonly instructions: readonly Instruction[];
  readonly entry: Instruction;
  readonly end: Instruction;
  /** Whether a `query` block starts again after a violation. Runs that stay in it for ever are violations too. */
  readonly retries: boolean;
}

/** A `loop` is written out if that takes at most this many statements. */
const MAX_WRITTEN_OUT = 200n;

/** The block must be `inlined`. */
export function flowOf(block: Block, context: RunContext): Flow {
  return new Builder(context).flow(block);
}

interface Surroundings {
  readonly violation: Instruction;
  readonly nest?: number;
  readonly isRetried?: boolean;
}

class Builder {
  private readonly instructions: Instruction[] = [];
  private readonly divergence = this.add({ kind: "divergence" });
  private helpers = 0;
  private retries = false;

  constructor(private readonly context: RunContext) {}

  flow(block: Block): Flow {
    const end = this.add({ kind: "end" });
    const entry = this.block(block, end, { violation: this.add({ kind: "violation" }) });
    return { instructions: this.instructions, entry, end, retries: this.retries };
  }

  private add(action: Action, next: Instruction[] = [], at?: Position): Instruction {
    charge(8);
    const instruction = { ...action, id: this.instructions.length, next, at };
    this.instructions.push(instruction);
    return instruction;
  }

  private block(block: Block, next: Instruction, around: Surroundings): Instruction {
    return block.reduceRight((rest, statement) => this.statement(statement, rest, around), next);
  }

  private statement(statement: Statement, next: Instruction, around: Surroundings): Instruction {
    const { at } = statement;
    const either = (value: Expression, ...blocks: Block[]): Instruction =>
      this.add(
        { kind: "test", value },
        blocks.map((block) => this.block(block, next, around)),
      );
    switch (statement.kind) {
      case "skip":
        return next;
      case "abort":
        return this.divergence;
      case "assign": {
        const { target, value } = statement;
        return this.add({ kind: hasDraw(value) ? "draw" : "assign", target, value }, [next], at);
      }
      case "observe":
        return this.add({ kind: "test", value: statement.condition }, [next, around.violation]);
      case "if":
        return either(statement.guard, statement.ifTrue, statement.ifFalse);
      case "choice": {
        const { probability, left, right } = statement;
        const target = `coin ${this.helpers++}`;
        const value: Expression = { kind: "draw", distribution: "bernoulli", operands: [probability], at };
        return this.add({ kind: "draw", target, value }, [either(variable(target), left, right)], at);
      }
      case "while": {
        const { guard, body } = statement;
        const nest = around.nest ?? this.helpers++;
        const head = this.add({ kind: "head", guard, nest }, [], at);
        const test = this.add({ kind: "test", value: guard }, [head, next]);
        head.next.push(this.block(body, test, { ...around, nest }));
        return test;
      }
      case "loop":
        return this.block(this.repeated(statement), next, around);
      case "query":
        return mayViolate(statement.body)
          ? this.retrying(statement, next, around)
          : this.block(statement.body, next, around);
    }
  }

  private repeated({ count, body, at }: StatementOf<"loop">): Block {
    const times = ifValid(() => {
      const value = concreteValue(count, UNIT_PIECE, this.context);
      return value && toNatural(value, count);
    });
    if (times === undefined) throw new NoClosedForm("a count has no value");
    const size = BigInt(nestedStatements(body).length);
    if (times * size <= MAX_WRITTEN_OUT)
      return Array.from({ length: size > 0n ? Number(times) : 0 }, () => body).flat();
    const left = `rounds ${this.helpers++}`;
    const counted = [...body, assign(left, binary(variable(left), "-", number(1n)))];
    return [assign(left, number(times)), { kind: "while", guard: variable(left), body: counted, at }];
  }

  /** Starting again from the same state divides every other outcome by `1 - violation`. */
  private retrying({ body, at }: StatementOf<"query">, next: Instruction, around: Surroundings): Instruction {
    // Runs that the inner block tries for ever would have to start the outer one again.
    if (around.isRetried) throw new NoClosedForm("a `query` block that can violate stands in another");
    this.retries = true;
    const site = this.helpers++;
    const written = [...new Set(nestedStatements(body).flatMap((own) => (own.kind === "assign" ? [own.target] : [])))];
    const copy = (name: string): string => `saved ${name} ${site}`;
    const nest = around.nest ?? site;
    const head = this.add({ kind: "head", nest }, [], at);
    const restore = written.map((name) => assign(name, variable(copy(name))));
    head.next.push(this.block(body, next, { violation: this.block(restore, head, around), nest, isRetried: true }));
    const save = written.map((name) => assign(copy(name), variable(name)));
    return this.block(save, head, around);
  }
}
