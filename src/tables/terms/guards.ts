/** Splits terms by a guard. Its connectives are taken apart, so that independent variables stay in factors of their own. */

import type { Expression } from "../../language/tree.js";
import { namesIn } from "../../loops/ranking/slice.js";
import { splitter } from "./conditioning.js";
import { formulaOf } from "./expressions.js";
import type { Pass } from "./pass.js";
import { eachValid } from "./tabulation.js";
import type { Term } from "./term.js";

export type Sides = readonly [ifTrue: readonly Term[], ifFalse: readonly Term[]];

/** A side that is not `wanted` stays empty. */
export function split(
  terms: readonly Term[],
  guard: Expression,
  wanted: readonly [boolean, boolean],
  isNeeded: (name: string) => boolean,
  pass: Pass,
): Sides {
  if (guard.kind === "unary" && guard.operator === "not") {
    const [ifTrue, ifFalse] = split(terms, guard.operand, [wanted[1], wanted[0]], isNeeded, pass);
    return [ifFalse, ifTrue];
  }
  if (guard.kind === "binary" && (guard.operator === "&" || guard.operator === "||")) {
    const later = namesIn(guard.right);
    const isNeededFirst = (name: string): boolean => isNeeded(name) || later.includes(name);
    const isAnd = guard.operator === "&";
    const first = split(terms, guard.left, isAnd ? [true, wanted[1]] : [wanted[0], true], isNeededFirst, pass);
    const second = split(first[isAnd ? 0 : 1], guard.right, wanted, isNeeded, pass);
    return isAnd ? [second[0], [...first[1], ...second[1]]] : [[...first[0], ...second[0]], second[1]];
  }
  const splitters = eachValid(terms, (term) => [splitter(term, formulaOf(guard, term), isNeeded, pass)]);
  const side = (holds: boolean): Term[] =>
    wanted[holds ? 0 : 1] ? splitters.flatMap((partsOf) => partsOf(holds)) : [];
  return [side(true), side(false)];
}
