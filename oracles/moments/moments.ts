/** Bounds on `Ex` and `Var`: the sum over the explored states, and the most that the unexplored runs can add. */
import type Fraction from "fraction.js";
import type { Expression, Program } from "../../src/language/written-tree.js";
import type { ChainResult } from "../chain/solve.js";
import {
  difference,
  dyadic,
  floorDivide,
  type Interval,
  numeratorOf,
  ONE,
  product,
  reciprocal,
  sum,
  total,
  ZERO,
} from "../numbers/fractions.js";
import { evaluatorOf } from "../states/evaluate.js";
import type { Start } from "../states/state.js";
import { RealExtent } from "./arithmetic/extent.js";
import { atMost, type Norms, normsOfProduct, normsOfSum, RUNGS } from "./arithmetic/norms.js";
import { expUp, logUp, multiplyUp } from "./arithmetic/rounding.js";
import { footprintOf } from "./boxes/footprint.js";
import { finalNormsOf, type SignedNorms } from "./final-norms.js";

/** Holds the true value. An end that is absent is infinite. */
export interface MomentBounds {
  readonly lower?: Fraction;
  readonly upper?: Fraction;
}

export interface ChainMoments {
  expectation(expression: Expression, normalized: boolean): MomentBounds;
  variance(expression: Expression, normalized: boolean): MomentBounds;
}

/** The terms of an inexact sum are rounded to multiples of 2 to minus this, so that they share a denominator. */
const SUM_BITS = 192;

const quotient = (a: Fraction, b: Fraction): Fraction => product(a, reciprocal(b));
const square = (a: Fraction): Fraction => product(a, a);
const extentOfFraction = ({ n, d }: Fraction): RealExtent => RealExtent.ofInteger(n).over(RealExtent.ofInteger(d));

function fractionOf(double: number): Fraction {
  let [mantissa, exponent] = [double, 0];
  for (; !Number.isInteger(mantissa); exponent -= 16) mantissa *= 65_536;
  return dyadic(BigInt(mantissa), exponent);
}

/** The sum of each explored mass times a power of its value. */
function exploredSum({ finals, exact }: ChainResult, values: readonly Fraction[], power: 1n | 2n): Interval {
  if (exact) {
    const all = total(
      finals.map(({ mass }, index) => product(mass, power === 1n ? values[index] : square(values[index]))),
    );
    return { lower: all, upper: all };
  }
  let [lower, inexactTerms] = [0n, 0n];
  finals.forEach(({ mass }, index) => {
    const top = (mass.n * numeratorOf(values[index]) ** power) << BigInt(SUM_BITS);
    const bottom = mass.d * values[index].d ** power;
    const term = floorDivide(top, bottom);
    lower += term;
    if (term * bottom !== top) inexactTerms++;
  });
  return { lower: dyadic(lower, -SUM_BITS), upper: dyadic(lower + inexactTerms, -SUM_BITS) };
}

/** Hölder: runs of mass `u` add at most `u^(1 - 1/p) ‖X‖_p` to the expectation of `X`. */
function mostAdded(unexplored: Fraction, norms: Norms): Fraction | undefined {
  const logarithm = logUp(extentOfFraction(unexplored).high);
  const best = Math.min(
    ...RUNGS.map((rung, index) => multiplyUp(norms[index], expUp(multiplyUp(logarithm, 1 - rung)))),
  );
  return best < Infinity ? fractionOf(best) : undefined;
}

/** `top / bottom` for any `bottom` of the interval, which may start at 0 but is not 0 itself. */
function divided({ lower, upper }: MomentBounds, bottom: Interval): MomentBounds {
  const by = (top: Fraction | undefined, isOutward: boolean): Fraction | undefined => {
    if (!top || top.n === 0n) return top;
    const divisor = isOutward ? bottom.lower : bottom.upper;
    return divisor.n === 0n ? undefined : quotient(top, divisor);
  };
  return { lower: by(lower, lower?.s === -1n), upper: by(upper, upper?.s === 1n) };
}

/** `chain` is that of the program from this start. If the posterior is undefined, nothing normalized has a bound. */
export function momentsOf(program: Program, start: Start, chain: ChainResult): ChainMoments {
  const { finals, variables, violation, unexplored, exact } = chain;
  let analysis: ((expression: Expression) => SignedNorms) | undefined;

  function normsOf(expression: Expression): SignedNorms {
    analysis ??= finalNormsOf(program, start);
    return analysis(expression);
  }

  function valuesOf(expression: Expression): Fraction[] {
    const valueIn = evaluatorOf(expression, variables);
    return finals.map(({ state }) => valueIn(state));
  }

  /** The mass of the runs that count, and the part of it that was explored. */
  function massOf(normalized: boolean): Interval & { readonly explored: Fraction } {
    const upper = normalized ? difference(ONE, violation) : ONE;
    const explored = difference(upper, unexplored);
    const mayFall = normalized && !exact && program.body.some((statement) => footprintOf(statement).observes);
    return { lower: mayFall ? explored : upper, upper, explored };
  }

  return {
    expectation(expression, normalized) {
      const mass = massOf(normalized);
      if (mass.upper.n === 0n) return {};
      const explored = exploredSum(chain, valuesOf(expression), 1n);
      if (exact) return divided(explored, mass);
      const { above, below } = normsOf(expression);
      const [gain, loss] = [mostAdded(unexplored, above), mostAdded(unexplored, below)];
      return divided(
        { lower: loss && difference(explored.lower, loss), upper: gain && sum(explored.upper, gain) },
        mass,
      );
    },

    /**
     * A variance is the least `Ex[(e - c)^2]` over all `c`, where `e` is 0 on runs that count but do not end.
     * The explored runs alone give a lower bound. With `c` their mean, each other run adds at most `(|e| + |c|)^2`.
     */
    variance(expression, normalized) {
      const mass = massOf(normalized);
      if (mass.upper.n === 0n) return {};
      const values = valuesOf(expression);
      const [first, second] = [exploredSum(chain, values, 1n), exploredSum(chain, values, 2n)];
      const perMass = mass.explored.n === 0n ? ZERO : reciprocal(mass.explored);
      const [near, far] = [first.lower.abs(), first.upper.abs()].sort((a, b) => a.compare(b));
      const least = difference(second.lower, product(square(far), perMass));
      if (exact) return divided({ lower: least, upper: least }, mass);
      const crossesZero = first.lower.s !== first.upper.s;
      const most = difference(second.upper, crossesZero ? ZERO : product(square(near), perMass));
      const { above, below } = normsOf(expression);
      const distance = normsOfSum(normsOfSum(above, below), atMost(extentOfFraction(product(far, perMass)).high));
      const gain = mostAdded(unexplored, normsOfProduct(distance, distance));
      return divided({ lower: least.s < 0n ? ZERO : least, upper: gain && sum(most, gain) }, mass);
    },
  };
}
