/**
 * Lets a formula mention a value several times, though the value is drawn once. The draw becomes the argument of a
 * function that is made up for the formula. An argument is a natural number, so other values are scaled or taken apart.
 */
import { binary, indicator, number, variable } from "../language/build.js";
import { CredipError } from "../language/errors.js";
import type { Binding, Expression, ExpressionOf, Variable } from "../language/tree.js";
import { childrenOf, hasDraw, mapExpression } from "../language/walk.js";
import { type Grid, gridOf, NATURALS, onGrid } from "./grid.js";

/** Builds the formula from an expression without draws. */
export type Formula = (value: Expression) => Expression;

/** A longer operand is computed once where a call may stand, so that nested formulas do not grow exponentially. */
const LONGEST_COPIED = 40;

const ZERO = number(0n);
const sizes = new WeakMap<Expression, number>();

/** The nodes that a walk meets, with the results of functions. */
export function sizeOf(node: Expression): number {
  if (node.kind === "constant") return 1;
  const parts = node.kind === "call" ? [node.callee.result, ...childrenOf(node)] : childrenOf(node);
  const size = sizes.get(node) ?? parts.reduce((sum, part) => sum + sizeOf(part), 1);
  sizes.set(node, size);
  return size;
}

export class Sharing {
  private names = 0;

  /** `grown` is told of each formula, and refuses when there are too many. */
  constructor(private readonly grown: (formula: Expression) => void) {}

  /** `mayCall` is false in a query. */
  one(node: Expression, mayCall: boolean, formula: Formula): Expression {
    const isLong = mayCall && sizeOf(node) > LONGEST_COPIED && gridOf(node)?.depth !== undefined;
    const checked: Formula = (value) => {
      const result = formula(value);
      this.grown(result);
      return result;
    };
    return isLong && freeNames(node).size > 0
      ? this.bound(node, gridOf(node) as Grid, checked)
      : this.drawn(node, checked);
  }

  two(
    left: Expression,
    right: Expression,
    mayCall: boolean,
    formula: (left: Expression, right: Expression) => Expression,
  ): Expression {
    return this.one(left, mayCall, (a) => {
      const rest = this.one(right, mayCall, (b) => formula(a, b));
      // A call may end the run, and an error on its left must be met before that.
      return hasCall(right) && childrenOf(a).length > 0 ? binary(binary(ZERO, "*", a), "+", rest) : rest;
    });
  }

  private drawn(node: Expression, formula: Formula): Expression {
    if (!hasDraw(node)) return formula(node);
    const grid = gridOf(node);
    if (grid?.depth !== undefined) return this.bound(node, grid, formula);
    switch (node.kind) {
      case "unary":
        return this.drawn(node.operand, (operand) => formula({ ...node, operand }));
      case "binary":
        return this.two(node.left, node.right, false, (left, right) => formula({ ...node, left, right }));
      case "categorical":
        return { ...node, outcomes: node.outcomes.map((own) => ({ ...own, value: this.drawn(own.value, formula) })) };
      case "draw":
        // Only `unif` can be negative.
        return this.drawn(node.operands[0], (low) =>
          this.bound(binary({ ...node, operands: [low, node.operands[1]] }, "-", low), NATURALS, (excess) =>
            formula(binary(low, "+", excess)),
          ),
        );
      case "iid":
        return this.drawn(node.count, (count) => this.sum({ ...node, count }, formula));
      case "call":
        return this.called(node, formula);
      default:
        return this.bound(node, NATURALS, formula);
    }
  }

  private bound(node: Expression, { scale, depth = 0n }: Grid, formula: Formula): Expression {
    const name = this.fresh("value");
    const raised = depth === 0n ? node : binary(node, "+", number(depth));
    const unscaled = scale === 1n ? variable(name) : binary(variable(name), "/", number(scale));
    const value = depth === 0n ? unscaled : binary(unscaled, "-", number(depth));
    const argument = scale === 1n ? raised : binary(raised, "*", number(scale));
    return callOf(formula(onGrid({ scale, depth }, value)), [{ name, value: argument }], variable);
  }

  /** The count has no draw. */
  private sum(node: ExpressionOf<"iid">, formula: Formula): Expression {
    const { summand, count } = node;
    const grid = gridOf(summand);
    if (grid?.depth !== undefined) {
      const shift = binary(binary(indicator(binary(count, ">", ZERO)), "*", count), "*", number(grid.depth));
      return this.bound(binary(node, "+", shift), { scale: grid.scale }, (raised) =>
        formula(binary(raised, "-", shift)),
      );
    }
    const sumOf = (part: Expression, next: Formula): Expression => this.sum({ ...node, summand: part }, next);
    if (summand.kind === "unary" && summand.operator === "-") {
      return sumOf(summand.operand, (operand) => formula({ ...summand, operand }));
    }
    if (summand.kind === "binary" && "+-".includes(summand.operator) && !hasCall(summand)) {
      return sumOf(summand.left, (left) => sumOf(summand.right, (right) => formula({ ...summand, left, right })));
    }
    const message =
      "In `min`, `max`, `abs` or an index, the summand of `iid` needs a least value and a fixed denominator.";
    throw new CredipError("unsupported", `${message} Store the sum in a variable first.`, node.at);
  }

  /** Moves the formula into the function's result. The body keeps its names, so the caller's variables pass under others. */
  private called(node: ExpressionOf<"call">, formula: Formula): Expression {
    const { callee, bindings } = node;
    const own = new Map([...freeNames(callee.result)].map((name) => [name, this.fresh(name)]));
    const result = mapExpression(callee.result, (part) =>
      part.kind === "variable" ? { ...part, name: own.get(part.name) ?? part.name } : part,
    );
    const passed: Binding[] = [];
    const pass = (outer: string): Expression => {
      const name = this.fresh(outer);
      passed.push({ name, value: variable(outer) });
      return variable(name);
    };
    const renaming = [...own].map(([inner, name]) => ({ name, value: variable(inner) }));
    const extended = callOf(this.drawn(result, formula), renaming, pass);
    const variables = [...callee.variables, ...passed.map(declaration)];
    return { ...node, callee: { ...callee, variables, result: extended }, bindings: [...bindings, ...passed] };
  }

  /** No name that a user can write has a space. */
  private fresh(name: string): string {
    return `${name} ${this.names++}`;
  }
}

const declaration = ({ name }: Binding): Variable => ({ name, type: "nat", lower: 0n });

/** A call that gives `result`. Its variables that `given` leaves open get the values that `valueFor` names. */
function callOf(result: Expression, given: readonly Binding[], valueFor: (name: string) => Expression): Expression {
  const open = [...freeNames(result)].filter((name) => !given.some((binding) => binding.name === name));
  const bindings = [...given, ...open.map((name) => ({ name, value: valueFor(name) }))];
  return {
    kind: "call",
    callee: { name: "a formula", variables: bindings.map(declaration), body: [], result },
    bindings,
  };
}

function freeNames(node: Expression, names = new Set<string>()): Set<string> {
  if (node.kind === "variable") names.add(node.name);
  if (node.kind !== "pgf" && node.kind !== "constant") for (const part of childrenOf(node)) freeNames(part, names);
  return names;
}

const hasCall = (node: Expression): boolean =>
  node.kind === "call" || (hasDraw(node) && childrenOf(node).some(hasCall));
