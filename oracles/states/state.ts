import { CredipError } from "../../src/language/errors.js";
import type { Expression, ExpressionOf } from "../../src/language/written-tree.js";

/** One value for each of a program's variables, in their order. */
export type State = readonly bigint[];

/** Where runs begin. With neither field, every variable is 0. */
export interface Start {
  readonly prior?: Expression;
  readonly state?: State;
}

export function stateKey(state: State): string {
  return state.join(",");
}

/** An oracle runs a program, so it cannot leave a parameter symbolic. */
export function unboundParameter({ name, at }: ExpressionOf<"parameter">): CredipError {
  return new CredipError(
    "unsupported",
    `The oracles need a value for ${name}: give one with --param ${name}=VALUE.`,
    at,
  );
}
