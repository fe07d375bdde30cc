import { builtPrograms } from "../generators/families/built-programs.js";
import { extremePrograms } from "../generators/families/extreme-programs.js";
import { givenSeries } from "../generators/families/given-series.js";
import { loops } from "../generators/families/loops.js";
import { outsizedPrograms } from "../generators/families/outsized-programs.js";
import { parametricPrograms } from "../generators/families/parametric-programs.js";
import { programs } from "../generators/families/programs.js";
import { longPrograms, nestedPrograms } from "../generators/families/tangled-programs.js";
import { widePrograms } from "../generators/families/wide-programs.js";
import { expectWholeAgreement } from "./judging/agreement.js";
import { defineLaw } from "./judging/define.js";
import { trialOf } from "./judging/trial.js";

export const adequacy = defineLaw({
  name: "adequacy",
  theorem: "Equivalence of Semantics",
  statement: "Each coefficient, the violation and the divergence agree with the chain, before and after normalizing.",
  families: [
    programs,
    extremePrograms,
    widePrograms,
    loops,
    parametricPrograms,
    builtPrograms,
    longPrograms,
    nestedPrograms,
    outsizedPrograms,
    givenSeries,
  ],
  async check(testCase, context, evidence) {
    const trial = trialOf(testCase, context);
    for (const answer of await trial.answers()) await expectWholeAgreement(trial, answer, evidence);
    const { exact, finals } = trial.chain();
    return [exact ? (finals.length <= 1 ? "trivial" : "finite") : "infinite"];
  },
});
