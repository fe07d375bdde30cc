/** From a closed form to its power series. */
import Fraction from "fraction.js";
import { CredipError } from "../../src/language/errors.js";
import type { Expression, ExpressionOf } from "../../src/language/written-tree.js";
import { Enclosure } from "../numbers/enclosures.js";
import { coprime } from "../numbers/fractions.js";
import { isZero, mayBeZero } from "../numbers/reals.js";
import { evaluatorOf } from "../states/evaluate.js";
import { unboundParameter } from "../states/state.js";
import type { SeriesRing } from "./ring.js";
import type { Series } from "./series.js";

const HALF = new Fraction(1, 2);
const MINUS_ONE = new Fraction(-1);

/** A divisor that vanishes at 0 is held back, since its pole may cancel later, as in `1/c - sqrt(1 - c^2)/c`. */
interface SeriesQuotient {
  readonly top: Series;
  readonly bottom: Series;
}

export function expand(
  expression: Expression,
  ring: SeriesRing,
  seriesOf: (name: string) => Series | undefined,
): Series {
  const whole = (top: Series): SeriesQuotient => ({ top, bottom: ring.one });
  const settle = ({ top, bottom }: SeriesQuotient): Series => ring.quotient(top, bottom);
  const negated = ({ top, bottom }: SeriesQuotient): SeriesQuotient => ({
    top: ring.product(ring.constant(MINUS_ONE), top),
    bottom,
  });

  function divide(top: Series, divisor: Series, bottom: Series): SeriesQuotient {
    if (!isZero(divisor.at(ring.origin))) return { top: ring.quotient(top, divisor), bottom };
    return { top, bottom: ring.product(bottom, divisor) };
  }

  /** Takes a whole run of `+` and `-` at once, because a printed polynomial can have thousands of terms. */
  function sum(node: Expression): SeriesQuotient {
    const parts: SeriesQuotient[] = [];
    let rest = node;
    for (; rest.kind === "binary" && (rest.operator === "+" || rest.operator === "-"); rest = rest.left) {
      parts.push(rest.operator === "+" ? visit(rest.right) : negated(visit(rest.right)));
    }
    parts.push(visit(rest));
    const regular = ring.sum(parts.filter((part) => part.bottom === ring.one).map((part) => part.top));
    return parts
      .filter((part) => part.bottom !== ring.one)
      .reduce(
        (a, b) => ({
          top: ring.sum([ring.product(a.top, b.bottom), ring.product(b.top, a.bottom)]),
          bottom: ring.product(a.bottom, b.bottom),
        }),
        whole(regular),
      );
  }

  function power(base: SeriesQuotient, exponent: Series): SeriesQuotient {
    const value = ring.constantOf(exponent);
    if (!value || value instanceof Enclosure) return whole(ring.exp(ring.product(exponent, ring.log(settle(base)))));
    if (value.d !== 1n) return whole(ring.power(settle(base), value));
    const raise = (series: Series): Series => (series === ring.one ? series : ring.power(series, value.abs()));
    if (value.s > 0n) return { top: raise(base.top), bottom: raise(base.bottom) };
    if (base.bottom === ring.one && !mayBeZero(base.top.at(ring.origin))) return whole(ring.power(base.top, value));
    return divide(raise(base.bottom), raise(base.top), ring.one);
  }

  function binary(node: ExpressionOf<"binary">): SeriesQuotient | undefined {
    if (node.operator === "+" || node.operator === "-") return sum(node);
    const [left, right] = [visit(node.left), visit(node.right)];
    switch (node.operator) {
      case "*":
        return { top: ring.product(left.top, right.top), bottom: ring.product(left.bottom, right.bottom) };
      case "/":
        return divide(ring.product(left.top, right.bottom), right.top, left.bottom);
      case "^":
        return power(left, settle(right));
      default:
        return undefined;
    }
  }

  function unary({ operator, operand }: ExpressionOf<"unary">): SeriesQuotient | undefined {
    switch (operator) {
      case "-":
        return negated(visit(operand));
      case "exp":
      case "log":
        return whole(ring[operator](settle(visit(operand))));
      case "sqrt":
        return whole(ring.power(settle(visit(operand)), HALF));
      default:
        return undefined;
    }
  }

  function visit(node: Expression): SeriesQuotient {
    if (node.kind === "number") return whole(ring.constant(coprime(node.numerator, node.denominator)));
    if (node.kind === "constant") return whole(ring.constant(evaluatorOf(node.value, [])([])));
    if (node.kind === "element" || node.kind === "length") return whole(ring.constant(evaluatorOf(node, [])([])));
    if (node.kind === "variable" || node.kind === "parameter") {
      const series = seriesOf(node.name);
      if (series) return whole(series);
      if (node.kind === "parameter") throw unboundParameter(node);
      throw new CredipError("type", `${node.name} has no value here.`, node.at);
    }
    const result = node.kind === "binary" ? binary(node) : node.kind === "unary" ? unary(node) : undefined;
    if (result) return result;
    throw new CredipError("type", "A closed form holds only numbers, names, + - * / ^, exp, log and sqrt.", node.at);
  }

  return settle(visit(expression));
}
