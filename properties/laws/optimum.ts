import Fraction from "fraction.js";
import { momentsOf, unfoldChain } from "../../oracles/index.js";
import { printQuery } from "../../src/language/index.js";
import { unlessRefused } from "../cases/refused.js";
import { parseCase } from "../cases/subject.js";
import { optimizedPrograms } from "../generators/families/optimized-programs.js";
import { expectEnds } from "./judging/agreement.js";
import { defineLaw } from "./judging/define.js";
import { spanOf } from "./judging/moments.js";
import { fail, skip } from "./judging/outcome.js";
import { Reader, type Values } from "./judging/reader.js";
import { APPROXIMATION_SLACK, instanceOf, isInstance, shown, solutionsIn, textsOf } from "./judging/solutions.js";
import { ANYTHING, atLeast, atMost, expectOverlap, isPoint, overlap, plus, type Span } from "./judging/span.js";
import { type Trial, trialOf } from "./judging/trial.js";

const GRID = ["0", "1/4", "1/2", "3/4", "1"].map((text) => new Fraction(text));
const SLACK: Span = { lower: APPROXIMATION_SLACK.neg(), upper: APPROXIMATION_SLACK };

/** What is to be optimized, at given values. `undefined` where they are not admissible. */
function objectiveAt({ testCase }: Trial, values: Values): Span | undefined {
  return unlessRefused(() => {
    const {
      programs,
      prior,
      queries: [query],
    } = parseCase(testCase, textsOf(values));
    const moments = momentsOf(programs[0], { prior }, unfoldChain(programs[0], { prior }));
    return "expression" in query ? spanOf(moments.expectation(query.expression, true)) : ANYTHING;
  });
}

export const optimum = defineLaw({
  name: "optimum",
  theorem: "Parametric generating functions",
  statement:
    "Opt's solutions reach its value, no other value of the parameter does better, and none that does as well is left out.",
  families: [optimizedPrograms],
  async check(testCase, context, evidence) {
    const trial = trialOf(testCase, context);
    const [query] = trial.subject.queries;
    if (query?.kind !== "optimum" || trial.program.parameters.length !== 1) return skip("no Opt of one parameter");
    const label = printQuery(query);
    const answer = await trial.ask({ queries: [label], normalize: true, posterior: false });
    if (!answer.isDefined && !answer.answers.at(-1)?.value) {
      expectEnds(answer, trial.chain());
      skip("no posterior");
    }
    const { reader } = answer;
    const [best, solutions] = [answer.valueOf(0), solutionsIn(answer.answers.at(-1)?.solutions, reader)];
    const at = (values: Values) => `the chain at ${shown(values)}`;
    for (const instance of solutions.flatMap((solution) => instanceOf(solution, reader) ?? [])) {
      const reached = objectiveAt(trial, instance.values) ?? ANYTHING;
      const expected = instance.isApproximate ? plus(reached, SLACK) : reached;
      evidence.byOracle(label, expected, best, at(instance.values), "optimum not reached");
    }
    for (const value of [...GRID, ...reader.values.values()]) {
      const values = new Map([[query.parameter, value]]);
      const rival = objectiveAt(trial, values) ?? ANYTHING;
      expectOverlap("optimum beaten", label, query.goal === "MAX" ? atLeast(rival) : atMost(rival), best, at(values));
      const isListed = solutions.some((solution) => isInstance(solution, new Reader(reader.tolerance, values)));
      if (isPoint(rival) && isPoint(best) && overlap(rival, best) && !isListed) {
        fail(
          "missing solution",
          `${query.parameter} = ${value.toFraction()} among the solutions`,
          JSON.stringify(solutions),
        );
      }
    }
    return [];
  },
});
