/** Masses of counts in the saddle-point form (Loader, 2000), whose error does not grow with the size of the counts. */

import { atanhRest, LOG_ROUNDINGS, log, timesExp } from "../numbers/elementary.js";
import type { Mass } from "../numbers/mass.js";
import { powerOfTwo } from "../numbers/rounding.js";

const FIRST_BY_SERIES = 16;
const PEAKS = new Float64Array(4096);

/** Of `peakOf`: those of `exp`, twice for its middle, and a few for the rest. */
const PEAK_ROUNDINGS = 14;

/** `n^n exp(-n) / n!`. */
function peakOf(n: number): number {
  if (n >= PEAKS.length) return largePeakOf(n);
  PEAKS[n] ||= n === 0 ? 1 : n < FIRST_BY_SERIES ? smallPeakOf(n) : largePeakOf(n);
  return PEAKS[n];
}

function largePeakOf(n: number): number {
  const s = 1 / (n * n);
  // Stirling's series. The next term, 1 / (156 n^13), bounds what is left out.
  const excess = (1 / 12 - (1 / 360 - (1 / 1260 - (1 / 1680 - (1 / 1188 - (691 / 360360) * s) * s) * s) * s) * s) / n;
  let shrink = 1;
  for (let order = 7; order >= 1; order--) shrink = 1 - (shrink * excess) / order;
  return shrink / Math.sqrt(2 * Math.PI * n);
}

function smallPeakOf(n: number): number {
  let factorial = 1;
  for (let factor = 2; factor <= n; factor++) factorial *= factor;
  const { low, high, exponent } = timesExp(Number(BigInt(n) ** BigInt(n)) / factorial, -n, 2);
  return ((low + high) / 2) * powerOfTwo(exponent);
}

const isNear = (count: number, mean: number): boolean => 3 * Math.abs(count - mean) <= count + mean;

/** `count log(count / mean) + mean - count`. */
function devianceOf(count: number, mean: number): number {
  const gap = count - mean;
  if (count === 0) return mean;
  if (!isNear(count, mean)) return count * log(count / mean) - gap;
  const v = gap / (count + mean);
  return gap * v + 2 * count * v * (v * v) * atanhRest(v * v);
}

/** The absolute error of a deviance, and of adding it to another. Each rounding of the mean moves it by the gap. */
function roundingsOf(deviance: number, count: number, mean: number, ofMean: number): number {
  const gap = Math.abs(count - mean);
  if (count === 0) return (ofMean + 1) * gap;
  // Far from the mean, the product with the logarithm is at most `deviance + gap`, and `count` at most twice the gap.
  return (LOG_ROUNDINGS + 3) * deviance + ofMean * (gap + 1) + (isNear(count, mean) ? 0 : (LOG_ROUNDINGS + 4) * gap);
}

/** The rate is positive, and has one rounding. */
export function poissonMass(count: number, rate: number): Mass {
  const deviance = devianceOf(count, rate);
  return timesExp(peakOf(count), -deviance, roundingsOf(deviance, count, rate, 1) + PEAK_ROUNDINGS);
}

/** The chances are positive, and have one rounding each. There is at least one trial. */
export function binomialMass(successes: number, failures: number, success: number, failure: number): Mass {
  const trials = successes + failures;
  const hits = trials * success;
  const misses = trials * failure;
  const first = devianceOf(successes, hits);
  const second = devianceOf(failures, misses);
  const roundings = roundingsOf(first, successes, hits, 2) + roundingsOf(second, failures, misses, 2);
  if (successes === 0 || failures === 0) return timesExp(1, -(first + second), roundings);
  const peak = (peakOf(successes) * peakOf(failures)) / peakOf(trials);
  return timesExp(peak, -(first + second), roundings + 3 * PEAK_ROUNDINGS + 2);
}
