import Fraction from "fraction.js";
import { printQuery } from "../../src/language/index.js";
import { mixtures } from "../generators/families/mixtures.js";
import { skipIfRefuted } from "./judging/agreement.js";
import { defineLaw } from "./judging/define.js";
import { expectRelation, unassuming } from "./judging/relations.js";
import { minus, ONE, plus, point, times } from "./judging/span.js";
import { trialOf } from "./judging/trial.js";

export const linearity = defineLaw({
  name: "linearity",
  theorem: "Linearity of the semantics",
  statement: "A mixture of two priors gives the same mixture of their results.",
  families: [mixtures],
  async check(testCase, context, evidence) {
    const trial = trialOf(testCase, context);
    const { otherPrior = "1", weight = "1/2" } = testCase.inputs;
    const linear = trial.subject.queries.filter(({ kind }) => kind === "probability" || kind === "expectation");
    const queries = [...trial.askedSets().map(({ query }) => query), ...linear.map((query) => printQuery(query))];
    const ask = async (prior: string) => unassuming(await trial.ask({ prior, queries }));
    const plain = await ask(testCase.prior);
    const [first, second] = [plain.measures(), (await ask(otherPrior)).measures()];
    const mixed = await ask(`(${weight})*(${testCase.prior}) + (1 - ${weight})*(${otherPrior})`);
    const share = point(new Fraction(weight));
    const expected = (name: string) => {
      const [a, b] = [first.get(name), second.get(name)];
      return a && b && plus(times(share, a), times(minus(ONE, share), b));
    };
    expectRelation(trial, mixed, { expected, source: "mixing the engine's results for the two priors" }, evidence);
    skipIfRefuted(trial, plain);
    return [];
  },
});
