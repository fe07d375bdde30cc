import { truncated } from "../cases/transforms/loops.js";
import { loopsToUnroll } from "../generators/families/loops.js";
import { expectAgreement } from "./judging/agreement.js";
import { defineLaw } from "./judging/define.js";
import type { Inference } from "./judging/inference.js";
import type { Relation } from "./judging/relations.js";
import { expectRelation, sameAs, unassuming } from "./judging/relations.js";
import { atLeast, atMost, expectOverlap, plus, point } from "./judging/span.js";
import { trialOf } from "./judging/trial.js";

const DEPTHS = [1, 8];

/** What a truncation proves of deeper ones and of the loop: only its divergence can still go elsewhere. */
function boundsBy(truncation: Inference, source: string): Relation {
  const measures = truncation.measures();
  const expected = (name: string) => {
    const reached = measures.get(name);
    if (!reached) return undefined;
    return name === "divergence"
      ? atMost(reached)
      : { lower: reached.lower, upper: plus(reached, truncation.divergence).upper };
  };
  return { expected, source };
}

export const unrolling = defineLaw({
  name: "unrolling",
  theorem: "Continuity of the semantics: a loop is the limit of its unrollings",
  statement: "Lower bounds rise with the depth, and each unrolling's bounds hold the loop's result.",
  families: [loopsToUnroll],
  async check(testCase, context, evidence) {
    const trial = trialOf(testCase, context);
    const whole = unassuming(await trial.unnormalized());
    let previous: { cut: Inference; hinted: Inference } | undefined;
    for (const depth of DEPTHS) {
      const cut = await trial.askWith((program) => truncated(program, depth));
      expectRelation(trial, whole, boundsBy(cut, `the program with its loops cut off after ${depth} rounds`), evidence);
      // An engine that ignores the hint gives the same answer again.
      const hinted = await trial.ask({ unroll: depth });
      expectAgreement(trial, hinted, evidence);
      const unrolled = hinted.measures();
      expectRelation(trial, whole, sameAs(hinted, `unrolling ${depth} times`), evidence);
      if (previous) expectRelation(trial, cut, boundsBy(previous.cut, "a shallower cut"), evidence);
      if (previous && cut.status === "exact" && hinted.status === "bounds" && previous.hinted.status === "bounds") {
        for (const [name, { lower }] of previous.hinted.measures()) {
          const deeper = point(unrolled.get(name)?.lower ?? lower);
          expectOverlap(
            "falling lower bound",
            `the lower bound of ${name}`,
            atLeast(point(lower)),
            deeper,
            "a shallower unrolling",
          );
        }
      }
      previous = { cut, hinted };
    }
    return [];
  },
});
