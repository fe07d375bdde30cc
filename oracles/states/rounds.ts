/** The statements that a `for` runs, one round after the other. */
import { CredipError, FRACTIONAL_END } from "../../src/language/errors.js";
import { integerNode, roundOf } from "../../src/language/rounds.js";
import type { Block, Expression, StatementOf } from "../../src/language/written-tree.js";
import { numeratorOf } from "../numbers/fractions.js";
import { evaluatorOf } from "./evaluate.js";

const known = new WeakMap<StatementOf<"for">, Block>();

/** Throws where an end is invalid, or the rounds have more than `most` statements. */
export function allRounds(loop: StatementOf<"for">, most: number): Block {
  const [count, valueAt] = valuesOf(loop);
  if (count * Math.max(1, loop.body.length) > most) {
    throw new CredipError("limit", "This `for` has too many rounds to write out.", loop.at);
  }
  const rounds = known.get(loop) ?? Array.from({ length: count }, (_, round) => roundOf(loop, valueAt(round))).flat();
  known.set(loop, rounds);
  return rounds;
}

function valuesOf({ values, at }: StatementOf<"for">): [count: number, valueAt: (round: number) => Expression] {
  if ("elements" in values) return [values.elements.length, (round) => values.elements[round]];
  const ends = [values.first, values.last].map((end) => evaluatorOf(end, [])([]));
  if (ends.some(({ d }) => d !== 1n)) throw new CredipError("domain", FRACTIONAL_END, at);
  const [first, last] = ends.map(numeratorOf);
  return [Math.max(0, Number(last - first) + 1), (round) => integerNode(first + BigInt(round))];
}
