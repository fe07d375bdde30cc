/** Guesses at ranking functions. Each is checked by the rule, so nothing here bears on soundness. */
import { Rational } from "../../algebra/numbers/rational.js";
import { Affine } from "../../algebra/solving/affine.js";
import { maximize } from "../../algebra/solving/simplex.js";
import type { IterationCase } from "./cases.js";
import { type DriftRule, isBoundedBelow } from "./drift.js";

const MAX_MEASURES = 24;
const MAX_PAIRED = 6;
const MAX_ROUNDS = 16;

/** First the quantities that the loop's tests keep from being negative and the variables, then sums of those. */
export function* candidatesFor(
  cases: readonly IterationCase[],
  variables: readonly Affine[],
  rule: DriftRule,
): Generator<Affine> {
  const tested = cases.flatMap(({ facts }) => facts).filter((fact) => rule.isOfState(fact) && !fact.isConstant);
  const linear = [...new Set([...tested, ...variables])].map((form) => new Affine(Rational.ZERO, form.coefficients));
  const byText = new Map(linear.map((form) => [[...form.coefficients].sort().join(" "), form]));
  const measures = [...byText.values()].slice(0, MAX_MEASURES);
  yield* measures;
  const bounded = measures.filter((measure) => cases.every(({ facts }) => isBoundedBelow(measure, facts)));
  const paired = bounded.slice(0, MAX_PAIRED);
  for (const [i, left] of paired.entries()) yield* paired.slice(0, i).map((right) => left.add(right));
  if (variables.length > 2) yield variables.reduce((sum, variable) => sum.add(variable));
  if (bounded.length > 1) yield* weightedSum(bounded, cases, rule);
}

/** Weights with a drift of at most -1. Each state where they fail adds one inequality to a linear program. */
function weightedSum(measures: readonly Affine[], cases: readonly IterationCase[], rule: DriftRule): Affine[] {
  const rows = cases.flatMap((own) => {
    const drifts = measures.map((measure) => rule.driftsOf(measure, own));
    return drifts[0].map((_, k) => ({ facts: own.facts, drifts: drifts.map((list) => list[k]) }));
  });
  const combine = (forms: readonly Affine[], weightOf: (i: number) => Rational | undefined): Affine =>
    forms.reduce((sum, form, i) => sum.add(form, weightOf(i) ?? Rational.ZERO), Affine.ZERO);
  const weights = measures.map((_, i) => Affine.unknown(i));
  const demands: Affine[] = [];
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const least = maximize(combine(weights, () => Rational.ONE).negate(), demands);
    if (least.kind !== "finite") break;
    const weightOf = (i: number): Rational | undefined => least.point.get(i);
    const known = demands.length;
    for (const { facts, drifts } of rows) {
      const worst = maximize(combine(drifts, weightOf), facts);
      if (worst.kind === "unbounded")
        demands.push(combine(weights, (i) => drifts[i].slopeAlong(worst.direction)).negate());
      if (worst.kind === "finite" && worst.value.sign >= 0) {
        const drift = combine(weights, (i) => drifts[i].slopeAlong(worst.point).add(drifts[i].offset));
        demands.push(drift.add(Affine.ONE).negate());
      }
      if (demands.length >= known + MAX_PAIRED) break;
    }
    if (demands.length === known) return [combine(measures, weightOf)];
  }
  return [];
}
