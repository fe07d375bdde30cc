import { startMeter } from "../../src/algebra/control/meter.js";
import { Form } from "../../src/algebra/forms/form.js";
import { exp, log, raise, root } from "../../src/algebra/forms/functions.js";
import { newParameter, newVariable, resetSymbols } from "../../src/algebra/polynomials/symbols.js";
import { parseExpression } from "../../src/language/index.js";
import { DEFAULT_LIMITS } from "../../src/language/limits.js";

/** Starts a computation with the variables X, Y and U, the real parameters p, q and r, and the natural n and m. */
export function startAlgebra() {
  resetSymbols();
  startMeter(DEFAULT_LIMITS);
  const symbols = Object.fromEntries([
    ...[..."XYU"].map((name) => [name, newVariable(name)]),
    ...[..."pqrnm"].map((name) => [name, newParameter(name)]),
  ]);
  const convert = (node) => {
    if (node.kind === "number") return Form.integer(node.numerator).divide(Form.integer(node.denominator));
    if (node.kind === "variable") return Form.symbol(symbols[node.name]);
    if (node.kind === "unary")
      return { "-": (a) => a.negate(), exp, log, sqrt: root }[node.operator](convert(node.operand));
    const [left, right] = [convert(node.left), convert(node.right)];
    if (node.operator === "^") return raise(left, right);
    return left[{ "+": "add", "-": "subtract", "*": "multiply", "/": "divide" }[node.operator]](right);
  };
  return {
    symbols,
    form: (text) => convert(parseExpression(text)),
    parameter: (name) => ({ name, symbol: symbols[name], natural: "nm".includes(name) }),
  };
}
