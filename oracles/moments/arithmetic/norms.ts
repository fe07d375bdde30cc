/**
 * Bounds on the norms `‖X‖_p = Ex[X^p]^(1/p)` of a random variable that is never negative, for a fixed ladder of `p`.
 * Runs that do not get to the variable count 0. So the mass is at most 1, and a norm grows with `p`.
 */
import { addUp, divideUp, multiplyUp, nudgeUp } from "./rounding.js";

/** The values of `1/p`. At 0, the norm is the largest value. Sums of two are exact. */
export const RUNGS: readonly number[] = [
  0,
  ...[4096, 2048, 1024, 512, 256, 128, 64, 32].map((p) => 1 / p),
  ...Array.from({ length: 16 }, (_, index) => (index + 1) / 16),
];

/** One bound for each rung. */
export type Norms = readonly number[];

export const atMost = (bound: number): Norms => RUNGS.map(() => bound);

export const largestValue = (norms: Norms): number => norms[0];

export const saysNothing = (norms: Norms): boolean => norms[RUNGS.length - 1] === Infinity;

/** A bound for one `p` also holds for all lower ones. */
export function normsBy(boundAt: (rung: number, index: number) => number): Norms {
  let best = Infinity;
  return RUNGS.map((rung, index) => {
    const bound = boundAt(rung, index);
    if (bound < best) best = bound;
    return best;
  });
}

/** Minkowski: `‖X + Y‖_p <= ‖X‖_p + ‖Y‖_p`. */
export const normsOfSum = (a: Norms, b: Norms): Norms => a.map((bound, index) => addUp(bound, b[index]));

/** `X` or `Y`, where the choice is made before either is drawn. */
export const normsOfEither = (a: Norms, b: Norms): Norms => a.map((bound, index) => Math.max(bound, b[index]));

/** `‖X Y‖_p <= ‖X‖_p ‖Y‖_p` if the bounds of `Y` hold whatever `X` was, by the tower rule. */
export const normsOfFreshProduct = (a: Norms, b: Norms): Norms => a.map((bound, index) => multiplyUp(bound, b[index]));

/** For each rung, and each rung up to it, the highest rung that fits into the difference. */
const PARTNERS = RUNGS.map((whole, top) =>
  RUNGS.slice(0, top + 1).map((part) => RUNGS.findLastIndex((rest) => part + rest <= whole)),
);

const isFlat = (norms: Norms): boolean => norms[0] === norms[RUNGS.length - 1];

/** Hölder: `‖X Y‖_p <= ‖X‖_q ‖Y‖_r` if `1/q + 1/r <= 1/p`, however the two depend on each other. */
export function normsOfProduct(a: Norms, b: Norms): Norms {
  if (isFlat(a)) return b.map((bound) => multiplyUp(largestValue(a), bound));
  if (isFlat(b)) return normsOfProduct(b, a);
  return PARTNERS.map((partners) => {
    let best = Infinity;
    for (let index = 0; index < partners.length; index++) {
      const bound = a[index] * b[partners[index]];
      if (bound < best) best = bound;
    }
    return nudgeUp(best);
  });
}

/**
 * For `Y / (mean + 1 + spread)`, with `Y` as in `EndlessDrawFacts`. The recurrence of the Stirling numbers gives
 * `Ex[Y^(k + 1)] <= (mean + k (1 + spread)) Ex[Y^k]`, and a geometric mean is at most the arithmetic one.
 * So `‖Y‖_k <= mean + (1 + spread) (k - 1) / 2`.
 */
export const SCALED_DRAW: Norms = normsBy((rung) => Math.max(1, (Math.ceil(1 / rung) - 1) / 2));

/**
 * For `X` with `Ex[exp(rate X)] <= exp(level)` and `level >= 0`. By Markov's inequality, `rate X - level` is
 * stochastically at most a standard exponential variable, whose norm `k!^(1/k)` is at most `(k + 1) / 2`.
 */
export function normsOfLightTail(rate: number, level: number): Norms {
  return normsBy((rung) => divideUp(addUp(level, (Math.ceil(1 / rung) + 1) / 2), rate));
}
