/** The factorial moments of a draw, as polynomials in the one operand that may be unbounded. */

import { Form } from "../../algebra/forms/form.js";
import { Rational } from "../../algebra/numbers/rational.js";
import { falling } from "../../flow/laws.js";
import { isNatural } from "../../flow/numbers.js";
import { number } from "../../language/build.js";
import type { Distribution, Expression } from "../../language/tree.js";
import { namesIn } from "../../loops/ranking/slice.js";
import { DISTRIBUTIONS } from "../../semantics/distributions/table.js";

/** The sum of `count` independent trials or, without a trial, a uniform draw from 0 to `count`. */
export interface Compound {
  readonly count: Expression;
  readonly trial?: Expression;
}

const ONE = number(1n);

/** The draw is in the normal form of `inlined`. */
export function compoundOf(draw: Expression): Compound {
  const single = { count: ONE, trial: draw };
  if (draw.kind === "iid") return { count: draw.count, trial: draw.summand };
  if (draw.kind !== "draw" || namesIn(draw).length === 0) return single;
  const like = (distribution: Distribution, operand: Expression): Expression => ({
    ...draw,
    distribution,
    operands: [operand],
  });
  const shape = DISTRIBUTIONS[draw.distribution].shape(draw.operands);
  if (shape.kind === "uniform") return { count: shape.high };
  if (shape.kind === "sum") {
    const { kind, probability } = shape.trial;
    return { count: shape.count, trial: like(kind === "coin" ? "bernoulli" : "geometric", probability) };
  }
  const [count, unit] =
    shape.kind === "unbounded" && shape.domain === "rate" ? (multipleOf(shape.parameter) ?? []) : [];
  return count && unit ? { count, trial: like(draw.distribution, unit) } : single;
}

/** A rate as a natural number times a constant. */
function multipleOf(rate: Expression): [count: Expression, unit: Expression] | undefined {
  if (isNatural(rate)) return [rate, ONE];
  if (rate.kind !== "binary" || (rate.operator !== "*" && rate.operator !== "/")) return undefined;
  const isConstant = (side: "left" | "right"): boolean => namesIn(rate[side]).length === 0;
  const scaled = (side: "left" | "right"): [Expression, Expression] | undefined => {
    const [count, unit] = multipleOf(rate[side]) ?? [];
    return count && unit && [count, { ...rate, [side]: unit }];
  };
  if (isConstant("right")) return scaled("left");
  return rate.operator === "*" && isConstant("left") ? scaled("right") : undefined;
}

/** `trialMoment` gives those of one trial. The result rises with each of them. */
export function factorialMomentOf(
  { trial }: Compound,
  order: number,
  count: Form,
  trialMoment: (order: number) => Form,
): Form {
  if (!trial) return falling(count, order).times(Rational.of(1n, BigInt(order + 1)));
  // Faà di Bruno: `ways[k]` sums over the ways to split `k` factors among `used` trials.
  const moments = Array.from({ length: order }, (_, index) => trialMoment(index + 1));
  let ways = [Form.ONE, ...moments.map(() => Form.ZERO)];
  const summands = [ways[order]];
  for (let used = 1; used <= order; used++) {
    const fewer = ways;
    ways = fewer.map((_, k) =>
      Form.sum(moments.slice(0, k).map((moment, i) => moment.multiply(fewer[k - 1 - i]).times(choose(k - 1, i)))),
    );
    summands.push(ways[order].multiply(falling(count, used)));
  }
  return Form.sum(summands);
}

const choose = (n: number, k: number): Rational =>
  k === 0 ? Rational.ONE : choose(n - 1, k - 1).multiply(Rational.of(BigInt(n), BigInt(k)));
