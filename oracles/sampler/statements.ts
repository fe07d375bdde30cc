/** Statements, compiled to closures. */
import { match } from "ts-pattern";
import { CredipError, FRACTIONAL_END } from "../../src/language/errors.js";
import { integerNode, roundOf } from "../../src/language/rounds.js";
import type { Block, FunctionDefinition, Statement, StatementOf, Variable } from "../../src/language/written-tree.js";
import { probabilityOf } from "./distributions/experiment.js";
import { assignment, type Code, type Compilation, derived, expression, type Frame } from "./expressions.js";
import { calculate, isWhole, ratioOf, toDouble, toNatural, UNFINISHED } from "./runtime/numbers.js";
import type { Randomness } from "./runtime/randomness.js";

export const VIOLATED = Symbol("violated");
export const DIVERGED = Symbol("diverged");

/** Why a run stopped early. A statement returns this, and an expression throws it. */
export type EarlyEnd = typeof VIOLATED | typeof DIVERGED | typeof UNFINISHED;
export type Runner = Code<EarlyEnd | undefined>;

export function runToEnd(step: Runner, frame: Frame): EarlyEnd | undefined {
  try {
    return step(frame);
  } catch (thrown) {
    if (thrown === VIOLATED || thrown === DIVERGED || thrown === UNFINISHED) return thrown as EarlyEnd;
    throw thrown;
  }
}

function block(statements: Block, compilation: Compilation): Runner {
  const { watch } = compilation;
  const steps = statements.flatMap((node): Runner[] => [
    statement(node, compilation),
    ...(watch ? [(frame: Frame) => void watch(frame)] : []),
  ]);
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
function repeatWhile(goesOn: Code<boolean>, body: Runner, frame: Frame, random: Randomness): EarlyEnd | undefined {
  while (goesOn(frame)) {
    const stop = --random.steps < 0 ? UNFINISHED : body(frame);
    if (stop) return stop;
  }
  return undefined;
}

/** Each round is compiled when a run first gets there. */
function forEach(loop: StatementOf<"for">, compilation: Compilation): Runner {
  const { values, at } = loop;
  const ends: Code<readonly bigint[]> =
    "elements" in values
      ? () => [0n, BigInt(values.elements.length - 1)]
      : derived([values.first, values.last], compilation, (both) => {
          if (!both.every(isWhole)) throw new CredipError("domain", FRACTIONAL_END, at);
          return both.map((end) => ratioOf(end)[0]);
        });
  const rounds: Runner[] = [];
  return (frame) => {
    const [first, last] = ends(frame);
    const count = Number(last - first) + 1;
    let done = -1;
    const round: Runner = () => {
      rounds[done] ??= block(
        roundOf(loop, "elements" in values ? values.elements[done] : integerNode(first + BigInt(done))),
        compilation,
      );
      return rounds[done](frame);
    };
    return repeatWhile(() => ++done < count, round, frame, compilation.random);
  };
}

/** Rejection sampling. A violation that took no random choice would only happen again. */
function retrying(body: Runner, { random, meter }: Compilation): Runner {
  return (frame) => {
    const [before, spent] = [frame.slice(), meter?.cost ?? 0];
    while (--random.steps >= 0) {
      const throws = random.throws;
      const stop = runToEnd(body, frame);
      if (stop !== VIOLATED || random.throws === throws) return stop;
      frame.splice(0, frame.length, ...before);
      if (meter) meter.cost = spent;
    }
    return UNFINISHED;
  };
}

function statement(node: Statement, compilation: Compilation): Runner {
  const { random, meter } = compilation;
  return match<Statement, Runner>(node)
    .with({ kind: "skip" }, ({ cost, at }) => {
      if (!meter || !cost) return () => undefined;
      const code = expression(cost, compilation);
      return (frame) => {
        meter.cost = calculate("+", meter.cost, toNatural(code(frame), at), at);
        return undefined;
      };
    })
    .with({ kind: "abort" }, () => () => DIVERGED)
    .with({ kind: "assign" }, ({ target, value, at }) => {
      const [code, assign] = [expression(value, compilation), assignment(compilation.variables, target, at)];
      return (frame) => void assign(frame, code(frame));
    })
    .with({ kind: "observe" }, ({ condition }) => {
      const code = expression(condition, compilation);
      return (frame) => (code(frame) === 0 ? VIOLATED : undefined);
    })
    .with({ kind: "choice" }, ({ probability, left, right, at }) => {
      const chance = derived([probability], compilation, ([p]) => probabilityOf(p, probability.at ?? at));
      const [first, second] = [block(left, compilation), block(right, compilation)];
      return (frame) => (chance(frame) > random.uniform() ? first(frame) : second(frame));
    })
    .with({ kind: "if" }, ({ guard, ifTrue, ifFalse }) => {
      const [code, first, second] = [
        expression(guard, compilation),
        block(ifTrue, compilation),
        block(ifFalse, compilation),
      ];
      return (frame) => (code(frame) === 0 ? second(frame) : first(frame));
    })
    .with({ kind: "while" }, ({ guard, body }) => {
      const [code, round] = [expression(guard, compilation), block(body, compilation)];
      const holds: Code<boolean> = (frame) => code(frame) !== 0;
      return (frame) => repeatWhile(holds, round, frame, random);
    })
    .with({ kind: "loop" }, ({ count, body, at }) => {
      const [rounds, round] = [
        derived([count], compilation, ([n]) => toDouble(toNatural(n, at))),
        block(body, compilation),
      ];
      return (frame) => {
        let left = rounds(frame);
        return repeatWhile(() => left-- > 0, round, frame, random);
      };
    })
    .with({ kind: "for" }, (loop) => forEach(loop, compilation))
    .with({ kind: "query" }, ({ body }) => retrying(block(body, { ...compilation, watch: undefined }), compilation))
    .exhaustive();
}

export function compile(
  body: Block,
  variables: readonly Variable[],
  random: Randomness,
  steps: number,
  { meter, watch }: Pick<Compilation, "meter" | "watch"> = {},
): Runner {
  const functions = new Map<FunctionDefinition, Code>();
  function compileFunction(callee: FunctionDefinition): Code {
    const compilation: Compilation = { random, steps, codeOf, variables: callee.variables, meter };
    const [run, result] = [block(callee.body, compilation), expression(callee.result, compilation)];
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
  return block(body, { random, steps, codeOf, variables, meter, watch });
}
