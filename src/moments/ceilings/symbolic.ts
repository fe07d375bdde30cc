/** Expressions as polynomials in unknowns. Where the unknowns leave a result open, an adversary chooses it. */

import { charge } from "../../algebra/control/meter.js";
import { Form } from "../../algebra/forms/form.js";
import { lcm, modulo } from "../../algebra/numbers/integers.js";
import { Rational } from "../../algebra/numbers/rational.js";
import type { Expression, ExpressionOf } from "../../language/tree.js";
import { applyBinary } from "../../semantics/operations/arithmetic.js";
import type { SlotScope } from "../../semantics/pieces/scope.js";
import { ifValid } from "../../semantics/run/refusals.js";
import { termsOf } from "../system/polynomials.js";
import type { Unknowns } from "./unknowns.js";

/** The value of each control variable, by its slot. */
export type SymbolicState = ReadonlyMap<number, Form>;

export const LOST = { kind: "lost" } as const;

type Choice<Result> = Result | typeof LOST | { readonly kind: "either"; readonly parts: readonly Result[] };

export function either<Result>(options: readonly Result[]): Choice<Result> {
  const parts = [...new Set(options)].filter((option) => option !== LOST);
  return parts.length > 1 ? { kind: "either", parts } : (parts[0] ?? LOST);
}

/** Nothing stands for a value that is no polynomial. */
type Use<Result> = (value: Form | undefined) => Result;

/** A remainder with at most this many values is tried with each. */
const MAX_REMAINDERS = 8n;
const MAX_EXPONENT = 8n;

/** Its results must have `LOST` and the choices of `either` among them. */
export class Symbolic {
  constructor(
    private readonly unknowns: Unknowns,
    private readonly scope: SlotScope,
  ) {}

  bySign<Result>(value: Form, atLeastZero: () => Result, below: () => Result): Result {
    const holds = this.unknowns.isAtLeastZero(value);
    return holds === undefined ? (either([atLeastZero(), below()]) as Result) : holds ? atLeastZero() : below();
  }

  branch<Result>(condition: Expression, state: SymbolicState, holds: () => Result, fails: () => Result): Result {
    return this.evaluate(condition, state, (value) => this.byZero(value, fails, holds));
  }

  evaluate<Result>(node: Expression, state: SymbolicState, use: Use<Result>): Result {
    charge(3);
    const [yes, no] = [() => use(Form.ONE), () => use(Form.ZERO)];
    switch (node.kind) {
      case "number":
        return use(Form.rational(Rational.of(node.numerator, node.denominator)));
      case "boolean":
        return node.value ? yes() : no();
      case "variable":
        return use(state.get(this.scope.lookUp(node.name).slot));
      case "constant":
        return this.evaluate(node.value, state, use);
      case "unary":
        if (node.operator === "not") return this.branch(node.operand, state, no, yes);
        if (node.operator === "indicator") return this.branch(node.operand, state, yes, no);
        return this.evaluate(node.operand, state, (value) =>
          node.operator === "-" || !value ? use(value?.negate()) : this.floor(value, use),
        );
      case "binary": {
        const second = (): Result => this.branch(node.right, state, yes, no);
        if (node.operator === "&") return this.branch(node.left, state, second, no);
        if (node.operator === "||") return this.branch(node.left, state, yes, second);
        return this.evaluate(node.left, state, (left) =>
          this.evaluate(node.right, state, (right) => this.combine(node, left, right, use)),
        );
      }
      default:
        return use(undefined);
    }
  }

  private byZero<Result>(value: Form | undefined, zero: () => Result, other: () => Result): Result {
    const [notBelow, notAbove] = value
      ? [value, value.negate()].map((own) => () => this.unknowns.isAtLeastZero(own))
      : [];
    const first = notBelow?.();
    const second = first === false ? undefined : notAbove?.();
    if (first === false || second === false) return other();
    return first && second ? zero() : (either([zero(), other()]) as Result);
  }

  private combine<Result>(
    node: ExpressionOf<"binary">,
    left: Form | undefined,
    right: Form | undefined,
    use: Use<Result>,
  ): Result {
    const [yes, no] = [() => use(Form.ONE), () => use(Form.ZERO)];
    const { operator } = node;
    if (!left || !right) return "+-*/%^".includes(operator) ? use(undefined) : (either([yes(), no()]) as Result);
    if (left.isRational && right.isRational) {
      const value = ifValid(() => applyBinary(node, left.scale, right.scale));
      return value ? use(Form.rational(value)) : (LOST as Result);
    }
    const whole = right.isRational && right.scale.isInteger ? right.scale.numerator : -1n;
    switch (operator) {
      case "+":
        return use(left.add(right));
      case "-":
        return use(left.subtract(right));
      case "*":
        return use(left.multiply(right));
      case "/":
        return use(right.isRational && !right.isZero ? left.divide(right) : undefined);
      case "^":
        return use(whole >= 0n && whole <= MAX_EXPONENT ? left.power(Number(whole)) : undefined);
      case "%":
        return whole > 0n
          ? this.remainder(left, whole, (rest) => use(rest === undefined ? rest : Form.integer(rest)))
          : use(undefined);
      case "=":
        return this.byZero(left.subtract(right), yes, no);
      case "!=":
        return this.byZero(left.subtract(right), no, yes);
      case "<":
        return this.bySign(left.subtract(right), no, yes);
      case ">=":
        return this.bySign(left.subtract(right), yes, no);
      case ">":
        return this.bySign(right.subtract(left), no, yes);
      default:
        return this.bySign(right.subtract(left), yes, no);
    }
  }

  private remainder<Result>(dividend: Form, modulus: bigint, use: (rest: bigint | undefined) => Result): Result {
    const terms = termsOf(dividend);
    const isFixed = terms.every(
      ([{ length }, { scale }]) => scale.isInteger && (length === 0 || scale.numerator % modulus === 0n),
    );
    if (isFixed) return use(modulo(terms[0]?.[0].length === 0 ? terms[0][1].scale.numerator : 0n, modulus));
    if (modulus > MAX_REMAINDERS) return use(undefined);
    return either(Array.from({ length: Number(modulus) }, (_, rest) => use(BigInt(rest)))) as Result;
  }

  private floor<Result>(value: Form, use: Use<Result>): Result {
    const steps = termsOf(value).reduce((common, [, { scale }]) => lcm(common, scale.denominator), 1n);
    return this.remainder(value.times(Rational.of(steps)), steps, (rest) =>
      use(rest === undefined ? rest : value.subtract(Form.rational(Rational.of(rest, steps)))),
    );
  }
}
