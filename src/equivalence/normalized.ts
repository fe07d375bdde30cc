/** Compares posteriors. Normalizing is not linear, so agreement from each state need not extend to mixed priors. */

import { tryWithShare } from "../algebra/control/meter.js";
import { reduce } from "../algebra/forms/cancel.js";
import type { Form } from "../algebra/forms/form.js";
import type { Block } from "../language/tree.js";
import { marginal, seriesOf } from "../semantics/pieces/piece.js";
import { planOf } from "../semantics/planning/liveness.js";
import type { RunContext } from "../semantics/run/context.js";
import { type ComparisonResult, compare } from "./compare.js";
import { differencesOf, type Result, runFromAllStates, type SecondOrder } from "./second-order.js";

export function compareNormalized(
  left: Block,
  right: Block,
  context: RunContext,
): ComparisonResult & { readonly scope?: "priors" | "states" } {
  const live = context.scope.declared;
  const series = quietly(() => runFromAllStates([left, right], live, context));
  if (series && quietly(() => areProportional(series, context))) return { kind: "same", scope: "priors" };
  // Nested inference is normalization state by state, and turns an undefined posterior into a violation.
  const normalized = (body: Block): Block => [{ kind: "query", body }];
  const comparison = compare({ left: normalized(left), right: normalized(right), live }, context);
  if (comparison.kind === "unknown" && !series && compare({ left, right, live }, context).kind === "same")
    return { kind: "same", scope: "priors" };
  if (comparison.kind !== "same") return comparison;
  return {
    kind: "same",
    scope: series && quietly(() => forgetsInput(series, [left, right], context)) ? "priors" : "states",
  };
}

function quietly<Answer>(method: () => Answer): Answer | undefined {
  return tryWithShare(0.3, method);
}

/** One minus the violation, from each state. */
function survivalOf({ final, diverged }: Result, context: RunContext): Form {
  return seriesOf(marginal([...final, ...diverged], (slot) => !context.run.partners.has(slot)));
}

/** A factor that is the same in every state cancels in every posterior. */
function areProportional({ results: [left, right] }: SecondOrder, context: RunContext): boolean {
  const [above, below] = [survivalOf(left, context), survivalOf(right, context)];
  if (above.isZero || below.isZero) return above.isZero && below.isZero;
  const ratio = reduce(above.divide(below));
  if (!ratio.isNumber) context.run.assumptions.interiorOnly = true;
  for (const part of [ratio, ratio.inverse()]) context.run.assumptions.addSurvival(part);
  return ratio.variables.length === 0 && differencesOf(left, right, ratio).every((difference) => difference.isZero);
}

/** If every state has the same posterior, no weighting of the states can change it. */
function forgetsInput({ results: [result] }: SecondOrder, blocks: readonly Block[], context: RunContext): boolean {
  const { scope, run } = context;
  const touched = blocks.reduce((set, block) => set | planOf(block, scope.declared, context).touched, 0n);
  if (scope.members(scope.declared & ~touched).some(({ variable }) => variable.upper !== variable.lower)) return false;
  const posterior = reduce(seriesOf(result.final).divide(survivalOf(result, context)));
  return !posterior.variables.some((variable) => run.partners.has(variable));
}
