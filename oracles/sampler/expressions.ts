/** Expressions, compiled to closures. */
import { CredipError, outsideMessage } from "../../src/language/errors.js";
import type {
  ComparisonOperator,
  Expression,
  ExpressionOf,
  FunctionDefinition,
  Position,
  Variable,
} from "../../src/language/written-tree.js";
import { childrenOf, hasDraw } from "../../src/language/written-walk.js";
import { massesOfDraw } from "../series/masses.js";
import { unboundParameter } from "../states/state.js";
import { probabilityOf } from "./distributions/experiment.js";
import { EXPERIMENTS } from "./distributions/index.js";
import { inversion } from "./inversion.js";
import {
  calculate,
  floor,
  order,
  type Rational,
  rational,
  ratioOf,
  toDouble,
  toNatural,
  toText,
} from "./runtime/numbers.js";
import type { Randomness } from "./runtime/randomness.js";

/** The variables of the program, or of one call. */
export type Frame = Rational[];
export type Code<Result = Rational> = (frame: Frame) => Result;

export interface Compilation {
  readonly random: Randomness;
  readonly variables: readonly Variable[];
  /** The step limit of a run. */
  readonly steps: number;
  /** The function's body and then its result. */
  readonly codeOf: (callee: FunctionDefinition) => Code;
  /** Present if `tick` counts. */
  readonly meter?: { cost: Rational };
  /** Called after each statement, outside functions and `query` blocks. */
  readonly watch?: Code<void>;
}

const HOLDS: Readonly<Record<ComparisonOperator, (sign: number) => boolean>> = {
  "=": (sign) => sign === 0,
  "!=": (sign) => sign !== 0,
  "<": (sign) => sign < 0,
  "<=": (sign) => sign <= 0,
  ">": (sign) => sign > 0,
  ">=": (sign) => sign >= 0,
};

/** Constants that are built from each other are evaluated once each. */
const constants = new WeakMap<Expression, Code>();

function isFixed(node: Expression): boolean {
  return node.kind === "constant" || (node.kind !== "variable" && !hasDraw(node) && childrenOf(node).every(isFixed));
}

function onceIf<Result>(cannotChange: boolean, code: Code<Result>): Code<Result> {
  if (!cannotChange) return code;
  let result: Result | undefined;
  return (frame) => {
    result ??= code(frame);
    return result;
  };
}

/** `make` runs at each use, or only at the first if no operand can change. */
export function derived<Result>(
  operands: readonly Expression[],
  compilation: Compilation,
  make: (values: Rational[]) => Result,
): Code<Result> {
  const codes = operands.map((operand) => expression(operand, compilation));
  return onceIf(operands.every(isFixed), (frame) => make(codes.map((code) => code(frame))));
}

export function assignment(
  variables: readonly Variable[],
  name: string,
  at?: Position,
): (frame: Frame, value: Rational) => void {
  const index = variables.findIndex((variable) => variable.name === name);
  const { lower, upper } = variables[index];
  return (frame, value) => {
    frame[index] = toNatural(value, at);
    if (lower === 0n && upper === undefined) return;
    const [integer] = ratioOf(frame[index]);
    if (integer < lower || (upper !== undefined && integer > upper)) {
      throw new CredipError("domain", `${integer} is outside the declared range of ${name}.`, at);
    }
  };
}

function unary({ operator, operand, at }: ExpressionOf<"unary">, compilation: Compilation): Code {
  const code = expression(operand, compilation);
  if (operator === "-") return (frame) => calculate("-", 0, code(frame));
  if (operator === "not") return (frame) => Number(code(frame) === 0);
  if (operator === "indicator") return (frame) => Number(code(frame) !== 0);
  if (operator === "floor") return (frame) => floor(code(frame));
  throw new CredipError("type", `${operator} stands only in a generating function.`, at);
}

function binary(node: ExpressionOf<"binary">, compilation: Compilation): Code {
  const { operator, at } = node;
  const [left, right] = [expression(node.left, compilation), expression(node.right, compilation)];
  switch (operator) {
    case "&":
      return (frame) => Number(left(frame) !== 0 && right(frame) !== 0);
    case "||":
      return (frame) => Number(left(frame) !== 0 || right(frame) !== 0);
    case "+":
    case "-":
    case "*":
    case "/":
    case "%":
    case "^":
      return onceIf(isFixed(node), (frame) => calculate(operator, left(frame), right(frame), at));
    default: {
      const holds = HOLDS[operator];
      return (frame) => (holds(order(left(frame), right(frame))) ? 1 : 0);
    }
  }
}

function extremum({ operator, operands }: ExpressionOf<"extremum">, compilation: Compilation): Code {
  return derived(operands, compilation, (values) => values.sort(order)[operator === "min" ? 0 : values.length - 1]);
}

function element({ list, index, at }: ExpressionOf<"element">, compilation: Compilation): Code {
  const code = expression(index, compilation);
  const elements: Code[] = [];
  return (frame) => {
    const place = code(frame);
    if (typeof place !== "number" || place < 0 || place >= list.elements.length) {
      throw new CredipError("domain", outsideMessage(list), at);
    }
    elements[place] ??= expression(list.elements[place], compilation);
    return elements[place](frame);
  };
}

function categorical({ outcomes, at }: ExpressionOf<"categorical">, compilation: Compilation): Code {
  const values = outcomes.map((outcome) => expression(outcome.value, compilation));
  const thresholds = derived(
    outcomes.map((outcome) => outcome.probability),
    compilation,
    (probabilities) => {
      let sum: Rational = 0;
      const sums = probabilities.map((p) => {
        probabilityOf(p, at);
        sum = calculate("+", sum, p);
        return toDouble(sum);
      });
      if (sum !== 1) throw new CredipError("domain", `The probabilities must sum to 1, not ${toText(sum)}.`, at);
      return sums;
    },
  );
  return (frame) => {
    const sums = thresholds(frame);
    const target = compilation.random.uniform();
    return values[sums.findIndex((sum) => target < sum)](frame);
  };
}

function iid({ summand, count, at }: ExpressionOf<"iid">, compilation: Compilation): Code {
  const [single, copies] = [expression(summand, compilation), expression(count, compilation)];
  return (frame) => {
    const draws = toDouble(toNatural(copies(frame), at));
    compilation.random.spend(draws / 4);
    let sum: Rational = 0;
    for (let drawn = 0; drawn < draws; drawn++) sum = calculate("+", sum, single(frame));
    return sum;
  };
}

function call({ callee, bindings, at }: ExpressionOf<"call">, compilation: Compilation): Code {
  const run = compilation.codeOf(callee);
  const binders = bindings.map(({ name, value }) => ({
    code: expression(value, compilation),
    assign: assignment(callee.variables, name, value.at ?? at),
  }));
  return (frame) => {
    compilation.random.spend(1);
    const inner: Frame = callee.variables.map(() => 0);
    for (const { code, assign } of binders) assign(inner, code(frame));
    return run(inner);
  };
}

export function expression(node: Expression, compilation: Compilation): Code {
  const { random } = compilation;
  switch (node.kind) {
    case "number": {
      const small = Number(node.numerator);
      if (node.denominator === 1n && Number.isSafeInteger(small)) return () => small;
      return derived([], compilation, () => rational(node.numerator, node.denominator));
    }
    case "boolean":
      return () => Number(node.value);
    case "constant": {
      const code = constants.get(node.value) ?? derived([node.value], compilation, ([value]) => value);
      constants.set(node.value, code);
      return code;
    }
    case "parameter":
      throw unboundParameter(node);
    case "variable": {
      const index = compilation.variables.findIndex((variable) => variable.name === node.name);
      return (frame) => frame[index];
    }
    case "unary":
      return unary(node, compilation);
    case "binary":
      return binary(node, compilation);
    case "absolute":
      return derived([node.operand], compilation, ([value]) =>
        order(value, 0) < 0 ? calculate("-", 0, value) : value,
      );
    case "extremum":
      return extremum(node, compilation);
    case "element":
      return element(node, compilation);
    case "length":
      return () => node.list.elements.length;
    case "counter":
      throw new CredipError("type", `${node.name} has no value here.`, node.at);
    case "draw": {
      const roll = derived(node.operands, compilation, (operands) => EXPERIMENTS[node.distribution](operands, node.at));
      return (frame) => roll(frame)(random);
    }
    case "categorical":
      return categorical(node, compilation);
    case "iid":
      return iid(node, compilation);
    case "pgf": {
      const draw = derived([], compilation, () => inversion(massesOfDraw(node, compilation.steps), compilation.steps));
      return (frame) => draw(frame)(random)?.[0] ?? 0;
    }
    case "call":
      return call(node, compilation);
  }
}
