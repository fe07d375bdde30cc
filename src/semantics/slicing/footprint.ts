/** What a statement reads and writes, and what else it may do, as far as its text shows. */
import { charge } from "../../algebra/control/meter.js";
import type { Block, Expression, FunctionDefinition, Statement } from "../../language/tree.js";
import { blocksOf, childrenOf, expressionsOf } from "../../language/walk.js";
import type { VariableSet } from "../pieces/scope.js";
import type { RunContext } from "../run/context.js";

/**
 * A `quiet` statement only sets variables, and a `filter` may also violate. A `fixed` one may diverge, fail or assume
 * something, so it matters which runs get to it.
 */
export type Role = "quiet" | "filter" | "fixed";

export interface Footprint {
  readonly statement: Statement;
  /** The variables whose earlier values matter. That includes those that only some runs write. */
  readonly reads: VariableSet;
  readonly writes: VariableSet;
  /** Before errors are considered. */
  readonly role: Role;
}

export function footprintsOf(block: Block, context: RunContext): Footprint[] {
  const roles = new Roles();
  return block.map((statement) => {
    const { reads, writes, always } = accessOf(statement, context);
    return { statement, reads: reads | (writes & ~always), writes, role: roles.ofStatement(statement) };
  });
}

interface Access {
  readonly reads: VariableSet;
  readonly writes: VariableSet;
  /** What every run that gets through has written. */
  readonly always: VariableSet;
}

function accessOf(statement: Statement, context: RunContext): Access {
  const { scope, run } = context;
  charge(4 + scope.slots.length / 256);
  let reads = scope.readsAll(expressionsOf(statement));
  if (statement.kind === "assign") {
    const { bit } = scope.lookUp(statement.target);
    return { reads, writes: bit, always: bit };
  }
  const invariant = run.replacements.get(statement);
  const parts = [...blocksOf(statement), ...(invariant ? [invariant] : [])].map((block) => accessIn(block, context));
  let writes = 0n;
  for (const part of parts) {
    reads |= part.reads;
    writes |= part.writes;
  }
  const isBranching = statement.kind === "if" || statement.kind === "choice";
  return { reads, writes, always: isBranching ? parts[0].always & parts[1].always : 0n };
}

function accessIn(block: Block, context: RunContext): Access {
  let [reads, writes, always] = [0n, 0n, 0n];
  for (const statement of block) {
    const own = accessOf(statement, context);
    reads |= own.reads & ~always;
    writes |= own.writes;
    always |= own.always;
  }
  return { reads, writes, always };
}

const strongest = (roles: readonly Role[]): Role =>
  roles.includes("fixed") ? "fixed" : roles.includes("filter") ? "filter" : "quiet";

const isWritten = (count: Expression): boolean =>
  count.kind === "constant" ? isWritten(count.value) : count.kind === "number" && count.denominator === 1n;

class Roles {
  private readonly ofFunctions = new Map<FunctionDefinition, Role>();

  readonly ofStatement = (statement: Statement): Role => {
    const { kind } = statement;
    if (kind === "abort" || kind === "while" || kind === "query") return "fixed";
    // The search for errors does not look at a count.
    if (kind === "loop" && !isWritten(statement.count)) return "fixed";
    return strongest([
      kind === "observe" ? "filter" : "quiet",
      ...expressionsOf(statement).map(this.ofExpression),
      ...blocksOf(statement).map((block) => strongest(block.map(this.ofStatement))),
    ]);
  };

  private readonly ofExpression = (expression: Expression): Role => {
    if (expression.kind === "parameter" || expression.kind === "pgf") return "fixed";
    const own = expression.kind === "call" ? this.ofFunction(expression.callee) : "quiet";
    return strongest([own, ...childrenOf(expression).map(this.ofExpression)]);
  };

  private ofFunction(callee: FunctionDefinition): Role {
    const role =
      this.ofFunctions.get(callee) ??
      strongest([...callee.body.map(this.ofStatement), this.ofExpression(callee.result)]);
    this.ofFunctions.set(callee, role);
    return role;
  }
}
