/** The one fact that every bound here rests on: `+`, `*`, `/` and `sqrt` of doubles are off by at most `ROUNDING`, relatively. */

export const ROUNDING = Number.EPSILON / 2;

/** The excess covers products of errors. */
export const SLACK_PER_ROUNDING = ROUNDING * (1 + 1 / 1024);

/** Three more cover the factor's own rounding and the product with it. */
const slack = (roundings: number): number => (roundings + 3) * SLACK_PER_ROUNDING;

/** Factors that make a bound of a sum or product of positive numbers, whose terms were each rounded this often. */
export const above = (roundings: number): number => 1 + slack(roundings);
export const below = (roundings: number): number => 1 - slack(roundings);

const [LEAST, GREATEST] = [-1074, 1023];

/** ECMAScript does not promise that `2 ** n` is exact. */
const POWERS = new Float64Array(GREATEST - LEAST + 1);

/** Exact, or 0 or infinite beyond the doubles. */
export function powerOfTwo(exponent: number): number {
  if (exponent < LEAST) return 0;
  if (exponent > GREATEST) return Infinity;
  return POWERS[exponent - LEAST] || firstPowerOfTwo(exponent);
}

function firstPowerOfTwo(exponent: number): number {
  const half = Math.trunc(exponent / 2);
  const power = half === 0 ? [0.5, 1, 2][exponent + 1] : powerOfTwo(half) * powerOfTwo(exponent - half);
  POWERS[exponent - LEAST] = power;
  return power;
}

const BITS = new DataView(new ArrayBuffer(8));

/** The `e` with `2^e <= value < 2^(e + 1)`, for a positive double that has all its digits. */
export function exponentOf(value: number): number {
  BITS.setFloat64(0, value);
  return (BITS.getUint16(0) >> 4) - 1023;
}

/** Kahan's sum of numbers that are not negative. However many there are, it counts as `SUM_ROUNDINGS`. */
export function sumOf(values: Float64Array, from: number, count: number, stride: number): number {
  let sum = 0;
  let lost = 0;
  for (let index = from, left = count; left > 0; index += stride, left--) {
    const term = values[index] - lost;
    const next = sum + term;
    lost = next - sum - term;
    sum = next;
  }
  return sum;
}

export const SUM_ROUNDINGS = 3;
