import { charge } from "../../algebra/control/meter.js";
import type { StatementOf, Variable } from "../../language/tree.js";
import type { Constants } from "./constants.js";
import { GiveUp } from "./tree.js";
import { Unknowns } from "./unknowns.js";

/** Each step may deepen the tree, which is walked by recursion. */
const MAX_STEPS = 3000;

/** What one symbolic execution of a loop's body shares. */
export class Analysis {
  readonly unknowns = new Unknowns();
  /** Whether a draw was summarized that could have been peeled. */
  couldPeel = false;
  private steps = 0;

  constructor(
    /** Whether the extreme values of a draw get branches of their own, which survive a test of it. */
    private readonly peels: boolean,
    readonly constants: Constants,
    readonly terminates: (loop: StatementOf<"while">, variables: readonly Variable[]) => boolean,
  ) {}

  step(): void {
    charge(10);
    if (++this.steps > MAX_STEPS) throw new GiveUp();
  }

  shouldPeel(): boolean {
    this.couldPeel = true;
    return this.peels;
  }
}

export interface SymbolicContext {
  readonly analysis: Analysis;
  /** Of the program, or of the function that is being called. */
  readonly variables: readonly Variable[];
}
