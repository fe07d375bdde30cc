import { printQuery } from "../../src/language/index.js";
import { spell } from "../cases/spellings.js";
import { withValues } from "../cases/transforms/values.js";
import { parametricPrograms } from "../generators/families/parametric-programs.js";
import { skipIfRefuted } from "./judging/agreement.js";
import { defineLaw } from "./judging/define.js";
import { expectRelation, sameAs, unassuming } from "./judging/relations.js";
import { trialOf } from "./judging/trial.js";

export const parameters = defineLaw({
  name: "parameters",
  theorem: "Parametric generating functions",
  statement: "A symbolic answer, at given values of the parameters, is the answer for the program with those values.",
  families: [parametricPrograms],
  async check(testCase, context, evidence) {
    const trial = trialOf(testCase, context);
    const numeric = trial.subject.queries.filter(({ kind }) => kind !== "distribution" && kind !== "optimum");
    const queries = [...trial.askedSets().map(({ query }) => query), ...numeric.map((query) => printQuery(query))];
    const question = { queries, normalize: true };
    const concrete = await trial.ask({
      ...question,
      program: spell(withValues({ ...trial.program, queries: [] }, trial.asker.values)),
    });
    const relation = sameAs(unassuming(concrete), `the engine's answer for ${testCase.inputs.parameters}`);
    expectRelation(trial, unassuming(await trial.ask(question)), relation, evidence);
    skipIfRefuted(trial, concrete);
    return [];
  },
});
