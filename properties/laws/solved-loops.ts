import { loopsToUnroll } from "../generators/families/loops.js";
import { expectAgreement } from "./judging/agreement.js";
import { defineLaw } from "./judging/outcome.js";
import { trialOf } from "./judging/trial.js";

/** Deep enough to show an error that only late rounds make. */
const BUDGET = 2000;

export const solvedLoops = defineLaw({
  name: "solved-loops",
  theorem: "A loop is the least fixed point of its unfolding",
  statement:
    "A loop's closed form agrees with a deep chain. The tags count, for each class of loops, how many were solved.",
  families: [loopsToUnroll],
  async check(testCase, context) {
    const trial = trialOf(testCase, context);
    const { budget, shape = "loop" } = trial.subject.settings;
    const chain = trial.chain().exact || budget ? trial.chain() : trial.unfold(BUDGET);
    const answer = await trial.unnormalized();
    expectAgreement(trial, answer, chain);
    const isSolved = answer.status === "exact" || answer.status === "undefined";
    if (!isSolved) trial.expectExplored(chain);
    return [`${shape}: ${isSolved ? "solved" : "not solved"}`];
  },
});
