import { printQuery } from "../../src/language/index.js";
import { boundedPrograms } from "../generators/families/bounded-programs.js";
import { expectAgreement } from "./judging/agreement.js";
import { expectAnswers } from "./judging/answers.js";
import { defineLaw } from "./judging/define.js";
import { trialOf } from "./judging/trial.js";

export const bounds = defineLaw({
  name: "bounds",
  theorem: "Continuity of the semantics",
  statement: "An interval holds what the chain proves, at a coarse and at a fine precision.",
  families: [boundedPrograms],
  async check(testCase, context, evidence) {
    const trial = trialOf(testCase, context);
    // The chain must see further than the engine, to show that a tail is missing from an interval.
    const deep = trial.deepChain();
    const coarse = await trial.ask({ precision: 1e-2 });
    expectAgreement(trial, coarse, evidence, deep);
    const queries = trial.subject.queries.map((query) => printQuery(query));
    for (const precision of [1e-2, 1e-6]) {
      expectAnswers(trial, await trial.ask({ queries, normalize: true, posterior: false, precision }), deep, evidence);
    }
    return [coarse.status === "bounds" ? "intervals" : "no intervals"];
  },
});
