import { SINGLE_PROGRAMS } from "../generators/families/single-programs.js";
import { expectWholeAgreement } from "./judging/agreement.js";
import { defineLaw } from "./judging/define.js";
import { trialOf } from "./judging/trial.js";

export const adequacy = defineLaw({
  name: "adequacy",
  theorem: "Equivalence of Semantics",
  statement: "Each coefficient, the violation and the divergence agree with the chain, before and after normalizing.",
  families: SINGLE_PROGRAMS,
  async check(testCase, context, evidence) {
    const trial = trialOf(testCase, context);
    for (const answer of await trial.answers()) await expectWholeAgreement(trial, answer, evidence);
    const { exact, finals } = trial.chain();
    return [exact ? (finals.length <= 1 ? "trivial" : "finite") : "infinite"];
  },
});
