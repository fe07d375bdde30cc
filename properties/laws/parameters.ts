import { printQuery } from "../../src/language/index.js";
import { spell } from "../cases/spellings.js";
import { withValues } from "../cases/transforms/values.js";
import { parametricPrograms } from "../generators/families/parametric-programs.js";
import { expectSame } from "./judging/inference.js";
import { defineLaw } from "./judging/outcome.js";
import { trialOf } from "./judging/trial.js";

export const parameters = defineLaw({
  name: "parameters",
  theorem: "Parametric generating functions",
  statement: "A symbolic answer, at given values of the parameters, is the answer for the program with those values.",
  families: [parametricPrograms],
  async check(testCase, context) {
    const trial = trialOf(testCase, context);
    const numeric = trial.subject.queries.filter(({ kind }) => kind !== "distribution" && kind !== "optimum");
    const question = { queries: numeric.map((query) => printQuery(query)), normalize: true };
    const concrete = await trial.ask({ ...question, program: spell(withValues(trial.program, trial.asker.values)) });
    expectSame(await trial.ask(question), concrete, `the engine's answer for ${testCase.inputs.parameters}`);
    return [];
  },
});
