import { unfolded } from "../cases/transforms/loops.js";
import { loopsToUnroll } from "../generators/families/loops.js";
import { skipIfRefuted } from "./judging/agreement.js";
import { defineLaw } from "./judging/define.js";
import { expectRelation, sameAs, unassuming } from "./judging/relations.js";
import { trialOf } from "./judging/trial.js";

export const unfolding = defineLaw({
  name: "unfolding",
  theorem: "A loop is a fixed point of its unfolding",
  statement: "Writing out the first round of each loop leaves the result as it is.",
  families: [loopsToUnroll],
  async check(testCase, context, evidence) {
    const trial = trialOf(testCase, context);
    const whole = unassuming(await trial.unnormalized());
    const relation = sameAs(unassuming(await trial.askWith(unfolded)), "the program with its loops unfolded once");
    expectRelation(trial, whole, relation, evidence);
    skipIfRefuted(trial, whole);
    return [];
  },
});
