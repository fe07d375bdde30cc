import { checkedLoops } from "../generators/families/checked-loops.js";
import { mutatedPairs } from "../generators/families/mutated-pairs.js";
import { expectRealCounterexample } from "./judging/counterexample.js";
import { defineLaw, skip } from "./judging/outcome.js";
import { pairOf } from "./judging/pair.js";

export const counterexamplesAreReal = defineLaw({
  name: "counterexamples-are-real",
  theorem: "eSOP Characterization",
  statement: "The chain differs in the reported state, and in no smaller one.",
  families: [mutatedPairs, checkedLoops],
  async check(testCase, context) {
    const pair = pairOf(testCase, context);
    const { verdict, counterexample } = await pair.decided();
    if (verdict !== "different" || pair.hasParameters) skip("no counterexample");
    await expectRealCounterexample(pair, counterexample);
    return [];
  },
});
