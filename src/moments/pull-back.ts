/** Moves the loop-free end of a program into its query, so that no product of unbounded variables is ever stored. */

import { NoClosedForm } from "../algebra/control/failures.js";
import { charge } from "../algebra/control/meter.js";
import { isNatural } from "../flow/numbers.js";
import { assign, binary, indicator, not, number, variable } from "../language/build.js";
import type { Block, Expression, Statement } from "../language/tree.js";
import { childrenOf, hasDraw, mapExpression } from "../language/walk.js";
import { namesIn, nestedStatements } from "../loops/ranking/slice.js";

const MAX_NODES = 400;

export interface PulledBack {
  /** It may lack observations of the program, which are then factors of the quantities. */
  readonly block: Block;
  readonly quantities: readonly Expression[];
}

/** A draw that reads no variable can be made earlier, and in every branch. */
const canMove = (statement: Statement): boolean =>
  nestedStatements([statement]).every((own) => {
    if (own.kind === "assign") return !hasDraw(own.value) || namesIn(own.value).length === 0;
    return own.kind === "choice" ? namesIn(own.probability).length === 0 : ["if", "observe", "skip"].includes(own.kind);
  });

const sizeOf = (node: Expression): number => childrenOf(node).reduce((sum, child) => sum + sizeOf(child), 1);

/** The sums of the new quantities after the new block are those of the old. The block must be `inlined`. */
export function pullBack(block: Block, quantities: readonly Expression[]): PulledBack | undefined {
  const kept = block.findLastIndex((statement) => !canMove(statement)) + 1;
  if (kept === block.length) return undefined;
  const draws: Statement[] = [];
  const drawn = (value: Expression): Expression => {
    const name = `moved ${draws.length}`;
    draws.push(assign(name, value));
    return variable(name);
  };
  const through = (statements: Block, after: readonly Expression[]): readonly Expression[] =>
    statements.reduceRight((later, statement) => {
      const earlier = before(statement, later);
      const size = earlier.reduce((sum, quantity) => sum + sizeOf(quantity), 0);
      charge(size);
      if (size > MAX_NODES) throw new NoClosedForm("the query grows too long");
      return earlier;
    }, after);
  const branches = (guard: Expression, blocks: Block[], after: readonly Expression[]): Expression[] => {
    const [first, second] = blocks.map((own) => through(own, after));
    const part = (condition: Expression, value: Expression): Expression => binary(indicator(condition), "*", value);
    return first.map((own, i) =>
      own === second[i] ? own : binary(part(guard, own), "+", part(not(guard), second[i])),
    );
  };
  const before = (statement: Statement, after: readonly Expression[]): readonly Expression[] => {
    switch (statement.kind) {
      case "assign": {
        const { target, value } = statement;
        if (!after.some((quantity) => namesIn(quantity).includes(target))) return after;
        const cutOff = binary(indicator(binary(value, ">", number(0n))), "*", value);
        const stored = hasDraw(value) ? drawn(value) : isNatural(value) ? value : cutOff;
        return after.map((own) =>
          mapExpression(own, (node) => (node.kind === "variable" && node.name === target ? stored : node)),
        );
      }
      case "observe":
        return after.map((own) => binary(indicator(statement.condition), "*", own));
      case "if":
        return branches(statement.guard, [statement.ifTrue, statement.ifFalse], after);
      case "choice": {
        const coin = drawn({ kind: "draw", distribution: "bernoulli", operands: [statement.probability] });
        return branches(coin, [statement.left, statement.right], after);
      }
      default:
        return after;
    }
  };
  const pulled = through(block.slice(kept), quantities);
  return { block: [...block.slice(0, kept), ...draws], quantities: pulled };
}
