/** Judges a symbolic inference at the values of its parameters where it is most likely to be wrong. */

import Fraction from "fraction.js";
import { encloseCheaply } from "../../../oracles/index.js";
import type { InferAnswer } from "../../../src/contract/answers.js";
import type { Parameter } from "../../../src/language/index.js";
import { parseExpression, printQuery } from "../../../src/language/index.js";
import { domainErrorIn, unlessRefused } from "../../cases/refused.js";
import { writeValues } from "../../cases/subject.js";
import type { InferRequest } from "../../engines/engine.js";
import { excerpt } from "../../engines/refusals.js";
import { chainFor } from "./agreement.js";
import { expectAnswers, questionsOf } from "./answers.js";
import { boundsOf } from "./chain-bounds.js";
import { type Evidence, weightOf } from "./evidence.js";
import { askToInfer, Inference, readerOf } from "./inference.js";
import { fail, qualifying } from "./outcome.js";
import { EDGES, GENERIC, movesNatural, pointsAround, SIMPLE_FRACTIONS, shownAssumptions, UNCOVERED } from "./points.js";
import type { Values } from "./reader.js";
import { meetsAssumptions } from "./reader.js";
import { isTotal } from "./refusals.js";
import { expectSeries } from "./series.js";
import { shown, textsOf } from "./solutions.js";
import { Trial } from "./trial.js";

/** If this many admissible generic values are all left out, the assumptions leave out more than single points. */
const LEAST_GENERIC = 3;

/** Nothing if the values are not admissible. */
export function trialAt({ testCase, asker }: Trial, values: Values): Trial | undefined {
  const inputs = { ...testCase.inputs, parameters: writeValues(Object.entries(textsOf(values))) };
  return unlessRefused(() => {
    const there = new Trial({ ...testCase, inputs }, asker.context);
    there.chain();
    return there;
  });
}

/** Whether an answer has no excuse for leaving the values out: they are admissible, and all that is asked exists. */
function mustBeCovered(there: Trial | undefined): boolean {
  if (!there || there.chain().finals.length === 0) return false;
  const asksMoments = [...there.program.queries, ...there.subject.queries].some(({ kind }) => kind !== "probability");
  return there.chain().exact || (!asksMoments && isTotal(there.concrete.programs[0]));
}

/** The first expression of the answer that has no value here. */
function poleIn(
  { violation, divergence, queries, posterior, status }: InferAnswer,
  values: Values,
  variables: readonly string[],
): string | undefined {
  const parts = [violation, divergence, ...queries.filter(({ solutions }) => !solutions).map(({ value }) => value)];
  const texts = [...parts.flatMap((part) => Object.values(part ?? {})), status === "exact" && posterior];
  const point = new Map([...values, ...variables.map((name, index) => [name, new Fraction(5 + index, 101)] as const)]);
  return texts.find(
    (text) => typeof text === "string" && domainErrorIn(() => encloseCheaply(parseExpression(text), { values: point })),
  );
}

export async function expectInferenceHolds(trial: Trial, evidence: Evidence): Promise<void> {
  const { subject, asker, testCase, program } = trial;
  const queries = subject.queries.map((query) => printQuery(query));
  const isOptimized = subject.queries.some(({ kind }) => kind === "optimum");
  const normalize = subject.settings.command !== "infer --no-normalize";
  const { answer, request } = await askToInfer(asker, {
    program: testCase.programs[0],
    prior: testCase.prior,
    queries,
    normalize,
    posterior: !isOptimized,
  });
  const base = readerOf(asker).values;
  const around = (valuesOf: (parameter: Parameter) => readonly Fraction[]) =>
    pointsAround(base, program.parameters, valuesOf);
  const isClaimed = (values: Values) => meetsAssumptions(answer.assumptions, values);
  const poleAt = (values: Values) => poleIn(answer, values, asker.variables);
  const poles = around(({ type }) => (type === "rparam" ? SIMPLE_FRACTIONS : [])).filter(
    (values) => isClaimed(values) && poleAt(values),
  );

  for (const values of [...around(({ type }) => EDGES[type]), ...poles, base]) {
    if (!isClaimed(values) && !movesNatural(values, base, program.parameters)) continue;
    const there = trialAt(trial, values);
    if (!isClaimed(values) && mustBeCovered(there))
      fail(UNCOVERED, `an answer for ${shown(values)} too`, shownAssumptions(answer.assumptions));
    if (!isClaimed(values) || !there) continue;
    const pole = poleAt(values);
    if (pole)
      fail(
        "no value",
        `a value at ${shown(values)}, which meets ${shownAssumptions(answer.assumptions)}`,
        `a division by zero in ${excerpt(pole)}`,
      );
    qualifying(`at ${shown(values)}, `, () => expectRightAt(there, answer, request, evidence));
  }
  const generic = around(({ type }) => (type === "rparam" ? GENERIC : []));
  if (
    ![base, ...generic].some(isClaimed) &&
    generic.filter((values) => mustBeCovered(trialAt(trial, values))).length >= LEAST_GENERIC
  ) {
    fail(UNCOVERED, "assumptions that nearly all admissible values meet", shownAssumptions(answer.assumptions));
  }
}

function expectRightAt(there: Trial, given: InferAnswer, request: InferRequest, evidence: Evidence): void {
  // An `Opt` passes over the values at which there is no posterior.
  if (request.normalize && request.posterior && given.status === "exact" && there.chain().violation.equals(1)) {
    fail(
      "no value",
      "there is no posterior, since the violation is 1",
      `the status \`exact\` under ${shownAssumptions(given.assumptions)}`,
    );
  }
  const answer = new Inference(given, request, there.asker);
  expectAnswers(there, answer, there.chain(), evidence);
  const posterior = answer.posterior();
  if (posterior) expectSeries(posterior, chainFor(answer, there.chain()), answer.normalized, evidence);
  // Beside an `Opt`, these are all that is claimed for each value.
  else if (questionsOf(there, answer).length === 0)
    evidence.add(weightOf(boundsOf(there.chain(), there.chain().divergence), answer.divergence));
}
