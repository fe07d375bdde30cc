import Fraction from "fraction.js";
import type { Query } from "../../src/language/index.js";
import { printQuery } from "../../src/language/index.js";
import { domainErrorIn, unlessRefused } from "../cases/refused.js";
import { edgeOptima } from "../generators/families/edge-programs.js";
import { optimizedPrograms } from "../generators/families/optimized-programs.js";
import { expectEnds } from "./judging/agreement.js";
import { defineLaw } from "./judging/define.js";
import type { Evidence } from "./judging/evidence.js";
import type { Inference } from "./judging/inference.js";
import { trialAt } from "./judging/inference-at-edges.js";
import { objectiveAt, objectiveNear, rangeOfObjective, rivalsAtEnds } from "./judging/objective.js";
import { fail, qualifying, skip } from "./judging/outcome.js";
import { EDGES, pointsAround } from "./judging/points.js";
import { Reader, type Values } from "./judging/reader.js";
import { APPROXIMATION_SLACK, instanceOf, isInstance, shown, solutionsIn } from "./judging/solutions.js";
import { ANYTHING, atLeast, atMost, expectOverlap, isPoint, overlap, plus, type Span } from "./judging/span.js";
import { type Trial, trialOf } from "./judging/trial.js";

const GRID = { rparam: ["0", "1/4", "1/2", "3/4", "1"], nparam: ["0", "1", "2", "3", "7"] };
const SLACK: Span = { lower: APPROXIMATION_SLACK.neg(), upper: APPROXIMATION_SLACK };

/** At the values that the trial gives the other parameters. */
function expectOptimal(
  trial: Trial,
  query: Extract<Query, { kind: "optimum" }>,
  answer: Inference,
  evidence: Evidence,
): void {
  const [label, { parameters }] = [printQuery(query), trial.program];
  const type = parameters.find(({ name }) => name === query.parameter)?.type ?? "rparam";
  const { reader } = answer;
  const [best, solutions] = [answer.valueOf(0), solutionsIn(answer.answers.at(-1)?.solutions, reader)];
  const at = (values: Values) => `the chain at ${shown(values)}`;
  for (const instance of solutions.flatMap((solution) => instanceOf(solution, reader) ?? [])) {
    const error = !instance.isApproximate && domainErrorIn(() => objectiveAt(trial, instance.values));
    if (error)
      fail(
        "inadmissible solution",
        `no solution at ${shown(instance.values)}: ${error.message}`,
        JSON.stringify(solutions),
      );
    const reached =
      unlessRefused(() =>
        instance.isApproximate ? objectiveNear(trial, query, instance.values) : objectiveAt(trial, instance.values),
      ) ?? ANYTHING;
    const expected = instance.isApproximate ? plus(reached, SLACK) : reached;
    evidence.byOracle(label, expected, best, at(instance.values), "optimum not reached");
  }
  const range = rangeOfObjective(trial, query, reader.values, query.parameter);
  expectOverlap("optimum not reached", label, range, best, "the values in the final states");
  const expectUnbeaten = (rival: Span, source: string) =>
    expectOverlap("optimum beaten", label, query.goal === "MAX" ? atLeast(rival) : atMost(rival), best, source);
  for (const [source, rival] of type === "rparam" && parameters.length === 1
    ? rivalsAtEnds(trial, query, query.parameter)
    : [])
    expectUnbeaten(rival, source);
  for (const value of [
    ...GRID[type].map((text) => new Fraction(text)),
    reader.values.get(query.parameter) ?? new Fraction(0),
  ]) {
    const values = new Map(reader.values).set(query.parameter, value);
    const rival = unlessRefused(() => objectiveAt(trial, values)) ?? ANYTHING;
    expectUnbeaten(rival, at(values));
    const isListed = solutions.some((solution) => isInstance(solution, new Reader(reader.tolerance, values)));
    if (isPoint(rival) && isPoint(best) && overlap(rival, best) && !isListed) {
      fail(
        "missing solution",
        `${query.parameter} = ${value.toFraction()} among the solutions`,
        JSON.stringify(solutions),
      );
    }
  }
}

export const optimum = defineLaw({
  name: "optimum",
  theorem: "Parametric generating functions",
  statement:
    "Opt's solutions reach its value, no other value of the parameter does better, and none that does as well is left out.",
  families: [optimizedPrograms, edgeOptima],
  async check(testCase, context, evidence) {
    const trial = trialOf(testCase, context);
    const [query] = trial.subject.queries;
    const { parameters } = trial.program;
    if (query?.kind !== "optimum") return skip("no Opt");
    const label = printQuery(query);
    const answer = await trial.ask({ queries: [label], normalize: true, posterior: false });
    if (!answer.isDefined && !answer.answers.at(-1)?.value) {
      expectEnds(answer, trial.chain());
      skip("no posterior");
    }
    expectOptimal(trial, query, answer, evidence);
    const others = parameters.filter(({ name }) => name !== query.parameter);
    for (const values of pointsAround(answer.reader.values, others, ({ type }) => EDGES[type].slice(0, 2))) {
      const there = trialAt(trial, values);
      if (there)
        qualifying(`at ${shown(values)}, `, () => expectOptimal(there, query, answer.readBy(there.asker), evidence));
    }
    return [];
  },
});
