/** Expressions with draws and calls, which the paper's rules do not have. Each draw is a configuration of its own. */
import type { Expression, ExpressionOf, Statement } from "../../src/language/written-tree.js";
import { hasDraw } from "../../src/language/written-walk.js";
import { massesOfDraw } from "../series/masses.js";
import { compile, elementAt } from "../states/evaluate.js";
import {
  absolute,
  applyUnary,
  BINARY,
  extremum,
  natural,
  type Quantity,
  shortCircuit,
  show,
  stored,
} from "../states/values.js";
import { CHAIN_DISTRIBUTIONS } from "./distributions/index.js";
import type { Possibilities } from "./distributions/possibilities.js";
import { categorical, ofGeneratingFunction } from "./distributions/written-out.js";
import type { Configuration, Continuation, Stack } from "./graph.js";
import { above, branch, enter, type StackScope, stop } from "./scope.js";

/** Goes on with the value of an expression. */
export type Use = (stack: Stack, value: Quantity) => Configuration;

export const pop = (stack: Stack): Quantity => stack.pop() as Quantity;

const pushing =
  (next: Continuation): Use =>
  (stack, value) => {
    stack.push(value);
    return next(stack);
  };

export function evaluate(expression: Expression, scope: StackScope, use: Use): Continuation {
  const { at } = expression;
  if (hasDraw(expression)) {
    switch (expression.kind) {
      case "unary":
        return evaluate(expression.operand, scope, (stack, a) => use(stack, applyUnary(expression.operator, a, at)));
      case "binary":
        return binary(expression, scope, use);
      case "absolute":
        return evaluate(expression.operand, scope, (stack, a) => use(stack, absolute(a)));
      case "extremum":
        return pushAll(expression.operands, scope, (stack) =>
          use(stack, extremum(expression.operator, stack.splice(scope.height))),
        );
      case "element":
        return evaluate(expression.index, scope, (stack, index) => use(stack, elementAt(expression, index)));
      case "draw": {
        const make = (values: readonly Quantity[]): Possibilities =>
          CHAIN_DISTRIBUTIONS[expression.distribution].masses(values, 1, at);
        return draw(expression, expression.operands, scope, make, use);
      }
      case "categorical": {
        const values = expression.outcomes.map((outcome) => evaluate(outcome.value, scope, use));
        const operands = expression.outcomes.map((outcome) => outcome.probability);
        const follow: Use = (stack, index) => values[index as number](stack);
        return draw(expression, operands, scope, (masses) => categorical(masses, at), follow);
      }
      case "pgf": {
        const make = (): Possibilities =>
          ofGeneratingFunction(massesOfDraw(expression, scope.unfolding.budget), ([k]) => k);
        return draw(expression, [], scope, make, use);
      }
      case "iid":
        return iid(expression, scope, use);
      case "call":
        return call(expression, scope, use);
    }
  }
  const value = compile(expression, scope.slots);
  return (stack) => use(stack, value(stack));
}

/** Evaluates from left to right, and leaves the values on the stack. */
function pushAll(expressions: readonly Expression[], scope: StackScope, next: Continuation): Continuation {
  return expressions.reduceRight(
    (rest, expression, index) => evaluate(expression, above(scope, index), pushing(rest)),
    next,
  );
}

/** Makes each distribution once, for all the states that give the same operands. */
function remembered(
  make: (operands: readonly Quantity[]) => Possibilities,
): (operands: readonly Quantity[]) => Possibilities {
  const known = new Map<string, Possibilities>();
  let last: { operands: readonly Quantity[]; distribution: Possibilities } | undefined;
  return (operands) => {
    if (last?.operands.every((operand, index) => operand === operands[index])) return last.distribution;
    const key = operands.map(show).join();
    last = { operands, distribution: known.get(key) ?? make(operands) };
    known.set(key, last.distribution);
    return last.distribution;
  };
}

export function draw(
  source: Expression | Statement,
  operands: readonly Expression[],
  scope: StackScope,
  make: (operands: readonly Quantity[]) => Possibilities,
  use: Use,
): Continuation {
  const distribution = remembered(make);
  if (!operands.some(hasDraw)) {
    const values = operands.map((operand) => compile(operand, scope.slots));
    return branch(scope, source, { choose: (stack) => distribution(values.map((value) => value(stack))), follow: use });
  }
  const drawn = branch(scope, source, {
    choose: (stack) => distribution(stack.slice(scope.height)),
    follow(stack, value) {
      stack.length = scope.height;
      return use(stack, value);
    },
  });
  return pushAll(operands, scope, drawn);
}

function binary({ operator, left, right, at }: ExpressionOf<"binary">, scope: StackScope, use: Use): Continuation {
  const apply = BINARY[operator];
  const second = pushing(evaluate(right, above(scope, 1), (stack, b) => use(stack, apply(pop(stack), b, at))));
  return evaluate(left, scope, (stack, a) => {
    const decided = shortCircuit(operator, a);
    return decided === undefined ? second(stack, a) : use(stack, decided);
  });
}

function iid(expression: ExpressionOf<"iid">, scope: StackScope, use: Use): Continuation {
  const sum = pushing(sumAtOnce(expression, scope, use) ?? sumOneByOne(expression, scope, use));
  return evaluate(expression.count, scope, (stack, value) => {
    const count = natural(value, expression.at);
    return count === 0 ? use(stack, 0) : sum(stack, count);
  });
}

/** `iid(D, n)` and `iid(D + shift, n)` in one transition, where the sum has a known mass function. */
function sumAtOnce(expression: ExpressionOf<"iid">, scope: StackScope, use: Use): Continuation | undefined {
  const { summand } = expression;
  const isShifted = summand.kind === "binary" && summand.operator === "+" && !hasDraw(summand.right);
  const single = isShifted ? summand.left : summand;
  if (single.kind !== "draw" || !CHAIN_DISTRIBUTIONS[single.distribution].isSummable || single.operands.some(hasDraw))
    return undefined;
  const shift = isShifted ? compile(summand.right, scope.slots) : () => 0;
  const operands = single.operands.map((operand) => compile(operand, scope.slots));
  const distribution = remembered(([count, ...values]) =>
    CHAIN_DISTRIBUTIONS[single.distribution].masses(values, count, single.at),
  );
  return branch(scope, expression, {
    choose: (stack) => distribution([stack[scope.height], ...operands.map((operand) => operand(stack))]),
    follow: (stack, value) => use(stack, BINARY["+"](value, BINARY["*"](pop(stack), shift(stack)))),
  });
}

/** The stack holds how many draws are left, and their sum so far. */
function sumOneByOne(expression: ExpressionOf<"iid">, scope: StackScope, use: Use): Continuation {
  const [left, sum] = [scope.height, scope.height + 1];
  const again = stop(scope, expression, (stack) => addOne(stack));
  const addOne: Continuation = evaluate(expression.summand, above(scope, 2), (stack, value) => {
    stack[sum] = BINARY["+"](stack[sum], value, expression.at);
    stack[left] = BINARY["-"](stack[left], 1);
    return stack[left] === 0 ? use(stack, stack.splice(left)[1]) : again(stack);
  });
  return (stack) => pushing(addOne)(stack, 0);
}

/** The callee's variables lie on the stack while it runs. */
function call({ callee, bindings, at }: ExpressionOf<"call">, scope: StackScope, use: Use): Continuation {
  const inner = enter(scope, callee.variables);
  const leave = evaluate(callee.result, inner, (stack, value) => {
    stack.length = scope.height;
    return use(stack, value);
  });
  const bindAndRun = bindings.reduceRight(
    (next: Continuation, { name, value }) => {
      const index = callee.variables.findIndex((variable) => variable.name === name);
      return evaluate(value, above(scope, callee.variables.length), (stack, argument) => {
        stack[inner.base + index] = stored(argument, callee.variables[index], value.at ?? at);
        return next(stack);
      });
    },
    scope.unfolding.block(callee.body, inner, leave),
  );
  return (stack) => {
    for (const _ of callee.variables) stack.push(0);
    return bindAndRun(stack);
  };
}
