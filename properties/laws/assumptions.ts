import { readCase } from "../cases/subject.js";
import { edgeOptima, edgePairs, edgePrograms } from "../generators/families/edge-programs.js";
import { parametricPrograms } from "../generators/families/parametric-programs.js";
import { coinTemplates } from "../generators/families/templates.js";
import { defineLaw } from "./judging/define.js";
import { expectInferenceHolds } from "./judging/inference-at-edges.js";
import { skip } from "./judging/outcome.js";
import { pairOf } from "./judging/pair.js";
import { trialOf } from "./judging/trial.js";
import { expectVerdictHolds } from "./judging/verdict-at-edges.js";

export const assumptions = defineLaw({
  name: "assumptions",
  theorem: "Parametric generating functions",
  statement:
    "An answer holds wherever its assumptions do, ends and poles included, and they leave out no more than single points.",
  families: [edgePrograms, edgeOptima, edgePairs, parametricPrograms, coinTemplates],
  async check(testCase, context, evidence) {
    if (readCase(testCase).programs[0].parameters.length === 0) skip("no parameters");
    if (testCase.programs.length > 1) await expectVerdictHolds(pairOf(testCase, context), evidence);
    else await expectInferenceHolds(trialOf(testCase, context), evidence);
    return [];
  },
});
