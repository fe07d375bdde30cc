import { checkedLoops } from "../generators/families/checked-loops.js";
import { mutatedPairs } from "../generators/families/mutated-pairs.js";
import { expectBestCounterexample } from "./judging/counterexample.js";
import { defineLaw } from "./judging/define.js";
import { skip } from "./judging/outcome.js";
import { pairOf } from "./judging/pair.js";
import { expectRightVerdict } from "./judging/verdict.js";

export const counterexamplesAreReal = defineLaw({
  name: "counterexamples-are-real",
  theorem: "eSOP Characterization",
  statement:
    "The chain differs in the reported state, and in no smaller one. Where none is reported, the verdict is right.",
  families: [mutatedPairs, checkedLoops],
  async check(testCase, context, evidence) {
    const pair = pairOf(testCase, context);
    if (pair.hasParameters) skip("parameters");
    const { verdict, counterexample } = await pair.decided();
    evidence.add(await expectRightVerdict(pair));
    if (verdict !== "different" || !counterexample) return ["no counterexample"];
    expectBestCounterexample(pair, counterexample);
    return ["counterexample"];
  },
});
