/** Statements, compiled to closures. */
import { match } from "ts-pattern";
import type { Block, FunctionDefinition, Statement, Variable } from "../../src/language/tree.js";
import { type Dice, probabilityOf } from "./dice.js";
import { assignment, type Code, type Context, derived, expression, type Frame } from "./expressions.js";
import { toDouble, toNatural, UNFINISHED } from "./numbers.js";

export const VIOLATED = Symbol("violated");
export const DIVERGED = Symbol("diverged");

/** Why a run stopped early. A statement returns this, and an expression throws it. */
export type Stop = typeof VIOLATED | typeof DIVERGED | typeof UNFINISHED;
export type Step = Code<Stop | undefined>;

export function runToEnd(step: Step, frame: Frame): Stop | undefined {
  try {
    return step(frame);
  } catch (thrown) {
    if (thrown === VIOLATED || thrown === DIVERGED || thrown === UNFINISHED) return thrown as Stop;
    throw thrown;
  }
}

function block(statements: Block, context: Context): Step {
  const steps = statements.map((node) => statement(node, context));
  if (steps.length === 1) return steps[0];
  return (frame) => {
    for (const step of steps) {
      const stop = step(frame);
      if (stop) return stop;
    }
    return undefined;
  };
}

/** Each round of a loop is one step. */
function repeatWhile(goesOn: Code<boolean>, body: Step, frame: Frame, dice: Dice): Stop | undefined {
  while (goesOn(frame)) {
    const stop = --dice.steps < 0 ? UNFINISHED : body(frame);
    if (stop) return stop;
  }
  return undefined;
}

/** Rejection sampling. A violation that took no random choice would only happen again. */
function retrying(body: Step, dice: Dice): Step {
  return (frame) => {
    const before = frame.slice();
    while (--dice.steps >= 0) {
      const throws = dice.throws;
      const stop = runToEnd(body, frame);
      if (stop !== VIOLATED || dice.throws === throws) return stop;
      frame.splice(0, frame.length, ...before);
    }
    return UNFINISHED;
  };
}

function statement(node: Statement, context: Context): Step {
  const { dice } = context;
  return match<Statement, Step>(node)
    .with({ kind: "skip" }, () => () => undefined)
    .with({ kind: "abort" }, () => () => DIVERGED)
    .with({ kind: "assign" }, ({ target, value, at }) => {
      const [code, assign] = [expression(value, context), assignment(context.variables, target, at)];
      return (frame) => void assign(frame, code(frame));
    })
    .with({ kind: "observe" }, ({ condition }) => {
      const code = expression(condition, context);
      return (frame) => (code(frame) === 0 ? VIOLATED : undefined);
    })
    .with({ kind: "choice" }, ({ probability, left, right, at }) => {
      const chance = derived([probability], context, ([p]) => probabilityOf(p, probability.at ?? at));
      const [first, second] = [block(left, context), block(right, context)];
      return (frame) => (chance(frame) > dice.uniform() ? first(frame) : second(frame));
    })
    .with({ kind: "if" }, ({ guard, ifTrue, ifFalse }) => {
      const [code, first, second] = [expression(guard, context), block(ifTrue, context), block(ifFalse, context)];
      return (frame) => (code(frame) === 0 ? second(frame) : first(frame));
    })
    .with({ kind: "while" }, ({ guard, body }) => {
      const [code, round] = [expression(guard, context), block(body, context)];
      const holds: Code<boolean> = (frame) => code(frame) !== 0;
      return (frame) => repeatWhile(holds, round, frame, dice);
    })
    .with({ kind: "loop" }, ({ count, body, at }) => {
      const [rounds, round] = [derived([count], context, ([n]) => toDouble(toNatural(n, at))), block(body, context)];
      return (frame) => {
        let left = rounds(frame);
        return repeatWhile(() => left-- > 0, round, frame, dice);
      };
    })
    .with({ kind: "query" }, ({ body }) => retrying(block(body, context), dice))
    .exhaustive();
}

export function compile(body: Block, variables: readonly Variable[], dice: Dice, steps: number): Step {
  const functions = new Map<FunctionDefinition, Code>();
  function compileFunction(callee: FunctionDefinition): Code {
    const context: Context = { dice, steps, codeOf, variables: callee.variables };
    const [run, result] = [block(callee.body, context), expression(callee.result, context)];
    return (frame) => {
      const stop = run(frame);
      if (stop) throw stop;
      return result(frame);
    };
  }
  function codeOf(callee: FunctionDefinition): Code {
    const code = functions.get(callee) ?? compileFunction(callee);
    functions.set(callee, code);
    return code;
  }
  return block(body, { dice, steps, codeOf, variables });
}
