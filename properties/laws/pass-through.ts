import Fraction from "fraction.js";
import { type Program, parseExpression } from "../../src/language/index.js";
import { choice, VIOLATE } from "../cases/nodes.js";
import { mixtures } from "../generators/families/mixtures.js";
import { skipIfRefuted } from "./judging/agreement.js";
import { defineLaw } from "./judging/define.js";
import { expectRelation } from "./judging/relations.js";
import { minus, ONE, overlap, plus, point, times, ZERO } from "./judging/span.js";
import { trialOf } from "./judging/trial.js";

export const passThrough = defineLaw({
  name: "pass-through",
  theorem: "Error Term Pass-Through",
  statement: "A violation that comes in is only added to, and leaves the posterior as it is.",
  families: [mixtures],
  async check(testCase, context, evidence) {
    const trial = trialOf(testCase, context);
    const { weight = "1/2" } = testCase.inputs;
    const violating = (program: Program) => ({
      ...program,
      body: [choice([VIOLATE], parseExpression(weight), []), ...program.body],
    });
    // The mass that a prior lacks never meets the first statement.
    const lacking = (await trial.askWith((program) => ({ ...program, body: [] }))).divergence;
    const share = point(new Fraction(weight));
    const incoming = (name: string) =>
      name === "violation" ? minus(ONE, lacking) : name === "divergence" ? lacking : ZERO;
    const plain = (await trial.unnormalized()).measures();
    const expected = (name: string) => {
      const without = plain.get(name);
      return without && plus(times(share, incoming(name)), times(minus(ONE, share), without));
    };
    const source = `the result without a first violation of ${weight}`;
    expectRelation(trial, await trial.askWith(violating), { expected, source }, evidence);
    if (overlap(lacking, ZERO)) {
      const posterior = (await trial.normalized()).measures();
      const unchanged = (name: string) =>
        name === "violation" || name === "divergence" ? expected(name) : posterior.get(name);
      expectRelation(
        trial,
        await trial.askWith(violating, { normalize: true }),
        { expected: unchanged, source },
        evidence,
      );
    }
    skipIfRefuted(trial, await trial.unnormalized());
    return [];
  },
});
