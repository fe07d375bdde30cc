import { printQuery } from "../../src/language/index.js";
import { boundedPrograms } from "../generators/families/bounded-programs.js";
import { chainFor, expectAgreement, expectEnds } from "./judging/agreement.js";
import { expectAnswer, questionsOf } from "./judging/answers.js";
import { defineLaw } from "./judging/outcome.js";
import { trialOf } from "./judging/trial.js";

/** The chain must see further than the engine, to show that a tail is missing from an interval. */
const BUDGET = 3000;

export const bounds = defineLaw({
  name: "bounds",
  theorem: "Continuity of the semantics",
  statement: "An interval holds what the chain proves, at a coarse and at a fine precision.",
  families: [boundedPrograms],
  async check(testCase, context) {
    const trial = trialOf(testCase, context);
    const deep = trial.subject.settings.budget ? trial.chain() : trial.unfold(BUDGET);
    const coarse = await trial.ask({ precision: 1e-2 });
    expectAgreement(trial, coarse, deep);
    const queries = trial.subject.queries.map((query) => printQuery(query));
    for (const precision of [1e-2, 1e-6]) {
      const answer = await trial.ask({ queries, normalize: true, posterior: false, precision });
      const chain = chainFor(answer, deep);
      expectEnds(answer, chain);
      for (const [question, given] of answer.isDefined ? questionsOf(trial, answer) : [])
        expectAnswer(question, given, answer, chain);
    }
    trial.expectExplored(deep);
    return [coarse.status === "bounds" ? "intervals" : "no intervals"];
  },
});
