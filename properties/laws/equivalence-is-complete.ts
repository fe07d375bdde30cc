import type { Solution } from "../../src/contract/answers.js";
import { rewrittenPairs } from "../generators/families/rewritten-pairs.js";
import { defineLaw } from "./judging/define.js";
import { firstDifference } from "./judging/difference.js";
import { readerOf } from "./judging/inference.js";
import { fail, skip } from "./judging/outcome.js";
import { pairOf } from "./judging/pair.js";
import { isInstance, solutionsIn } from "./judging/solutions.js";

export const equivalenceIsComplete = defineLaw({
  name: "equivalence-is-complete",
  theorem: "Decidability of Equivalence",
  statement: "A program is equivalent to what meaning-preserving rewrites make of it.",
  families: [rewrittenPairs],
  async check(testCase, context, evidence) {
    const pair = pairOf(testCase, context);
    const { verdict, solutions, counterexample } = await pair.decided();
    const reader = readerOf(pair.asker);
    const isSolution = (solution: Solution) => isInstance(solution, reader);
    if (verdict === "equivalent" || (verdict === "conditional" && solutionsIn(solutions, reader).some(isSolution))) {
      evidence.add("exact");
      return [];
    }
    // A stored case may have been edited by hand.
    if (firstDifference(pair.sides, pair.probes())) skip("the programs differ");
    const grounds = JSON.stringify(solutions ?? counterexample?.state) ?? "";
    return fail(
      "equivalence denied",
      `\`equivalent\`, by ${testCase.inputs.rewrites}`,
      `the verdict \`${verdict}\` ${grounds}`,
    );
  },
});
