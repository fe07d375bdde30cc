import { invariantPairs } from "../generators/families/invariant-pairs.js";
import { expectBestCounterexample } from "./judging/counterexample.js";
import { defineLaw } from "./judging/define.js";
import { skip } from "./judging/outcome.js";
import { pairOf } from "./judging/pair.js";
import { expectRightVerdict } from "./judging/verdict.js";

export const invariants = defineLaw({
  name: "invariants",
  theorem: "Loop Invariants",
  statement:
    "An invariant is judged as the chain judges it: a true one is accepted, a near miss is refuted, " +
    "and a loop that may not end is not equivalent to a program that does.",
  families: [invariantPairs],
  async check(testCase, context, evidence) {
    const pair = pairOf(testCase, context);
    if (pair.hasParameters) skip("parameters");
    const { verdict, counterexample } = await pair.decided();
    evidence.add(await expectRightVerdict(pair));
    if (verdict === "different" && counterexample) expectBestCounterexample(pair, counterexample);
    const { shape } = pair.subject.settings;
    const isFalse = verdict === "different" || shape === "wrong-termination";
    return isFalse ? ["false-invariant", ...(shape ? [shape] : [])] : ["true-invariant"];
  },
});
