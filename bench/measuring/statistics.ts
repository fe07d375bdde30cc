export interface Summary {
  readonly median: number;
  /** Half the distance between the quartiles, as a share of the median. Absent for a single measurement. */
  readonly spread?: number;
}

export function summarize(measurements: readonly number[]): Summary {
  const sorted = measurements.toSorted((a, b) => a - b);
  const quantile = (share: number): number => {
    const position = share * (sorted.length - 1);
    const below = sorted[Math.floor(position)];
    return below + (sorted[Math.ceil(position)] - below) * (position % 1);
  };
  const median = quantile(1 / 2);
  return { median, spread: sorted.length > 1 ? (quantile(3 / 4) - quantile(1 / 4)) / 2 / median : undefined };
}

export function geometricMean(ratios: readonly number[]): number {
  return Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
}

const LEAST_REPETITIONS = 3;

/** Milliseconds for each call, repeated for about `seconds`. */
export function repeat(action: () => unknown, seconds: number): number[] {
  const times: number[] = [];
  const end = performance.now() + seconds * 1000;
  while (times.length < LEAST_REPETITIONS || performance.now() < end) {
    const start = performance.now();
    action();
    times.push(performance.now() - start);
  }
  return times;
}

/** The same time is spent first on warming up. */
export function warmTime(action: () => unknown, seconds: number): Summary {
  repeat(action, seconds);
  return summarize(repeat(action, seconds));
}
