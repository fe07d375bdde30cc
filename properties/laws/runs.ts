import { refuteReach, refuteTicks } from "../../oracles/index.js";
import { printQuery } from "../../src/language/index.js";
import { tickingPrograms, watchedPrograms } from "../generators/families/watched-programs.js";
import { expectAnswers, questionsOf } from "./judging/answers.js";
import { defineLaw } from "./judging/define.js";
import { fail } from "./judging/outcome.js";
import { statement, toNumber } from "./judging/span.js";
import { trialOf } from "./judging/trial.js";

const STEPS = 150;

export const runs = defineLaw({
  name: "runs",
  theorem: "Equivalence of Semantics, for reachability and rewards",
  statement: "Reach and Ticks lie within the chain's bounds, and sampled runs do not refute them.",
  families: [watchedPrograms, tickingPrograms],
  async check(testCase, context, evidence) {
    const trial = trialOf(testCase, context);
    const { subject, concrete } = trial;
    const normalize = subject.settings.command !== "infer --no-normalize";
    const chain = trial.chain();
    const answer = await trial.ask({
      queries: subject.queries.map((query) => printQuery(query)),
      normalize,
      posterior: false,
    });
    expectAnswers(trial, answer, chain, evidence);
    const options = { prior: concrete.prior, seed: trial.seed, steps: STEPS, normalized: normalize };
    for (const [question, { value }] of questionsOf(trial, answer)) {
      if (question.kind !== "reach" && question.kind !== "ticks") continue;
      const label = printQuery(question);
      const claimed = answer.reader.value(value, label);
      const claim = { lower: toNumber(claimed.lower), upper: toNumber(claimed.upper) };
      const refuted =
        question.kind === "reach"
          ? refuteReach(concrete.programs[0], question.expression, claim, options)
          : refuteTicks(concrete.programs[0], claim, options);
      if (refuted)
        fail(
          "frequency",
          `${label} in [${refuted.lower}, ${refuted.upper}], by sampled runs`,
          statement(label, claimed),
        );
    }
    return [];
  },
});
