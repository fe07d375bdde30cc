import Fraction from "fraction.js";
import { printQuery } from "../../src/language/index.js";
import { mixtures } from "../generators/families/mixtures.js";
import { expectMeasures } from "./judging/inference.js";
import { defineLaw, skip } from "./judging/outcome.js";
import { ANYTHING, minus, ONE, plus, point, times } from "./judging/span.js";
import { trialOf } from "./judging/trial.js";

export const linearity = defineLaw({
  name: "linearity",
  theorem: "Linearity of the semantics",
  statement: "A mixture of two priors gives the same mixture of their results.",
  families: [mixtures],
  async check(testCase, context) {
    const trial = trialOf(testCase, context);
    const {
      prior,
      inputs: { otherPrior = "1", weight = "1/2" },
    } = testCase;
    const linear = trial.subject.queries.filter(({ kind }) => kind === "probability" || kind === "expectation");
    const ask = (from: string) => trial.ask({ prior: from, queries: linear.map((query) => printQuery(query)) });
    const [first, second] = [(await ask(prior)).measures(), (await ask(otherPrior)).measures()];
    const mixed = await ask(`(${weight})*(${prior}) + (1 - ${weight})*(${otherPrior})`);
    if (mixed.status === "assumes-termination") skip("assumes termination");
    const share = point(new Fraction(weight));
    const expected = (name: string) =>
      plus(times(share, first.get(name) ?? ANYTHING), times(minus(ONE, share), second.get(name) ?? ANYTHING));
    expectMeasures(mixed, expected, "mixing the engine's results for the two priors");
    return [];
  },
});
