/** Confidence bounds from the binomial distribution itself, not from a normal approximation. */

export interface Confidence {
  readonly lower: number;
  readonly upper: number;
}

/** Stirling's series, whose error from 20 on is below that of a double. */
function logFactorial(n: number): number {
  if (n < 20) return n < 2 ? 0 : Math.log(n) + logFactorial(n - 1);
  const correction = 1 / (12 * n) - 1 / (360 * n ** 3) + 1 / (1260 * n ** 5) - 1 / (1680 * n ** 7);
  return n * Math.log(n) - n + Math.log(2 * Math.PI * n) / 2 + correction;
}

/** Would at least this many successes have a probability below `alpha`? `alpha` is below 1/2. */
export function areTooMany(successes: number, trials: number, p: number, alpha: number): boolean {
  if (successes <= Math.max(0, trials * p)) return false;
  if (p <= 0) return true;
  const ways = logFactorial(trials) - logFactorial(successes) - logFactorial(trials - successes);
  let term = Math.exp(ways + successes * Math.log(p) + (trials - successes) * Math.log1p(-p));
  let tail = 0;
  for (let k = successes; term > tail * Number.EPSILON && tail < alpha; k++) {
    tail += term;
    term *= ((trials - k) / (k + 1)) * (p / (1 - p));
  }
  return tail < alpha;
}

function lowerBound(successes: number, trials: number, alpha: number): number {
  let [low, high] = [0, successes === 0 ? 0 : successes / trials];
  while (high - low > high * 1e-12) {
    const middle = (low + high) / 2;
    if (areTooMany(successes, trials, middle, alpha)) low = middle;
    else high = middle;
  }
  return low;
}

/** The Clopper-Pearson interval. It misses the true probability with a chance of at most `alpha`. */
export function clopperPearson(successes: number, trials: number, alpha: number): Confidence {
  return {
    lower: lowerBound(successes, trials, alpha / 2),
    upper: 1 - lowerBound(trials - successes, trials, alpha / 2),
  };
}
