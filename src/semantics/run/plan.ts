/** What the rules run: statements, each with the variables that matter around it. `planOf` makes them. */
import type { Block, Statement } from "../../language/tree.js";
import type { VariableSet } from "../pieces/scope.js";

export interface Step {
  readonly statement: Statement;
  readonly blocks: readonly Plan[];
  readonly liveBefore: VariableSet;
  readonly liveAfter: VariableSet;
  /** What the statement reads or writes. */
  readonly touched: VariableSet;
  /** The slots to marginalize afterwards. */
  readonly dead: readonly number[];
  /** For each block of a branching statement, the slots that only the other block needs. */
  readonly unneeded: readonly (readonly number[])[];
  /** Whether its own expression leaves temporaries. */
  readonly draws: boolean;
  /** A loop whose only block is the invariant that stands in for it. */
  readonly replaced: boolean;
}

export interface Plan {
  readonly steps: readonly Step[];
  readonly liveBefore: VariableSet;
  readonly touched: VariableSet;
}

/** From a loop to the checked invariant that is run in its place. */
export type Replacements = ReadonlyMap<Statement, Block>;
