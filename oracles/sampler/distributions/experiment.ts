/** What the sampler knows of a named distribution. */
import { CredipError } from "../../../src/language/errors.js";
import type { Distribution, Position } from "../../../src/language/written-tree.js";
import { order, type Rational, toDouble } from "../runtime/numbers.js";
import type { Randomness } from "../runtime/randomness.js";

/** Checks the operands once, for any number of draws. */
export type Experiment = (operands: readonly Rational[], at?: Position) => (random: Randomness) => Rational;

/** A trial inside one draw is this much of a step. */
export const TRIAL = 1 / 8;

export function invalid(distribution: Distribution, needs: string, at?: Position): CredipError {
  return new CredipError("domain", `${distribution} needs ${needs}.`, at);
}

export function probabilityOf(p: Rational, at?: Position): number {
  if (order(p, 0) < 0 || order(p, 1) > 0) throw new CredipError("domain", "A probability must lie in [0, 1].", at);
  return toDouble(p);
}
