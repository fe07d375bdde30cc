import { rewrittenPairs } from "../generators/families/rewritten-pairs.js";
import { firstDifference } from "./judging/difference.js";
import { readerOf } from "./judging/inference.js";
import { defineLaw, fail, skip } from "./judging/outcome.js";
import { pairOf } from "./judging/pair.js";
import { isInstance, solutionsIn } from "./judging/solutions.js";

export const equivalenceIsComplete = defineLaw({
  name: "equivalence-is-complete",
  theorem: "Decidability of Equivalence",
  statement: "A program is equivalent to what meaning-preserving rewrites make of it.",
  families: [rewrittenPairs],
  async check(testCase, context) {
    const pair = pairOf(testCase, context);
    const { verdict, solutions, counterexample } = await pair.decided();
    const reader = readerOf(pair.asker);
    if (verdict === "equivalent") return [];
    if (verdict === "conditional" && solutionsIn(solutions, reader).some((solution) => isInstance(solution, reader)))
      return [];
    // A stored case may have been edited by hand.
    if (firstDifference(pair.sides, pair.probes())) skip("the programs differ");
    const evidence = JSON.stringify(solutions ?? counterexample?.state) ?? "";
    return fail(
      "equivalence denied",
      `\`equivalent\`, by ${testCase.inputs.rewrites}`,
      `the verdict \`${verdict}\` ${evidence}`,
    );
  },
});
