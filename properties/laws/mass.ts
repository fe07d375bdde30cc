import { printExpression } from "../../src/language/index.js";
import { monomial } from "../cases/nodes.js";
import { extremePrograms } from "../generators/families/extreme-programs.js";
import { loops } from "../generators/families/loops.js";
import { parametricPrograms } from "../generators/families/parametric-programs.js";
import { programs } from "../generators/families/programs.js";
import { expectEnds, skipIfRefuted } from "./judging/agreement.js";
import { finalMass } from "./judging/answers.js";
import { withComparison } from "./judging/comparison.js";
import { defineLaw } from "./judging/define.js";
import { areNarrow, ENGINE_TOO_WIDE, type Evidence } from "./judging/evidence.js";
import type { Inference } from "./judging/inference.js";
import { atMost, expectOverlap, plus, UNIT, ZERO } from "./judging/span.js";
import { TOTAL_MASS, type Trial, trialOf } from "./judging/trial.js";

const LAW = "the laws of probability";

function expectUnitMass(answer: Inference, evidence: Evidence): void {
  for (const name of ["violation", "divergence"] as const)
    expectOverlap("no probability", name, UNIT, answer[name], LAW);
  answer.request.queries.forEach((query, index) => {
    expectOverlap("no probability", query, UNIT, answer.valueOf(index), LAW);
  });
  const [expected, source] = [finalMass(answer), "the violation and divergence"];
  const [whole, ...parts] = answer.request.queries.map((_, index) => answer.valueOf(index)).reverse();
  const sum = parts.reduce(plus, ZERO);
  expectOverlap(
    "total mass",
    `the sum of ${answer.request.queries.slice(0, -1).join(", ")}`,
    atMost(whole),
    sum,
    TOTAL_MASS,
  );
  // The total of an answer that says nothing of its parts is no evidence of a distribution.
  if (areNarrow([sum])) evidence.byEngine(TOTAL_MASS, expected, whole, source, "total mass");
  else {
    expectOverlap("total mass", TOTAL_MASS, expected, whole, source);
    evidence.add(ENGINE_TOO_WIDE);
  }
  const posterior = answer.posterior();
  const mass = posterior?.mass();
  if (posterior && mass) expectOverlap("total mass", `the mass of ${posterior.excerpt}`, expected, mass, source);
}

/** Beside the likeliest state, where a wrong shift or cut leaves its trace. A finite chain pins all coefficients anyway. */
function expectNoNegativeCoefficient(trial: Trial, answer: Inference): void {
  const [likeliest] = trial.states();
  const posterior = answer.posterior();
  if (!likeliest || !posterior || trial.chain().exact) return;
  for (const [index, value] of likeliest.slice(0, 3).entries()) {
    const state = likeliest.with(index, value > 0n ? value - 1n : 1n);
    const label = `the coefficient of ${printExpression(monomial(posterior.variables, state))} in ${posterior.excerpt}`;
    expectOverlap("no probability", label, UNIT, posterior.coefficient(state) ?? UNIT, LAW);
  }
}

export const mass = defineLaw({
  name: "mass",
  theorem: "Programs map extended generating functions to extended generating functions",
  statement: "Coefficients are not negative, and mass, violation and divergence sum to 1.",
  families: [programs, extremePrograms, loops, parametricPrograms],
  async check(testCase, context, evidence) {
    const trial = trialOf(testCase, context);
    for (const answer of await trial.answers()) {
      withComparison(trial, answer, () => {
        if (answer.status === "undefined") expectEnds(answer, trial.chain(), evidence);
        expectUnitMass(answer, evidence);
        expectNoNegativeCoefficient(trial, answer);
      });
    }
    for (const answer of await trial.answers()) skipIfRefuted(trial, answer);
    return [];
  },
});
