/** The verdict `conditional`: the values of the parameters for which two programs agree. */

import { printForm } from "../algebra/forms/print.js";
import { nameOf } from "../algebra/polynomials/symbols.js";
import type { VerdictAnswer } from "../contract/answers.js";
import type { Discrepancy } from "../equivalence/synthesis/synthesize.js";
import { type Synthesis, synthesize } from "../equivalence/synthesis/synthesize.js";
import type { Assumptions, ParameterSymbol } from "../semantics/parameters/assumptions.js";
import { Conditions } from "../semantics/parameters/conditions.js";
import type { TrialValues } from "./computation.js";
import { fewValuesOf, type Hearing, type Hearings, holds } from "./verdict-coverage.js";

/** The hearing of a solution, then those at the special values of the natural parameters that it leaves free. */
export type Proof = readonly Hearing[];

function confirm(values: TrialValues, hearings: Hearings): Proof | "fails" | "unknown" {
  const hearing = hearings.at(values);
  if (!hearing) return "fails";
  const { judgement, context } = hearing;
  if (judgement.kind === "different") return context.run.assumptions.constraints.length > 0 ? "unknown" : "fails";
  const proof = hearings.withSpecial(hearing, "naturals", holds);
  return proof?.every(holds) ? proof : "unknown";
}

/** For programs that differ in general. */
export function solveEquations(
  { differences, isPartial }: Omit<Discrepancy, "assumptions">,
  assumptions: Assumptions,
  parameters: readonly ParameterSymbol[],
  hearings: Hearings,
): Synthesis<Proof> {
  return synthesize<Proof>({
    parameters,
    differences,
    isPartial,
    assumptions,
    confirm: (values) => confirm(values, hearings),
    restrict: (values) => {
      const hearing = hearings.at(values);
      if (!hearing) return "fails";
      const { judgement, context } = hearing;
      if (judgement.kind === "unknown") return "unknown";
      return {
        ...(judgement.kind === "different" ? judgement : { differences: [] }),
        assumptions: context.run.assumptions,
      };
    },
  });
}

/** For programs that agree in general, but not at some value of a natural parameter. */
export function tryEachValue(
  { values }: Hearing,
  assumptions: Assumptions,
  parameters: readonly ParameterSymbol[],
  hearings: Hearings,
): Synthesis<Proof> {
  const lists = parameters.filter(({ symbol }) => values.has(symbol)).map((own) => fewValuesOf(own, assumptions));
  const few = lists.find((list) => list);
  return few ? tryEach(few, hearings) : { solutions: [], complete: false };
}

/** For programs that are valid at most with these values. */
export function tryEach(candidates: readonly TrialValues[], hearings: Hearings): Synthesis<Proof> {
  const trials = candidates.map((own) => ({ own, proof: confirm(own, hearings) }));
  const solutions = trials.flatMap(({ own, proof }) => {
    const solution = Object.fromEntries([...own].map(([symbol, value]) => [nameOf(symbol), printForm(value)]));
    return typeof proof === "string" ? [] : [{ solution, proof }];
  });
  return { solutions, complete: trials.every(({ proof }) => proof !== "unknown") };
}

/** `closed` describes the admissible values. A family of solutions may rest on the interior of their domains. */
export function conditionalVerdict(
  { solutions }: Synthesis<Proof>,
  general: Hearing,
  closed: readonly string[],
  parameters: readonly ParameterSymbol[],
  hearings: Hearings,
): VerdictAnswer {
  // A root without a closed form was not tried, and has what holds in general.
  const inGeneral = solutions.some(({ proof }) => !proof) ? general.judgement.termination?.() : undefined;
  const isProved = solutions.every(({ proof }) =>
    proof ? proof.every(({ judgement }) => judgement.kind === "same") : (inGeneral ?? "proved") === "proved",
  );
  const [first, ...others] = solutions.map(({ proof }) =>
    proof ? hearings.terminationOf(proof[0], "naturals") : inGeneral,
  );
  const open = solutions.flatMap(({ solution, proof }) => {
    const { assumptions } = (proof?.[0] ?? general).context.run;
    const isFamily = Object.keys(solution).length < parameters.length;
    return isFamily && assumptions.interiorOnly ? new Conditions(assumptions, parameters, true).describe() : [];
  });
  return {
    verdict: "conditional",
    // biome-ignore lint/suspicious/noThenProperty: the interface names this field
    then: isProved ? "equivalent" : "inductive",
    solutions: solutions.map(({ solution }) => solution),
    ...(first && { termination: others.every((other) => other === first) ? first : "unknown" }),
    assumptions: [...new Set([...closed.filter((chain) => !open.includes(chain.replaceAll("<=", "<"))), ...open])],
  };
}

export const scopeOf = (proofs: readonly (Proof | undefined)[]): "priors" | "states" =>
  proofs.every((proof) => proof?.every(({ judgement }) => judgement.scope === "priors")) ? "priors" : "states";
