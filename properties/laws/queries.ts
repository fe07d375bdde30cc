import { printExpression, printQuery } from "../../src/language/index.js";
import { not } from "../cases/nodes.js";
import { networks } from "../generators/families/networks.js";
import { SINGLE_PROGRAMS } from "../generators/families/single-programs.js";
import { expectAgreement } from "./judging/agreement.js";
import { expectAnswers, finalMass, momentOf, questionsOf } from "./judging/answers.js";
import { defineLaw } from "./judging/define.js";
import { areNarrow, type Evidence } from "./judging/evidence.js";
import type { Inference } from "./judging/inference.js";
import { expectationBySeries } from "./judging/moments.js";
import { unlessSkipped } from "./judging/outcome.js";
import { expectOverlap, minus, WRONG_VALUE } from "./judging/span.js";
import { type Trial, trialOf } from "./judging/trial.js";

/** A closed form gives its moments exactly, where the chain has only bounds. */
async function expectMomentsOfOwnPosterior(trial: Trial, answer: Inference, evidence: Evidence): Promise<void> {
  const moments = questionsOf(trial, answer).flatMap(([question, given]) =>
    question.kind === "expectation" || question.kind === "variance" ? [[question, given] as const] : [],
  );
  const whole =
    moments.length > 0 ? await unlessSkipped(answer.normalized ? trial.normalized : trial.unnormalized) : undefined;
  const posterior = whole?.posterior();
  if (!posterior) return;
  for (const [question, { value }] of moments) {
    const label = printQuery(question);
    const expected = momentOf(question, (expression) => expectationBySeries(posterior, expression));
    const [actual, source] = [answer.reader.value(value, label), `the posterior ${posterior.excerpt}`];
    if (areNarrow([expected])) evidence.byEngine(label, expected, actual, source);
    else expectOverlap(WRONG_VALUE, label, expected, actual, source);
  }
}

export const queries = defineLaw({
  name: "queries",
  theorem: "Probabilities and moments of a generating function",
  statement:
    "Pr, Ex and Var lie within the chain's bounds and, where that is infinite, agree with the engine's own posterior.",
  families: [...SINGLE_PROGRAMS, networks],
  async check(testCase, context, evidence) {
    const trial = trialOf(testCase, context);
    const asked = trial.subject.queries;
    // Shrinking a crash leaves no query, and the entry must still check an engine that is mended.
    if (asked.length + trial.program.queries.length === 0) {
      expectAgreement(trial, await trial.ask({ posterior: false }), evidence);
      return [];
    }
    const normalize = trial.subject.settings.command !== "infer --no-normalize";
    // An infinite chain leaves a margin, which an event and its complement do not.
    const complements = !trial.chain().exact && trial.allows("connective");
    const event = complements ? asked.find((query) => query.kind === "probability") : undefined;
    const extra = event ? [`Pr[${printExpression(not(event.expression))}]`] : [];
    // Without the posterior, an engine is free to drop the variables that no query reads.
    const answer = await trial.ask({
      queries: [...asked.map((query) => printQuery(query)), ...extra],
      normalize,
      posterior: false,
    });
    expectAnswers(trial, answer, trial.chain(), evidence);
    if (event && answer.status !== "undefined") {
      const expected = minus(finalMass(answer), answer.valueOf(asked.length));
      expectOverlap(WRONG_VALUE, printQuery(event), expected, answer.valueOf(asked.indexOf(event)), "its complement");
    }
    if (!trial.chain().exact) await expectMomentsOfOwnPosterior(trial, answer, evidence);
    return [];
  },
});
