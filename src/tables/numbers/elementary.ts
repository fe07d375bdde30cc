/** `log` and `exp` with known errors. ECMAScript promises nothing of `Math.log` and `Math.exp`. */

import { Mass } from "./mass.js";
import { exponentOf, powerOfTwo, ROUNDING } from "./rounding.js";

const INVERSES = Float64Array.from({ length: 40 }, (_, index) => 1 / index);

/** `(atanh(v) - v) / v^3`, for `|v| <= 1/3`, within three roundings. */
export function atanhRest(square: number): number {
  let sum = 0;
  for (let odd = square < 1 / 1024 ? 13 : square < 1 / 32 ? 25 : 39; odd >= 3; odd -= 2)
    sum = sum * square + INVERSES[odd];
  return sum;
}

/** Of `log`, relative to its result. */
export const LOG_ROUNDINGS = 10;

export function log(value: number): number {
  const twos = exponentOf(value * Math.SQRT2);
  const near = value * powerOfTwo(-twos);
  const v = (near - 1) / (near + 1);
  return twos * Math.LN2 + 2 * (v + v * (v * v) * atanhRest(v * v));
}

/** Their sum is `log(2)` to 85 bits, and the first has 32, so that its multiples are exact. */
const [LN2_HEAD, LN2_TAIL] = [0.6931471803691238, 1.9082149292705877e-10];
const MAX_EXACT_MULTIPLE = 1 << 20;
const EXP_ROUNDINGS = 5;

/** Exponents stay exact integers, even in sums of very many. */
const LEAST_POWER = -(2 ** 30);

/**
 * `factor * exp(power)`, where `power` is not positive. `roundings` is the absolute error of `power` and the
 * relative error of `factor` together, in units of `ROUNDING`.
 */
export function timesExp(factor: number, power: number, roundings: number): Mass {
  if (power < LEAST_POWER && roundings * ROUNDING < -power / 8) return Mass.between(0, factor, LEAST_POWER);
  const twos = Math.round(power * Math.LOG2E);
  const rest = power - twos * LN2_HEAD - twos * LN2_TAIL;
  let sum = 1;
  for (let order = 14; order >= 1; order--) sum = 1 + sum * (rest * INVERSES[order]);
  const error = roundings + EXP_ROUNDINGS + 1 + (-twos < MAX_EXACT_MULTIPLE ? 0 : -2 * power);
  if (!(error * ROUNDING < 1 / 4096)) return Mass.between(0, 2 * factor, 0);
  return Mass.near(factor * sum, error, twos);
}
