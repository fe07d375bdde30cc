/** Programs whose final states answer the questions about whole runs: `?Ticks` and `?Reach`. */

import { assign, binary, not, variable } from "../language/build.js";
import type { Block, Expression, Statement } from "../language/tree.js";
import { blocksOf, mapStatements, withBlocks } from "../language/walk.js";
import { namesIn, nestedStatements } from "../loops/ranking/slice.js";
import { statementsIn } from "../semantics/analysis/effects.js";
import { COST, inlined } from "./inline.js";
import { isNatural } from "./numbers.js";

const isTick = (statement: Statement): boolean => statement.kind === "skip" && statement.cost !== undefined;

/** The same program with its cost in `COST`. A function cannot assign that, so one that ticks is inlined. */
export function withCost(block: Block): Block {
  const bare = mapStatements(block, (own) => (own.kind === "while" ? { ...own, invariant: undefined } : own));
  const outsideFunctions = new Set(nestedStatements(bare));
  if (statementsIn(bare).some((own) => isTick(own) && !outsideFunctions.has(own)))
    return inlined(bare, new Map(), true);
  return mapStatements(bare, (statement) => {
    if (statement.kind !== "skip" || !statement.cost) return statement;
    const { cost, at } = statement;
    const add = (amount: Expression): Statement => ({ ...assign(COST, binary(variable(COST), "+", amount)), at });
    return isNatural(cost) ? add(cost) : [{ ...assign("the tick", cost), at }, add(variable("the tick"))];
  });
}

/** The same program, but a run violates as soon as the condition holds. */
export function avoiding(block: Block, condition: Expression): Block {
  const names = namesIn(condition);
  const check: Statement = { kind: "observe", condition: not(condition), at: condition.at };
  const watched = (statements: Block): Block =>
    statements.flatMap((statement) => {
      if (statement.kind === "query" || (statement.kind === "assign" && names.includes(statement.target)))
        return [statement, check];
      return withBlocks(statement, blocksOf(statement).map(watched));
    });
  return [check, ...watched(block)];
}
