/** The limit on work. It counts steps and not time, so a bound is the same on every machine. */

class OutOfFuel extends Error {}

/** Made once, since a stack trace costs more than most analyses. */
const OUT_OF_FUEL = new OutOfFuel();

export class Fuel {
  constructor(
    private left: number,
    private readonly source?: Fuel,
  ) {}

  burn(steps = 1): void {
    this.source?.burn(steps);
    this.left -= steps;
    if (this.left < 0) this.giveUp();
  }

  giveUp(): never {
    throw OUT_OF_FUEL;
  }
}

/** Nothing if the work takes more than `steps`, or more than is left of `source`. */
export function withFuel<Result>(steps: number, work: (fuel: Fuel) => Result, source?: Fuel): Result | undefined {
  try {
    return work(new Fuel(steps, source));
  } catch (error) {
    if (error instanceof OutOfFuel) return undefined;
    throw error;
  }
}
