import { NoClosedForm, Singular, unless } from "../../algebra/control/failures.js";
import { reduce } from "../../algebra/forms/cancel.js";
import { Form } from "../../algebra/forms/form.js";
import { exp, log, raise, root } from "../../algebra/forms/functions.js";
import { newParameter } from "../../algebra/polynomials/symbols.js";
import type { Expression } from "../../language/tree.js";

/** Closed forms of expressions that do not depend on the state. They show that `1 - p + p` is no chance at all. */
export class Constants {
  private readonly parameters: Map<string, Form>;

  constructor(values: ReadonlyMap<string, Form>) {
    this.parameters = new Map(values);
  }

  /** `formal` is the indeterminate of a generating function. */
  formOf(expression: Expression, formal?: Form): Form | undefined {
    return unless(Singular, () => unless(NoClosedForm, () => reduce(this.convert(expression, formal))));
  }

  private convert(node: Expression, formal: Form | undefined): Form {
    if (node.kind === "number") return Form.integer(node.numerator).divide(Form.integer(node.denominator));
    if (node.kind === "constant") return this.convert(node.value, formal);
    if (node.kind === "variable" && formal) return formal;
    if (node.kind === "parameter") {
      const symbol = this.parameters.get(node.name) ?? Form.symbol(newParameter(node.name));
      this.parameters.set(node.name, symbol);
      return symbol;
    }
    const apply = node.kind === "unary" ? UNARY[node.operator] : undefined;
    if (apply && node.kind === "unary") return apply(this.convert(node.operand, formal));
    const combine = node.kind === "binary" ? BINARY[node.operator] : undefined;
    if (combine && node.kind === "binary")
      return combine(this.convert(node.left, formal), this.convert(node.right, formal));
    throw new NoClosedForm("an expression depends on the state");
  }
}

const UNARY: Partial<Record<string, (operand: Form) => Form>> = {
  "-": (operand) => operand.negate(),
  exp,
  log,
  sqrt: root,
};

const BINARY: Partial<Record<string, (left: Form, right: Form) => Form>> = {
  "+": (left, right) => left.add(right),
  "-": (left, right) => left.subtract(right),
  "*": (left, right) => left.multiply(right),
  "/": (left, right) => left.divide(right),
  "^": raise,
};
