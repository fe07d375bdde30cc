import type { Counterexample, Output } from "../../src/contract/answers.js";
import { printable } from "../terminal/output.js";
import { equation, type Notation } from "./values.js";

type Sides = readonly [string, string];

/** `sides` names the two programs; `check` knows better what its left side was. */
export function namesOfSides({ against }: Counterexample, sides: Sides = ["the loop", "the invariant"]): Sides {
  return [against === "unfolding" ? "the unfolding (one round of the loop, then the invariant)" : sides[0], sides[1]];
}

export function showInitialState({ state }: Counterexample): string {
  const values = Object.entries(state).map(([name, value]) => `${name} = ${value}`);
  return values.length === 0 ? "the only state" : values.join(", ");
}

export function renderCounterexample(counterexample: Counterexample, notation: Notation, sides?: Sides): string[] {
  const [leftName, rightName] = namesOfSides(counterexample, sides);
  return [
    `From ${showInitialState(counterexample)}:`,
    ...renderSide(leftName, counterexample.left, notation),
    ...renderSide(rightName, counterexample.right, notation),
  ];
}

function renderSide(name: string, { posterior, violation }: Output, notation: Notation): string[] {
  return [
    `  ${printable(name)} gives`,
    `    ${posterior === undefined ? "an undefined posterior" : notation.expression(posterior)}`,
    `    ${equation("violation", violation, notation)}`,
  ];
}
