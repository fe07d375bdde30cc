/** Expressions without draws and calls. */
import type Fraction from "fraction.js";
import { CredipError, outsideMessage } from "../../src/language/errors.js";
import type { Expression, ExpressionOf } from "../../src/language/written-tree.js";
import { childrenOf } from "../../src/language/written-walk.js";
import { coprime } from "../numbers/fractions.js";
import { type State, unboundParameter } from "./state.js";
import { absolute, applyUnary, BINARY, extremum, type Quantity, shortCircuit, toFraction, toValue } from "./values.js";

export type Evaluator = (values: readonly Quantity[]) => Quantity;

/** From a variable's name to its index among the values. */
export type Slots = ReadonlyMap<string, number>;

const constants = new WeakMap<Expression, Evaluator>();

function readsVariable(expression: Expression): boolean {
  return (
    expression.kind !== "constant" && (expression.kind === "variable" || childrenOf(expression).some(readsVariable))
  );
}

/** Waits for the first use, because an error counts only when it is reached. */
function once(evaluator: Evaluator): Evaluator {
  let value: Quantity | undefined;
  return (values) => {
    value ??= evaluator(values);
    return value;
  };
}

export function compile(expression: Expression, slots: Slots): Evaluator {
  const { at } = expression;
  switch (expression.kind) {
    case "number": {
      const value = toValue(coprime(expression.numerator, expression.denominator));
      return () => value;
    }
    case "boolean":
      return () => (expression.value ? 1 : 0);
    case "constant": {
      const evaluator = constants.get(expression.value) ?? once(compile(expression.value, slots));
      constants.set(expression.value, evaluator);
      return evaluator;
    }
    case "variable": {
      const slot = slots.get(expression.name);
      if (slot === undefined) throw new CredipError("type", `${expression.name} has no value here.`, at);
      return (values) => values[slot];
    }
    case "parameter":
      throw unboundParameter(expression);
    case "unary": {
      const operand = compile(expression.operand, slots);
      return (values) => applyUnary(expression.operator, operand(values), at);
    }
    case "binary": {
      const { operator } = expression;
      const [left, right, apply] = [
        compile(expression.left, slots),
        compile(expression.right, slots),
        BINARY[operator],
      ];
      const evaluator: Evaluator = (values) => {
        const first = left(values);
        return shortCircuit(operator, first) ?? apply(first, right(values), at);
      };
      return (operator === "/" || operator === "^") && !readsVariable(expression) ? once(evaluator) : evaluator;
    }
    case "absolute": {
      const operand = compile(expression.operand, slots);
      return (values) => absolute(operand(values));
    }
    case "extremum": {
      const operands = expression.operands.map((operand) => compile(operand, slots));
      return (values) =>
        extremum(
          expression.operator,
          operands.map((operand) => operand(values)),
        );
    }
    case "length":
      return () => expression.list.elements.length;
    case "element": {
      const index = compile(expression.index, slots);
      return (values) => elementAt(expression, index(values));
    }
    default:
      throw new CredipError("type", "A draw or a call has no value in a state.", at);
  }
}

export function elementAt({ list, at }: ExpressionOf<"element">, index: Quantity): Quantity {
  const element = typeof index === "number" ? list.elements[index] : undefined;
  if (!element) throw new CredipError("domain", outsideMessage(list), at);
  return compile({ kind: "constant", name: "element", value: element }, new Map())([]);
}

export function valuesOf(state: State): Quantity[] {
  return state.map((integer) => toValue(coprime(integer, 1n)));
}

/** The value of a draw-free expression in each state over these variables. */
export function evaluatorOf(expression: Expression, variables: readonly string[]): (state: State) => Fraction {
  const evaluator = compile(expression, new Map(variables.map((name, index) => [name, index])));
  return (state) => toFraction(evaluator(valuesOf(state)));
}
