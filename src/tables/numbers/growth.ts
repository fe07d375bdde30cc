/**
 * How heavy the tail of a quantity can be. It bounds what the runs in an endless range add to an expectation:
 * by Hölder's inequality, runs of mass `T` add at most `|f|_p T^(1 - 1/p)`, where `|f|_p = Ex[|f|^p]^(1/p)`.
 */

import { Mass } from "./mass.js";
import { powerOfTwo } from "./rounding.js";

/** For every `p >= ORDER`, `|f|_p <= size * (p / ORDER)^degree`. The size may be infinite. */
export interface Growth {
  readonly size: number;
  readonly degree: number;
}

const ORDER = 64;

/** Far more than the roundings of any formula here. */
const MARGIN = 1 + 1e-9;

const growth = (size: number, degree: number): Growth => ({
  size: Number.isNaN(size) ? Infinity : size * MARGIN,
  degree,
});

export const UNKNOWN_GROWTH: Growth = { size: Infinity, degree: 0 };

export const boundedBy = (size: number): Growth => growth(Math.max(size, 1e-100), 0);

export const growthOfSum = (left: Growth, right: Growth): Growth =>
  growth(left.size + right.size, Math.max(left.degree, right.degree));

/** Cauchy and Schwarz take each factor at twice the order, unless one is bounded. */
export function growthOfProduct(left: Growth, right: Growth): Growth {
  const degree = left.degree + right.degree;
  return growth(left.size * right.size * (left.degree * right.degree > 0 ? powerOfTwo(degree) : 1), degree);
}

/** A Poisson draw has `Ex[x^p] <= (rate + p/2)^p` (Ahle, 2022), and so has any sum of coins with that mean. */
export const growthOfCount = (mean: Growth): Growth => growthOfSum(mean, growth(ORDER / 2, 1));

/** A gamma variable has `Ex[x^p] <= (shape + p)^p`. */
export const growthOfGamma = (shape: Growth): Growth => growthOfSum(shape, growth(ORDER, 1));

/** Of the same quantity after the masses have been multiplied by at most `2^bits`. */
export function withMoreMass({ size, degree }: Growth, bits: number): Growth {
  const power = Math.max(bits, 0) / ORDER;
  // A bounded quantity stays so, and `2^x <= 1 + x` from 0 to 1.
  return degree === 0 ? { size, degree } : growth(size * powerOfTwo(Math.floor(power)) * (1 + (power % 1)), degree);
}

export const growthOfLargest = (parts: readonly Growth[]): Growth =>
  parts.reduce((left, right) => ({
    size: Math.max(left.size, right.size),
    degree: Math.max(left.degree, right.degree),
  }));

/** Of a quantity that is each of these on a part of the runs. */
export function growthOfMixture(parts: readonly Growth[]): Growth {
  const isOne = parts.every((part) => part === parts[0]);
  return isOne ? parts[0] : withMoreMass(growthOfLargest(parts), Math.log2(parts.length) + 1);
}

/** The most that runs of this mass add to the expectation. Nothing if no bound is known. */
export function mostAddedBy(mass: Mass, { size, degree }: Growth): Mass | undefined {
  if (mass.isZero) return mass;
  if (!(size < 1e300)) return undefined;
  const bits = Math.max(-mass.exponent, 0);
  const doublings = Math.max(0, Math.ceil(Math.log2(bits / ORDER / Math.max(degree, 1))));
  const root = degree === 0 ? 0 : Math.ceil(bits / (ORDER * powerOfTwo(doublings)));
  return mass.atMost.times(Mass.between(0, size, doublings * degree + root));
}
