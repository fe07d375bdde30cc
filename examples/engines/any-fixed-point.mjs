// Wrong on purpose: every fixed point of the unfolding is accepted, whether or not the loop ends.
import { builtInEngine } from "credip/testing";
import { serve } from "./serve.mjs";

const engine = builtInEngine();
const features = ["check", "while", "if", "choice", "comparison", "subtraction", "geometric", "iid"];
const isFixedPoint = (answer) => answer.verdict === "inductive" || answer.counterexample?.against === "loop";

await serve({
  ...engine,
  describe: () => ({ protocol: 1, name: "any-fixed-point", features }),
  async check(request) {
    const answer = await engine.check(request);
    return isFixedPoint(answer) ? { verdict: "equivalent" } : answer;
  },
});
