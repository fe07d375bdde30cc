import type { Random } from "fast-check";

/** A weight, and how to make the thing. A weight of 0 or `false` rules the option out. */
export type Option<T> = readonly [weight: number | false, make: () => T];

const RESOLUTION = 2 ** 30;

/** The choices that generators make, drawn from fast-check's seeded source. */
export class Dice {
  constructor(private readonly random: Random) {}

  /** Both ends are included. */
  between(low: number, high: number): number {
    return this.random.nextInt(low, high);
  }

  /** Each order of magnitude from `low` (at least 1) to `high` is equally likely. */
  spread(low: number, high: number): number {
    return Math.floor(low * ((high + 1) / low) ** this.fraction());
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.between(0, items.length - 1)];
  }

  times<T>(count: number, make: () => T): T[] {
    return Array.from({ length: count }, make);
  }

  /** At least one option must have a positive weight. */
  oneOf<T>(...options: Option<T>[]): T {
    const open = options.filter(([weight]) => weight);
    let rest = this.fraction() * open.reduce((sum, [weight]) => sum + Number(weight), 0);
    for (const [weight, make] of open) {
      rest -= Number(weight);
      if (rest < 0) return make();
    }
    return open[open.length - 1][1]();
  }

  private fraction(): number {
    return this.between(0, RESOLUTION - 1) / RESOLUTION;
  }
}
