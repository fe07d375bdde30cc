import type { Counterexample, Output } from "../../src/contract/answers.js";
import { printable } from "../terminal/output.js";
import { equation, type Notation } from "./values.js";

/** `sides` names the two programs; `check` knows better what its left side was. */
export function renderCounterexample(
  { state, left, right, against }: Counterexample,
  notation: Notation,
  sides: readonly [string, string] = ["the loop", "the invariant"],
): string[] {
  const values = Object.entries(state).map(([name, value]) => `${name} = ${value}`);
  const leftName = against === "unfolding" ? "the unfolding (one round of the loop, then the invariant)" : sides[0];
  return [
    `From ${values.length === 0 ? "the only state" : values.join(", ")}:`,
    ...renderSide(leftName, left, notation),
    ...renderSide(sides[1], right, notation),
  ];
}

function renderSide(name: string, { posterior, violation }: Output, notation: Notation): string[] {
  return [
    `  ${printable(name)} gives`,
    `    ${posterior === undefined ? "an undefined posterior" : notation.expression(posterior)}`,
    `    ${equation("violation", violation, notation)}`,
  ];
}
