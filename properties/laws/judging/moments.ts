/** Moments, from the chain and from an engine's own closed form. */

import Fraction from "fraction.js";
import type { MomentBounds } from "../../../oracles/index.js";
import { evaluatorOf, reachBounds, type State, ticksBounds } from "../../../oracles/index.js";
import type { Expression, Query } from "../../../src/language/index.js";
import { isConstant, namesIn, nodesIn, wholeNumber } from "../../cases/nodes.js";
import { areNarrow } from "./evidence.js";
import type { ClosedForm } from "./posterior.js";
import { ANYTHING, atLeast, minus, over, plus, point, type Span, times, ZERO } from "./span.js";
import type { Question, Trial } from "./trial.js";

/** An error of this share in a moment should show. */
const SHARP = 0.005;
const MOST_TERMS = 30;
const STEP = new Fraction(1n, 2n ** 40n);

export function spanOf({ lower, upper }: MomentBounds): Span {
  return { lower: lower ?? -Infinity, upper: upper ?? Infinity };
}

/** `Ex` or `Var`. The chain grows for as long as it has both ends, and they are far apart. */
export function momentByChain(
  trial: Trial,
  { kind, expression }: Question,
  normalized: boolean,
  chains = trial.chains(),
): Span {
  let span = ANYTHING;
  for (const chain of chains) {
    const moments = trial.momentsOf(chain);
    span = spanOf(
      kind === "variance" ? moments.variance(expression, normalized) : moments.expectation(expression, normalized),
    );
    if (areNarrow([span], SHARP) || typeof span.lower === "number" || typeof span.upper === "number") break;
  }
  return span;
}

/** `Reach` or `Ticks`. The chain grows until its ends are near, or one is missing. */
export function ofRunsByChain(
  trial: Trial,
  question: Extract<Query, { kind: "reach" | "ticks" }>,
  normalized: boolean,
  budgets: readonly number[],
): Span {
  const { programs, prior } = trial.concrete;
  let span = ANYTHING;
  for (const budget of budgets) {
    span =
      question.kind === "ticks"
        ? spanOf(ticksBounds(programs[0], { prior, budget }, normalized))
        : (reachBounds(programs[0], question.expression, { prior, budget }, normalized) ?? ANYTHING);
    if (areNarrow([span], SHARP) || typeof span.upper === "number") break;
  }
  return span;
}

/** `Infinity` if the expression is no polynomial in `name`. */
function degreeIn(name: string, node: Expression): number {
  if (!namesIn(nodesIn(node)).includes(name)) return 0;
  if (node.kind === "variable") return 1;
  if (node.kind === "unary" && node.operator === "-") return degreeIn(name, node.operand);
  if (node.kind !== "binary") return Infinity;
  const [left, right] = [degreeIn(name, node.left), degreeIn(name, node.right)];
  if (node.operator === "+" || node.operator === "-") return Math.max(left, right);
  if (node.operator === "*") return left + right;
  if (node.operator === "/" && isConstant(node.right)) return left;
  const power = node.operator === "^" && wholeNumber(node.right);
  return power ? left * Number(power) : Infinity;
}

function box(degrees: readonly number[]): bigint[][] {
  return degrees.reduce<bigint[][]>(
    (states, degree) => states.flatMap((state) => Array.from({ length: degree + 1 }, (_, k) => [...state, BigInt(k)])),
    [[]],
  );
}

/** The forward difference of the given orders at `state`. */
function forwardDifference(valueIn: (state: State) => Fraction, orders: State, state: State): Fraction {
  const index = orders.findIndex((order) => order > 0n);
  if (index < 0) return valueIn(state);
  const lower = orders.with(index, orders[index] - 1n);
  const next = state.with(index, state[index] + 1n);
  return forwardDifference(valueIn, lower, next).sub(forwardDifference(valueIn, lower, state));
}

/** By Newton's series, a polynomial is a sum of products of binomial coefficients, whose expectations the posterior gives. */
export function expectationBySeries(posterior: ClosedForm, expression: Expression): Span {
  const names = [...new Set(namesIn(nodesIn(expression)))];
  const degrees = names.map((name) => degreeIn(name, expression));
  if (!(degrees.reduce((count, degree) => count * (degree + 1), 1) <= MOST_TERMS)) return ANYTHING;
  const [valueIn, moments] = [evaluatorOf(expression, names), posterior.binomialMoments(names)];
  const terms = box(degrees);
  let sum = ZERO;
  for (const orders of terms) {
    const weight = forwardDifference(valueIn, orders, terms[0]);
    const moment = weight.equals(0) ? ZERO : moments(orders);
    if (!moment) return expression.kind === "variable" ? slopeBefore1(posterior, expression.name) : ANYTHING;
    sum = plus(sum, times(point(weight), moment));
  }
  return sum;
}

/** A generating function is convex, so a chord that ends at 1 bounds the mean from below, even an infinite one. */
function slopeBefore1(posterior: ClosedForm, name: string): Span {
  const at = (gap: Fraction | 0) =>
    posterior.at(
      posterior.variables.map((v) => new Fraction(1).sub(v === name ? gap : 0)),
      128,
    );
  const [end, before] = [at(0), at(STEP)];
  return end && before ? atLeast(over(minus(end, before), point(STEP))) : ANYTHING;
}
