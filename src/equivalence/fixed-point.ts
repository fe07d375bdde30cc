/**
 * The paper's theorem "Loop Invariants": a fixed point of the unfolding is the loop itself if it diverges just as
 * often.
 */

import type { Form } from "../algebra/forms/form.js";
import { generatorOf } from "../algebra/forms/form.js";
import { isParameter } from "../algebra/polynomials/symbols.js";
import type { Termination } from "../contract/answers.js";
import type { Block, StatementOf } from "../language/tree.js";
import { symbolicChances } from "../loops/ranking/chances.js";
import { hasRankingFunction } from "../loops/ranking/termination.js";
import { mayDiverge } from "../semantics/analysis/effects.js";
import type { RunContext } from "../semantics/run/context.js";
import { isDomainError } from "../semantics/run/refusals.js";
import { type ComparisonResult, compare } from "./compare.js";

/** `termination` is asked for last, as its assumptions have no bearing on a refutation. */
export type InvariantJudgement = { termination(): Termination } & (
  | { readonly kind: "same" | "inductive" }
  | Extract<ComparisonResult, { kind: "unknown" }>
  | (Extract<ComparisonResult, { kind: "different" }> & {
      readonly against: "unfolding" | "loop";
      readonly left: Block;
    })
);

export function unfolding(loop: StatementOf<"while">, invariant: Block): Block {
  return [{ kind: "if", guard: loop.guard, ifTrue: [...loop.body, ...invariant], ifFalse: [], at: loop.at }];
}

export function judgeInvariant(given: StatementOf<"while">, invariant: Block, context: RunContext): InvariantJudgement {
  const loop: StatementOf<"while"> = { ...given, invariant: undefined };
  const live = context.scope.declared;
  const unfolded = unfolding(loop, invariant);
  const fixedPoint = compare({ left: unfolded, right: invariant, live }, context);
  // One iteration from every state meets all that the loop can.
  if (context.run.checked.has(unfolded[0])) context.run.checked.add(given);
  if (fixedPoint.kind === "different") {
    let known: Termination | undefined;
    return {
      ...fixedPoint,
      against: "unfolding",
      left: unfolded,
      termination: () => {
        known ??= terminationOf(loop, context).status;
        return known;
      },
    };
  }
  const { status, lossless } = terminationOf(loop, context);
  const termination = (): Termination => status;
  if (fixedPoint.kind === "same" && status === "proved") return { kind: "same", termination };
  // By Park's lemma a fixed point is at least the loop, so it is enough to compare the divergence.
  const direct =
    fixedPoint.kind === "same" && !mayDiverge(invariant)
      ? lossless
      : compareWithLoop(loop, invariant, fixedPoint.kind === "same" ? 0n : live, context);
  if (direct.kind === "same") return { kind: "same", termination };
  if (direct.kind === "different") return { ...direct, against: "loop", left: [loop], termination };
  return fixedPoint.kind === "same" ? { kind: "inductive", termination } : { ...fixedPoint, termination };
}

/** `lossless` compares the loop with a program that never diverges. */
function terminationOf(
  loop: StatementOf<"while">,
  context: RunContext,
): { status: Termination; lossless: ComparisonResult } {
  const { assumptions } = context.run;
  const variables = context.scope.slots.map(({ variable }) => variable);
  const isRanked = hasRankingFunction(loop, variables, context.run.parameters);
  const lossless: ComparisonResult = isRanked ? { kind: "same" } : compareWithLoop(loop, [], 0n, context);
  if (isRanked) assumptions.takenPositive.push(...symbolicChances(loop, context.run.parameters));
  if (assumptions.constraints.length + assumptions.takenPositive.length > 0) assumptions.interiorOnly = true;
  return {
    status: { same: "proved", different: "refuted", unknown: "unknown" }[lossless.kind] as Termination,
    lossless,
  };
}

function compareWithLoop(
  loop: StatementOf<"while">,
  right: Block,
  live: bigint,
  context: RunContext,
): ComparisonResult {
  try {
    const comparison = compare({ left: [loop], right, live, onlyDivergence: live === 0n }, context);
    // A root of parameters, as in the escape probability of a biased walk, can vanish on a whole region.
    const isPiecewise = comparison.kind === "different" && comparison.differences.some(hasRootOfParameters);
    return isPiecewise ? { kind: "unknown", reason: "whether the loop ends depends on its parameters" } : comparison;
  } catch (error) {
    if (isDomainError(error)) return { kind: "unknown", reason: "the loop fails in some state" };
    throw error;
  }
}

function hasRootOfParameters({ polynomials }: Form): boolean {
  return polynomials
    .flatMap(({ symbols }) => symbols.map(generatorOf))
    .some((generator) => generator?.kind === "root" && generator.argument.indeterminates.some(isParameter));
}
