import type { Program } from "../../src/language/index.js";
import { writeCase } from "../cases/subject.js";
import { claimsIn } from "../cases/transforms/loops.js";
import { annotatedPrograms } from "../generators/families/annotated-programs.js";
import { expectAgreement } from "./judging/agreement.js";
import { firstDifference } from "./judging/difference.js";
import { REFUSED_INVARIANT } from "./judging/inference.js";
import { defineLaw, fail, outcomeOf, stopWith } from "./judging/outcome.js";
import { Pair } from "./judging/pair.js";
import { trialOf } from "./judging/trial.js";

/** An engine need not check the invariant of a loop that no run comes to. */
function surelyReachesFirstClaim({ body, functions, parameters }: Program): boolean {
  const first = body.find(({ kind }) => kind !== "assign" && kind !== "skip");
  return functions.length + parameters.length === 0 && first?.kind === "while" && first.invariant !== undefined;
}

export const annotations = defineLaw({
  name: "annotations",
  theorem: "Loop Invariants",
  statement:
    "Inference with an invariant agrees with the chain, and an invariant is refused if and only if it does not hold.",
  families: [annotatedPrograms],
  async check(testCase, context) {
    const trial = trialOf(testCase, context);
    const outcome = await outcomeOf(async () => {
      const answer = await trial.unnormalized();
      expectAgreement(trial, answer);
      trial.expectExplored();
      return [answer.status];
    });

    const settings = { command: "check", parameters: trial.subject.settings.parameters };
    const pairs = claimsIn(trial.program).map(
      (programs) => new Pair(writeCase({ ...trial.subject, programs, queries: [], settings }), context),
    );
    if (outcome.kind === "pass" && surelyReachesFirstClaim(trial.program)) {
      const difference = firstDifference(pairs[0].unfolding, pairs[0].probes());
      if (difference) fail("invariant not checked", `an \`invariant\` error: ${difference}`, "an answer");
    }
    if (outcome.kind !== "skip" || outcome.reason !== REFUSED_INVARIANT) stopWith(outcome);
    for (const pair of pairs) {
      const { verdict } = await pair.decided();
      if (verdict === "different" || verdict === "conditional") return ["refused"];
    }
    return fail("invariant", "an answer, since `check` accepts each invariant", "an `invariant` error");
  },
});
