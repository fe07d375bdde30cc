import type { Program } from "../../src/language/index.js";
import { annotatedPrograms } from "../generators/families/annotated-programs.js";
import { writeCase } from "../generators/subject.js";
import { claimsIn } from "../generators/transforms/loops.js";
import { expectAgreement } from "./judging/agreement.js";
import { REFUSED_INVARIANT } from "./judging/inference.js";
import { defineLaw, fail, outcomeOf, stopWith } from "./judging/outcome.js";
import { Pair } from "./judging/pair.js";
import { trialOf } from "./judging/trial.js";

export const annotations = defineLaw({
  name: "annotations",
  theorem: "Loop Invariants",
  statement:
    "Inference with an invariant agrees with the chain, and only an invariant that `check` refutes is refused.",
  families: [annotatedPrograms],
  async check(testCase, context) {
    const trial = trialOf(testCase, context);
    const outcome = await outcomeOf(async () => {
      const answer = await trial.unnormalized();
      expectAgreement(trial, answer);
      trial.expectExplored();
      return [answer.status];
    });
    if (outcome.kind !== "skip" || outcome.reason !== REFUSED_INVARIANT) stopWith(outcome);
    const settings = { command: "check", parameters: trial.subject.settings.parameters };
    const verdictOn = (programs: readonly Program[]) =>
      new Pair(writeCase({ ...trial.subject, programs, queries: [], settings }), context).decided();
    for (const claim of claimsIn(trial.program)) {
      const { verdict } = await verdictOn(claim);
      if (verdict === "different" || verdict === "conditional") return ["refused"];
    }
    return fail("invariant", "an answer, since `check` accepts each invariant", "an `invariant` error");
  },
});
