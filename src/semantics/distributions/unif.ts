import { Form } from "../../algebra/forms/form.js";
import { hull } from "../../algebra/numbers/range.js";
import { Rational } from "../../algebra/numbers/rational.js";
import { checkedExponent } from "../../algebra/polynomials/monomial.js";
import type { Expression } from "../../language/tree.js";
import { drawFrom } from "../operations/drawing.js";
import { AffineValue } from "../pieces/affine.js";
import { weighted } from "../pieces/piece.js";
import { brief, domainError } from "../run/refusals.js";
import type { DistributionDefinition } from "./definition.js";

/** A wider uniform distribution stays a closed form until its values are needed. */
const MAX_LISTED_VALUES = 256n;

export function countOfUniform(low: Rational, high: Rational, node: Expression): bigint {
  const count = high.numerator - low.numerator + 1n;
  if (low.isInteger && high.isInteger && count > 0n) return count;
  const call = `unif(${brief(low)}, ${brief(high)})`;
  if (!low.isInteger || !high.isInteger) throw domainError(`The ends of ${call} must be whole numbers.`, node);
  throw domainError(`${call} is empty. Write the lower end first.`, node);
}

/** `unif(a, b)`: `X^a (1 - X^n) / (n (1 - X))`, for the `n` values from `a` to `b`. */
export const unif: DistributionDefinition = {
  draw(node, piece, context, evaluate, emit) {
    evaluate.number(node.operands[0], piece, "an end of unif", context, (first, low) =>
      evaluate.number(node.operands[1], first, "an end of unif", context, (part, high) => {
        const count = countOfUniform(low, high, node);
        const share = weighted(part, Form.rational(Rational.of(1n, count)));
        if (count <= MAX_LISTED_VALUES) {
          for (let value = low.numerator; value <= high.numerator; value++) emit(share, AffineValue.integer(value));
          return;
        }
        const series = (x: Form): Form =>
          Form.ONE.subtract(x.power(checkedExponent(count))).divide(Form.ONE.subtract(x));
        drawFrom(node, share, context, series, (last, value) => emit(last, value.add(AffineValue.of(low))));
      }),
    );
  },
  range: ([low, high], rangeOf) => hull(rangeOf(low), rangeOf(high)),
  shape: ([low, high]) => ({ kind: "uniform", low, high }),
};
