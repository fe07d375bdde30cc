/** The distribution of a counter has no end. Its first values have a finite chain, if all later ones count as one. */

import { binary, number } from "../language/build.js";
import type { Expression } from "../language/tree.js";
import { MAX_INFINITE_VALUES, UNLISTED_SHARE } from "../semantics/queries/tables.js";
import { Mass } from "../tables/numbers/mass.js";
import type { Lister } from "./infer-tables.js";

const FEWEST_VALUES = 32;

export class Cutoff {
  private constructor(
    private readonly counter: Expression,
    private readonly values: number,
  ) {}

  /** Nothing unless just one variable is listed. */
  static of([counter, other]: readonly Expression[], wanted = 0): Cutoff | undefined {
    return counter?.kind === "variable" && !other
      ? new Cutoff(counter, Math.max(FEWEST_VALUES, Math.ceil(wanted)))
      : undefined;
  }

  /** The event that is not listed. */
  get rest(): Expression {
    return binary(this.counter, ">=", number(BigInt(this.values)));
  }

  /** A later one, if the rest is too likely. */
  after(rest: number): Cutoff | undefined {
    return rest > UNLISTED_SHARE && this.values < MAX_INFINITE_VALUES
      ? new Cutoff(this.counter, 2 * this.values)
      : undefined;
  }

  /** It never lists the values that stand for all later ones. */
  limiting(lister: Lister): Lister {
    return {
      masses: (quantities, choose) =>
        lister.masses(quantities, ({ entries }) =>
          choose({ entries: entries.filter(({ at }) => at[0].numerator < this.values), unplaced: Mass.UP_TO_ONE }),
        ),
    };
  }
}
