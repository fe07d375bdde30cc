/** The rules of the paper's operational Markov chain, by the paper's names. `next` is the `Q` of `P; Q`. */

import { match, P } from "ts-pattern";
import { CredipError } from "../../src/language/errors.js";
import type { Block, Statement, StatementOf } from "../../src/language/written-tree.js";
import { allRounds } from "../states/rounds.js";
import { BINARY, natural, stored } from "../states/values.js";
import { bernoulli } from "./distributions/bernoulli.js";
import { CERTAIN } from "./distributions/possibilities.js";
import { draw, evaluate, pop, type Use } from "./expressions.js";
import type { Continuation } from "./graph.js";
import { above, branch, type StackScope, stop } from "./scope.js";

/** Steps of probability 1 run on without a configuration between them, but no more than this many of one block. */
const LONGEST_RUN = 12;
const MOST_STATEMENTS = 200_000;

/** (seq-1), (seq-3): each statement goes on with the next. (seq-2): a violation never calls `next`. */
export function block(statements: Block, scope: StackScope, next: Continuation): Continuation {
  const { everyStep, stops } = scope.unfolding;
  return statements.reduceRight((rest, statement, index) => {
    const run = rule(statement, scope, rest);
    const isShown = everyStep || index % LONGEST_RUN === LONGEST_RUN - 1;
    return isShown && !stops.has(run) ? stop(scope, statement, run) : run;
  }, next);
}

function rule(statement: Statement, scope: StackScope, next: Continuation): Continuation {
  return (
    match<Statement, Continuation>(statement)
      // `tick` is (skip) too, unless its cost is asked for.
      .with({ kind: "skip", cost: P.nonNullable }, (tick) => {
        if (!scope.unfolding.isCounted?.(tick)) return (stack) => next(stack);
        const charge = pay(tick, scope, next);
        return evaluate(tick.cost, scope, (stack, cost) => charge(stack, natural(cost, tick.at)));
      })
      // (skip)
      .with({ kind: "skip" }, () => (stack) => next(stack))
      // (asgn)
      .with({ kind: "assign" }, ({ target, value, at }) => {
        const slot = scope.slots.get(target) as number;
        const variable = scope.variables[slot - scope.base];
        return evaluate(value, scope, (stack, result) => {
          stack[slot] = stored(result, variable, at);
          return next(stack);
        });
      })
      // (obs-t), (obs-f)
      .with({ kind: "observe" }, ({ condition }) =>
        evaluate(condition, scope, (stack, holds) => (holds !== 0 ? next(stack) : scope.violate(stack))),
      )
      // (choice-l), (choice-r)
      .with({ kind: "choice" }, (choice) => {
        const [right, left] = [block(choice.right, scope, next), block(choice.left, scope, next)];
        return draw(
          choice,
          [choice.probability],
          scope,
          (p) => bernoulli.masses(p, 1, choice.probability.at ?? choice.at),
          (stack, heads) => (heads === 1 ? left(stack) : right(stack)),
        );
      })
      // (if-t), (if-f)
      .with({ kind: "if" }, ({ guard, ifTrue, ifFalse }) => {
        const [otherwise, then] = [block(ifFalse, scope, next), block(ifTrue, scope, next)];
        return evaluate(guard, scope, (stack, holds) => (holds !== 0 ? then(stack) : otherwise(stack)));
      })
      // (while-t), (while-f)
      .with({ kind: "while" }, (loop) => {
        const head = stop(scope, loop, (stack) => test(stack));
        const body = block(loop.body, scope, head);
        const test: Continuation = evaluate(loop.guard, scope, (stack, holds) =>
          holds !== 0 ? body(stack) : next(stack),
        );
        return head;
      })
      // The paper's figure has no rule for the remaining statements.
      .with({ kind: "abort" }, () => scope.unfolding.diverge)
      .with({ kind: "loop" }, (loop) => repeat(loop, scope, next))
      .with({ kind: "for" }, (loop) => inTurn(loop, scope, next))
      .with({ kind: "query" }, (query) => nested(query, scope, next))
      .exhaustive()
  );
}

function pay(source: Statement, scope: StackScope, next: Continuation): Use {
  const { pending } = scope;
  if (pending !== undefined) return (stack, cost) => next(stack.with(pending, BINARY["+"](stack[pending], cost)));
  const paying = branch(scope, source, {
    choose: () => CERTAIN,
    follow: (stack) => next(stack.slice(0, -1)),
    pays: true,
  });
  return (stack, cost) => (cost === 0 ? next(stack) : paying([...stack, cost]));
}

/** The stack holds how many rounds are left. */
function repeat(loop: StatementOf<"loop">, scope: StackScope, next: Continuation): Continuation {
  const head = stop(scope, loop, (stack) => {
    const left = pop(stack);
    if (left === 0) return next(stack);
    stack.push(BINARY["-"](left, 1));
    return body(stack);
  });
  const body: Continuation = block(loop.body, above(scope, 1), head);
  return evaluate(loop.count, scope, (stack, count) => {
    stack.push(natural(count, loop.at));
    return head(stack);
  });
}

/** A range that is invalid, or too long, counts only when a run gets to it. */
function inTurn(loop: StatementOf<"for">, scope: StackScope, next: Continuation): Continuation {
  let rounds: Block;
  try {
    rounds = allRounds(loop, MOST_STATEMENTS - scope.unfolding.statements);
  } catch (error) {
    if (!(error instanceof CredipError) || error.code === "unsupported") throw error;
    return stop(scope, loop, () => {
      throw error;
    });
  }
  scope.unfolding.statements += rounds.length;
  return block(rounds, scope, next);
}

/**
 * A violation starts the block again from the state in which it was entered, which the stack holds.
 * That divides every other outcome by `1 - violation`. A block that always violates gives up: see `components.ts`.
 */
function nested(query: StatementOf<"query">, scope: StackScope, next: Continuation): Continuation {
  const { base, height } = scope;
  const size = scope.variables.length;
  // Only the attempt that gets through pays, so its cost waits above that state.
  const costs = scope.unfolding.isCounted ? [0] : [];
  const retry: Continuation = (stack) => {
    stack.length = height + size;
    return attempt(stack.copyWithin(base, height).concat(costs));
  };
  const pending = costs.length > 0 ? height + size : undefined;
  const inner: StackScope = { ...above(scope, size + costs.length), depth: scope.depth + 1, violate: retry, pending };
  const leave: Use = pending === undefined ? next : pay(query, scope, next);
  const body = block(query.body, inner, (stack) => leave(stack, stack.splice(height)[size]));
  const attempt = stop(inner, query, body, scope.violate);
  return (stack) => attempt(stack.concat(stack.slice(base, base + size), costs));
}
