/** Expressions as polynomials. A part that is none becomes an atom: a symbol whose value needs those of its variables. */

import { NoClosedForm } from "../../algebra/control/failures.js";
import { Form } from "../../algebra/forms/form.js";
import { Rational } from "../../algebra/numbers/rational.js";
import { newVariable } from "../../algebra/polynomials/symbols.js";
import type { Laws } from "../../flow/laws.js";
import { isNatural, literalOf, smallExponentOf } from "../../flow/numbers.js";
import type { Expression } from "../../language/tree.js";
import { hasParameter } from "../../language/walk.js";
import { UNIT_PIECE } from "../../semantics/pieces/piece.js";
import type { VariableSet } from "../../semantics/pieces/scope.js";
import { concreteValue } from "../../semantics/planning/concrete.js";
import type { RunContext } from "../../semantics/run/context.js";
import { ifValid } from "../../semantics/run/refusals.js";
import { degreeOf, termsOf } from "./polynomials.js";

export type Atom =
  /** A `count` is cut off at 0. */
  | { readonly kind: "value" | "count"; readonly expression: Expression }
  /** A factorial moment of a draw. */
  | { readonly kind: "moment"; readonly expression: Expression; readonly order: number };

export class Atoms {
  readonly bySymbol = new Map<number, Atom>();
  private readonly moments = new Map<Expression, Form[]>();

  constructor(
    private readonly context: RunContext,
    private readonly laws: Laws,
  ) {}

  /** The variables whose values the atoms of this polynomial need. */
  readBy(polynomial: Form): VariableSet {
    return this.context.scope.readsAll(polynomial.variables.flatMap((own) => this.bySymbol.get(own)?.expression ?? []));
  }

  polynomialOf(node: Expression): Form {
    const { context } = this;
    if (node.kind === "variable") return Form.symbol(context.scope.lookUp(node.name).slot);
    const constant = this.constantOf(node);
    if (constant) return Form.rational(constant);
    if (node.kind === "unary" && node.operator === "-") return this.polynomialOf(node.operand).negate();
    if (node.kind === "binary") {
      const [left, right] = [() => this.polynomialOf(node.left), () => this.polynomialOf(node.right)];
      if (node.operator === "+") return left().add(right());
      if (node.operator === "-") return left().subtract(right());
      if (node.operator === "*") return left().multiply(right());
      const divisor = node.operator === "/" ? this.constantOf(node.right) : undefined;
      if (divisor && !divisor.isZero) return left().times(divisor.inverse());
      const exponent = node.operator === "^" ? smallExponentOf(node.right) : undefined;
      if (exponent !== undefined) return left().power(exponent);
    }
    return this.atom({ kind: "value", expression: node });
  }

  /** The value as it is stored. It has natural coefficients and atoms, and at most this degree. */
  countOf(node: Expression, maxDegree: number): Form {
    const literal = literalOf(node);
    if (literal !== undefined) return Form.integer(literal);
    const polynomial = this.polynomialOf(node);
    const atoms = polynomial.variables.flatMap((symbol) => this.bySymbol.get(symbol) ?? []);
    const degrees = termsOf(polynomial, (symbol) => !this.bySymbol.has(symbol)).map(([own]) => degreeOf(own));
    const isPlain =
      termsOf(polynomial).every(([, { scale }]) => scale.isInteger && scale.sign > 0) &&
      atoms.every(({ expression }) => isNatural(expression)) &&
      degrees.every((degree) => degree <= maxDegree);
    return isPlain ? polynomial : this.atom({ kind: "count", expression: node });
  }

  momentOf(draw: Expression, order: number): Form {
    const known = this.moments.get(draw) ?? [];
    this.moments.set(draw, known);
    // A draw with a parameter constrains it, so it is looked at only where a run gets.
    const isFixed = this.context.scope.reads(draw) === 0n && !hasParameter(draw);
    known[order] ??= isFixed
      ? this.momentAt(draw, order, () => 0)
      : this.atom({ kind: "moment", expression: draw, order });
    return known[order];
  }

  /** An invalid trial is no error where it is drawn 0 times. */
  momentAt(draw: Expression, order: number, valueIn: (slot: number) => number | bigint): Form {
    const moment = ifValid(() => this.laws.of(draw, valueIn).factorialMoment(order));
    if (!moment) throw new NoClosedForm("a draw is invalid in some state");
    return moment;
  }

  private constantOf(node: Expression): Rational | undefined {
    if (node.kind === "number") return Rational.of(node.numerator, node.denominator);
    const { context } = this;
    return context.scope.reads(node) === 0n ? ifValid(() => concreteValue(node, UNIT_PIECE, context)) : undefined;
  }

  private atom(atom: Atom): Form {
    const symbol = newVariable("atom");
    this.bySymbol.set(symbol, atom);
    return Form.symbol(symbol);
  }
}
