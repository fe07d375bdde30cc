import { truncated } from "../cases/transforms/loops.js";
import { loopsToUnroll } from "../generators/families/loops.js";
import { expectAgreement } from "./judging/agreement.js";
import { expectMeasures, type Inference } from "./judging/inference.js";
import { defineLaw, skip } from "./judging/outcome.js";
import { ANYTHING, atLeast, atMost, expectOverlap, plus, point, type Span } from "./judging/span.js";
import { trialOf } from "./judging/trial.js";

const DEPTHS = [1, 3];

/** What a truncation proves of deeper ones and of the loop: only its divergence can still go elsewhere. */
function boundsBy(truncation: Inference): (name: string) => Span {
  const measures = truncation.measures();
  return (name) => {
    const reached = measures.get(name) ?? ANYTHING;
    return name === "divergence"
      ? atMost(reached)
      : { lower: reached.lower, upper: plus(reached, truncation.divergence).upper };
  };
}

export const unrolling = defineLaw({
  name: "unrolling",
  theorem: "Continuity of the semantics: a loop is the limit of its unrollings",
  statement: "Lower bounds rise with the depth, and each unrolling's bounds hold the loop's result.",
  families: [loopsToUnroll],
  async check(testCase, context) {
    const trial = trialOf(testCase, context);
    const whole = await trial.unnormalized();
    if (whole.status === "assumes-termination") skip("assumes termination");
    let previous: { cut: Inference; hinted: Inference } | undefined;
    for (const depth of DEPTHS) {
      const cut = await trial.askWith((program) => truncated(program, depth));
      expectMeasures(whole, boundsBy(cut), `the program with its loops cut off after ${depth} rounds`);
      // An engine that ignores the hint gives the same answer again.
      const hinted = await trial.ask({ unroll: depth });
      expectAgreement(trial, hinted);
      const unrolled = hinted.measures();
      expectMeasures(whole, (name) => unrolled.get(name), `unrolling ${depth} times`);
      if (previous) expectMeasures(cut, boundsBy(previous.cut), "a shallower cut");
      if (previous && cut.status === "exact" && hinted.status === "bounds" && previous.hinted.status === "bounds") {
        for (const [name, { lower }] of previous.hinted.measures()) {
          const deeper = point((unrolled.get(name) ?? ANYTHING).lower);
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
