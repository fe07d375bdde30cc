/** Bounds on a probability that varies with the state, such as `x / (x + 1)`. */

import { Form } from "../../algebra/forms/form.js";
import { Rational } from "../../algebra/numbers/rational.js";
import type { Expression } from "../../language/tree.js";
import { termsOf } from "../system/polynomials.js";

type Quotient = readonly [above: Form, below: Form];

type ValueOf = (name: string) => Form | undefined;

/** The least and the largest value, for any natural numbers as the unknowns of the variables. */
export function chancesOf(probability: Expression, valueIn: ValueOf): [low: Rational, high: Rational] {
  const quotient = quotientOf(probability, valueIn);
  if (!quotient) return [Rational.ZERO, Rational.ONE];
  const [above, below] = quotient.map(
    (polynomial) => new Map(termsOf(polynomial).map(([monomial, { scale }]) => [`${monomial}`, scale])),
  );
  if (below.size === 0 || [...below.values()].some(({ sign }) => sign < 0)) return [Rational.ZERO, Rational.ONE];
  // A quotient of sums lies between the quotients of their terms.
  const ratios = [...new Set([...above.keys(), ...below.keys()])]
    .map((term) => {
      const [top, bottom] = [above.get(term) ?? Rational.ZERO, below.get(term)];
      if (top.sign <= 0) return Rational.ZERO;
      return bottom && top.compare(bottom) < 0 ? top.divide(bottom) : Rational.ONE;
    })
    .sort((left, right) => left.compare(right));
  return [ratios[0], ratios[ratios.length - 1]];
}

function quotientOf(node: Expression, valueIn: ValueOf): Quotient | undefined {
  if (node.kind === "number") return [Form.integer(node.numerator), Form.integer(node.denominator)];
  if (node.kind === "constant") return quotientOf(node.value, valueIn);
  if (node.kind === "variable") {
    const value = valueIn(node.name);
    return value && [value, Form.ONE];
  }
  if (node.kind !== "binary") return undefined;
  const [left, right] = [quotientOf(node.left, valueIn), quotientOf(node.right, valueIn)];
  if (!left || !right) return undefined;
  const [[a, b], [c, d]] = [left, right];
  switch (node.operator) {
    case "+":
      return [a.multiply(d).add(c.multiply(b)), b.multiply(d)];
    case "-":
      return [a.multiply(d).subtract(c.multiply(b)), b.multiply(d)];
    case "*":
      return [a.multiply(c), b.multiply(d)];
    case "/":
      return [a.multiply(d), b.multiply(c)];
    default:
      return undefined;
  }
}
