/** What a symbolic answer of `infer` claims, and whether a run with special values bears it out. */
import { Singular, unless } from "../algebra/control/failures.js";
import { Form } from "../algebra/forms/form.js";
import { nameOf } from "../algebra/polynomials/symbols.js";
import { restrictTo, signOfNumber } from "../algebra/solving/reals.js";
import { hasPoleAt } from "../semantics/parameters/admissible.js";
import { singularitiesOf } from "../semantics/parameters/singularities.js";
import type { EnclosureEnd } from "../semantics/queries/values.js";
import type { TrialValues } from "./computation.js";
import type { Claims, InferRound } from "./infer-round.js";

export function singularitiesIn({ printed, normalizer }: Claims): Form[] {
  // The mass that survives is positive inside the domains, or is among the assumptions' `survivals`.
  const harmless = normalizer?.denominator.map(({ factor }) => factor.polynomial) ?? [];
  return singularitiesOf(printed, harmless);
}

/** Whether each `?Opt` has the same answer with these values of the other parameters. */
export function optimaHoldAt({ optima }: Claims, special: InferRound, values: TrialValues): boolean {
  const bound = [...values.keys()].map(nameOf);
  return [...optima].every(([query, { solutions, value, form }]) => {
    if (bound.includes(query.parameter)) return true;
    const own = special.optimumOf(query);
    if (!own || JSON.stringify(own.solutions) !== JSON.stringify(solutions)) return false;
    if (!form || !own.form) return JSON.stringify(own.value) === JSON.stringify(value);
    return unless(Singular, () => restrictTo(form, values))?.equals(own.form) ?? false;
  });
}

/** Unless the result `mayJump`, continuity carries over all that can be evaluated and is finite. */
export function holdsAt(claims: Claims, special: InferRound, values: TrialValues, mayJump: boolean): boolean {
  if (claims.printed.some((form) => hasPoleAt(form, values))) return false;
  const agree = (general: EnclosureEnd, particular: EnclosureEnd): boolean =>
    general instanceof Form && particular instanceof Form
      ? (unless(Singular, () => restrictTo(general, values).equals(particular)) ?? false)
      : general === particular;
  const actual = special.claims(claims.onlyShares);
  if (!claims.onlyShares && !claims.normalizer !== !actual.normalizer) return false;
  for (const [query, { low, high }] of claims.moments) {
    if (low !== high || !(mayJump || typeof low === "string")) continue;
    const own = special.momentOf(query);
    if (!own || own.low !== own.high || !agree(low, own.low)) return false;
  }
  if (!mayJump) return true;
  const [general, particular] = [claims.distribution(), actual.distribution()];
  return !!general && !!particular && general.every((form, i) => agree(form, particular[i]));
}

/** Intervals hold at the special values if those of a `finer` round there lie inside them. */
export function enclosesAt(general: InferRound, finer: () => InferRound, values: TrialValues): boolean {
  const outer = general.hasCut ? general.enclosures : undefined;
  if (!outer) return false;
  const special = finer();
  special.answer();
  const inner = special.enclosures;
  const isAtMost = (below: EnclosureEnd, above: EnclosureEnd): boolean => {
    if (!(below instanceof Form && above instanceof Form)) return below === "-oo" || above === "oo" || below === above;
    if (hasPoleAt(below, values) || hasPoleAt(above, values)) return false;
    const gap = unless(Singular, () => restrictTo(above.subtract(below), values));
    return !!gap && (gap.isZero || (gap.isNumber && signOfNumber(gap) > 0));
  };
  return !!inner && outer.every(({ low, high }, i) => isAtMost(low, inner[i].low) && isAtMost(inner[i].high, high));
}
