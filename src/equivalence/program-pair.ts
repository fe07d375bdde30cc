import type { Block } from "../language/tree.js";
import type { VariableSet } from "../semantics/pieces/scope.js";

/** Two programs, and what of their results is compared. */
export interface ProgramPair {
  readonly left: Block;
  readonly right: Block;
  /** The variables whose final values count. */
  readonly live: VariableSet;
  /** Whether only the probabilities of diverging are compared. */
  readonly onlyDivergence?: boolean;
}
