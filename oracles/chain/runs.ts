/** `?Ticks` and `?Reach`: what runs collect on their way, as rewards on the chain. */

import type Fraction from "fraction.js";
import type { Block, Expression, Program, Statement } from "../../src/language/written-tree.js";
import { blocksOf, withBlocks } from "../../src/language/written-walk.js";
import { difference, type Interval, ONE, product, reciprocal, sum, total } from "../numbers/fractions.js";
import { massBounds } from "./bounds.js";
import type { ChainResult } from "./solve.js";
import { type ChainOptions, unfoldWithRewards } from "./unfold.js";

const REACHED = "has been reached";

const number = (numerator: bigint): Expression => ({ kind: "number", numerator, denominator: 1n });

/** With a last variable `name` that becomes 1 when the condition first holds. `then` runs at that moment. */
export function watching(program: Program, condition: Expression, name: string, then: Block = []): Program {
  const flag: Expression = { kind: "variable", name };
  const look: Statement = {
    kind: "if",
    guard: { kind: "binary", operator: "&", left: { kind: "unary", operator: "not", operand: flag }, right: condition },
    ifTrue: [{ kind: "assign", target: name, value: number(1n) }, ...then],
    ifFalse: [],
  };
  const watched = (block: Block): Block =>
    block.flatMap((own) => [own.kind === "query" ? own : withBlocks(own, blocksOf(own).map(watched)), look]);
  return {
    ...program,
    variables: [...program.variables, { name, type: "bool", lower: 0n }],
    body: [look, ...watched(program.body)],
  };
}

/** There are no normalized bounds until some run is known not to violate. */
export function reachBounds(
  program: Program,
  condition: Expression,
  options: ChainOptions,
  normalize: boolean,
): Interval | undefined {
  const mark: Statement = { kind: "skip", cost: number(1n) };
  const { chain, rewards } = unfoldWithRewards(
    watching(program, condition, REACHED, [mark]),
    { ...options, state: options.state && [...options.state, 0n] },
    (statement) => statement === mark,
  );
  const bounds = massBounds(chain, sum(rewards.final, rewards.divergence), normalize);
  if (!bounds || chain.exact) return bounds;
  // Rounding also loses some of the reward on its way to an end.
  const lost = difference(rewards.paid, total([rewards.final, rewards.divergence, rewards.violation]));
  const upper = sum(bounds.upper, normalize ? product(lost, reciprocal(difference(ONE, chain.violation))) : lost);
  return { lower: bounds.lower, upper: upper.gt(ONE) ? ONE : upper };
}

/** The cost of the explored runs that end in a final state. It is the whole, if `chain` is exact. */
export function exploredCost(program: Program, options: ChainOptions): { chain: ChainResult; cost: Fraction } {
  const { chain, rewards } = unfoldWithRewards(program, options, () => true);
  return { chain, cost: rewards.final };
}
