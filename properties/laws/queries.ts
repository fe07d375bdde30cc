import { printExpression, printQuery } from "../../src/language/index.js";
import { not } from "../cases/nodes.js";
import { extremePrograms } from "../generators/families/extreme-programs.js";
import { loops } from "../generators/families/loops.js";
import { parametricPrograms } from "../generators/families/parametric-programs.js";
import { programs } from "../generators/families/programs.js";
import { chainFor, expectEnds } from "./judging/agreement.js";
import { expectAnswer, finalMass, momentOf, questionsOf } from "./judging/answers.js";
import { expectationBySeries } from "./judging/moments.js";
import { defineLaw } from "./judging/outcome.js";
import { expectOverlap, minus, WRONG_VALUE } from "./judging/span.js";
import { trialOf } from "./judging/trial.js";

export const queries = defineLaw({
  name: "queries",
  theorem: "Probabilities and moments of a generating function",
  statement: "Pr, Ex and Var agree with the chain and, where that is infinite, with the engine's own posterior.",
  families: [programs, extremePrograms, loops, parametricPrograms],
  async check(testCase, context) {
    const trial = trialOf(testCase, context);
    const asked = trial.subject.queries;
    const normalize = trial.subject.settings.command !== "infer --no-normalize";
    // An infinite chain leaves a margin, which an event and its complement do not.
    const complements = !trial.chain().exact && (context.features?.has("connective") ?? true);
    const event = complements ? asked.find((query) => query.kind === "probability") : undefined;
    const extra = event ? [`Pr[${printExpression(not(event.expression))}]`] : [];
    // Without the posterior, an engine is free to drop the variables that no query reads.
    const answer = await trial.ask({
      queries: [...asked.map((query) => printQuery(query)), ...extra],
      normalize,
      posterior: false,
    });
    const chain = chainFor(answer, trial.chain());
    expectEnds(answer, chain);
    const questions = answer.isDefined ? questionsOf(trial, answer) : [];
    for (const [question, given] of questions) expectAnswer(question, given, answer, chain);

    if (event && answer.isDefined) {
      const expected = minus(finalMass(answer), answer.valueOf(asked.length));
      expectOverlap(WRONG_VALUE, printQuery(event), expected, answer.valueOf(asked.indexOf(event)), "its complement");
    }
    for (const [question, { value }] of chain.exact ? [] : questions) {
      if (question.kind !== "expectation" && question.kind !== "variance") continue;
      const posterior = (await (normalize ? trial.normalized() : trial.unnormalized())).posterior();
      if (!posterior) break;
      const label = printQuery(question);
      const expected = momentOf(question, (expression) => expectationBySeries(posterior, expression));
      expectOverlap(
        WRONG_VALUE,
        label,
        expected,
        answer.reader.value(value, label),
        `the posterior ${posterior.excerpt}`,
      );
    }
    trial.expectExplored();
    return [];
  },
});
