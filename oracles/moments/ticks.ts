/** Bounds on `?Ticks`. */

import type { Block, Expression, Program, Statement } from "../../src/language/written-tree.js";
import { blocksOf, mapStatements } from "../../src/language/written-walk.js";
import { exploredCost } from "../chain/runs.js";
import { type ChainOptions, unfoldChain } from "../chain/unfold.js";
import { difference, ONE, product, reciprocal } from "../numbers/fractions.js";
import { type MomentBounds, momentsOf } from "./moments.js";

const [TOTAL, AMOUNT] = ["total cost", "last cost"];

const read = (name: string): Expression => ({ kind: "variable", name });

const ticks = (block: Block): boolean =>
  block.some((statement) =>
    statement.kind === "skip" ? statement.cost !== undefined : blocksOf(statement).some(ticks),
  );

/** Of an open chain, there is an upper bound only if no function ticks: the cost can then be a variable. */
export function ticksBounds(program: Program, options: ChainOptions, normalized: boolean): MomentBounds {
  const { chain, cost } = exploredCost(program, options);
  if (chain.violation.equals(ONE)) return {};
  const lower = normalized ? product(cost, reciprocal(difference(ONE, chain.violation))) : cost;
  if (chain.exact) return { lower, upper: lower };
  if (program.functions.some(({ body }) => ticks(body))) return { lower };
  const counted = (statement: Statement): Statement | Block => {
    if (statement.kind !== "skip" || !statement.cost) return statement;
    return [
      { kind: "assign", target: AMOUNT, value: statement.cost, at: statement.at },
      {
        kind: "assign",
        target: TOTAL,
        value: { kind: "binary", operator: "+", left: read(TOTAL), right: read(AMOUNT) },
      },
      { kind: "assign", target: AMOUNT, value: { kind: "number", numerator: 0n, denominator: 1n } },
    ];
  };
  const counting: Program = {
    ...program,
    variables: [...program.variables, ...[TOTAL, AMOUNT].map((name) => ({ name, type: "nat" as const, lower: 0n }))],
    body: mapStatements(program.body, counted),
  };
  const start = { ...options, state: options.state && [...options.state, 0n, 0n] };
  return {
    lower,
    upper: momentsOf(counting, start, unfoldChain(counting, start)).expectation(read(TOTAL), normalized).upper,
  };
}
