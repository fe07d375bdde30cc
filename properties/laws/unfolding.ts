import { unfolded } from "../cases/transforms/loops.js";
import { loopsToUnroll } from "../generators/families/loops.js";
import { expectSame } from "./judging/inference.js";
import { defineLaw } from "./judging/outcome.js";
import { trialOf } from "./judging/trial.js";

export const unfolding = defineLaw({
  name: "unfolding",
  theorem: "A loop is a fixed point of its unfolding",
  statement: "Writing out the first round of each loop leaves the result as it is.",
  families: [loopsToUnroll],
  async check(testCase, context) {
    const trial = trialOf(testCase, context);
    expectSame(await trial.unnormalized(), await trial.askWith(unfolded), "the program with its loops unfolded once");
    return [];
  },
});
