import { loopsToUnroll } from "../generators/families/loops.js";
import { expectWholeAgreement } from "./judging/agreement.js";
import { defineLaw } from "./judging/define.js";
import { trialOf } from "./judging/trial.js";

export const solvedLoops = defineLaw({
  name: "solved-loops",
  theorem: "A loop is the least fixed point of its unfolding",
  statement:
    "A loop's closed form agrees with a deep chain. The tags count, for each class of loops, how many were solved.",
  families: [loopsToUnroll],
  async check(testCase, context, evidence) {
    const trial = trialOf(testCase, context);
    const answer = await trial.unnormalized();
    await expectWholeAgreement(trial, answer, evidence, trial.deepChain());
    const isSolved = answer.status === "exact" || answer.status === "undefined";
    return [`${trial.subject.settings.shape ?? "loop"}: ${isSolved ? "solved" : "not solved"}`];
  },
});
