/**
 * Doubles, rounded in a chosen direction. An exact result stays exact, and 0 times infinity is 0.
 * Only `+ - * /` are trusted, since ECMAScript does not fix the accuracy of `Math.exp` and its relatives.
 */

const TINY = 1e-300;
/** Veltkamp's constant, `2^27 + 1`. */
const SPLITTER = 134_217_729;

/** At least the next double, and so above any real that was rounded to `x`. */
export function nudgeUp(x: number): number {
  return x === -Infinity ? -Number.MAX_VALUE : x + Math.abs(x) * Number.EPSILON + TINY;
}

export function addUp(a: number, b: number): number {
  const sum = a + b;
  if (!Number.isFinite(a) || !Number.isFinite(b)) return Number.isNaN(sum) ? Infinity : sum;
  // Knuth's two-sum gives the rounding error exactly.
  const part = sum - a;
  return a - (sum - part) + (b - part) <= 0 ? sum : nudgeUp(sum);
}

function upperHalf(x: number): number {
  const scaled = SPLITTER * x;
  return scaled - (scaled - x);
}

export function multiplyUp(a: number, b: number): number {
  if (a === 0 || b === 0) return 0;
  const product = a * b;
  if (a === 1 || b === 1 || !Number.isFinite(a) || !Number.isFinite(b)) return product;
  const size = Math.abs(product);
  if (size < 1e-200 || size > 1e200) return nudgeUp(product);
  // Dekker's product gives the rounding error exactly.
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  const error = aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
  return error <= 0 ? product : nudgeUp(product);
}

/** `b` is not negative. At 0 and at infinity, this is the limit. */
export function divideUp(a: number, b: number): number {
  if (a === 0) return 0;
  const quotient = a / Math.abs(b);
  if (b === 0 || b === Infinity || !Number.isFinite(a)) return Number.isNaN(quotient) ? Infinity : quotient;
  return multiplyDown(quotient, b) >= a ? quotient : nudgeUp(quotient);
}

export const addDown = (a: number, b: number): number => 0 - addUp(-a, -b);
export const multiplyDown = (a: number, b: number): number => 0 - multiplyUp(-a, b);
export const divideDown = (a: number, b: number): number => 0 - divideUp(-a, b);

const LARGEST_EXPONENT = 700;
/** Far more than the relative error of `nearExp`: 2^-47 from the series, doubled by each of ten squarings. */
const EXP_ERROR = 1e-10;

function nearExp(x: number): number {
  let result = 1;
  for (let k = 18; k > 0; k--) result = 1 + (result * x) / (1024 * k);
  for (let k = 0; k < 10; k++) result *= result;
  return result;
}

export function expUp(x: number): number {
  if (x === 0 || x === -Infinity) return x === 0 ? 1 : 0;
  return x <= LARGEST_EXPONENT ? nearExp(Math.max(x, -LARGEST_EXPONENT)) * (1 + EXP_ERROR) : Infinity;
}

export function expDown(x: number): number {
  if (x === 0) return 1;
  return x >= -LARGEST_EXPONENT ? nearExp(Math.min(x, LARGEST_EXPONENT)) * (1 - EXP_ERROR) : 0;
}

/** `Math.log` only makes a guess, which is checked. */
export function logUp(x: number): number {
  if (x === 1 || x <= 0) return x === 1 ? 0 : -Infinity;
  const guess = Math.max(Math.log(x) + 3 * EXP_ERROR, -LARGEST_EXPONENT);
  return expDown(guess) >= x ? guess : Infinity;
}

export function logDown(x: number): number {
  if (x === 1) return 0;
  const guess = Math.min(Math.log(x) - 3 * EXP_ERROR, LARGEST_EXPONENT);
  return expUp(guess) <= x ? guess : -Infinity;
}

/** Neither argument is negative. */
export const powerUp = (base: number, exponent: number): number => expUp(multiplyUp(logUp(base), exponent));
